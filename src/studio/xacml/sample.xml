<?xml version="1.0" encoding="UTF-8"?>
<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="urn:example:spending" Version="1.0" RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:deny-overrides">
  <Description>Limits on approving an order.</Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">approve-order</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action" AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id" DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>
  <VariableDefinition VariableId="amount">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:double-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource" AttributeId="urn:fourfold:case:amount" DataType="http://www.w3.org/2001/XMLSchema#double" MustBePresent="true"/>
    </Apply>
  </VariableDefinition>
  <Rule RuleId="ceiling" Effect="Deny">
    <Description>No order above 100,000 is approved.</Description>
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:double-greater-than">
        <VariableReference VariableId="amount"/>
        <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#double">100000</AttributeValue>
      </Apply>
    </Condition>
    <AdviceExpressions>
      <AdviceExpression AdviceId="urn:example:take-it-to-the-board" AppliesTo="Deny">
        <AttributeAssignmentExpression AttributeId="urn:example:amount">
          <VariableReference VariableId="amount"/>
        </AttributeAssignmentExpression>
      </AdviceExpression>
    </AdviceExpressions>
  </Rule>
  <Rule RuleId="four-eyes" Effect="Deny">
    <Description>Nobody approves an order that they created.</Description>
    <Target>
      <AnyOf>
        <AllOf>
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">approve</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource" AttributeId="urn:fourfold:instance:task" DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
          </Match>
        </AllOf>
      </AnyOf>
    </Target>
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:not">
        <Apply FunctionId="urn:uel:ac:uk:xacml:3.0:function:sod-check">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">create</AttributeValue>
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-one-and-only">
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject" AttributeId="urn:oasis:names:tc:xacml:1.0:subject:subject-id" DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="true"/>
          </Apply>
        </Apply>
      </Apply>
    </Condition>
  </Rule>
  <Rule RuleId="real-orders" Effect="Permit">
    <Description>An order needs an amount above zero.</Description>
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:double-greater-than">
        <VariableReference VariableId="amount"/>
        <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#double">0</AttributeValue>
      </Apply>
    </Condition>
  </Rule>
</Policy>
