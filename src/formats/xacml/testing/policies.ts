import { ALGORITHMS } from '../../../engine/xacml/combining';
import { FUNCTIONS } from '../../../engine/xacml/functions';
import { HIGHER_ORDER } from '../../../engine/xacml/higher-order';
import { CATEGORIES } from '../../../engine/xacml/request';
import { typeId } from '../../../engine/xacml/values';
import { NAMESPACE } from '../elements';

const latest = (ids, name) =>
  name.includes('urn:') ? name : ([...ids].findLast((id) => id.endsWith(`:${name}`)) ?? name);
const functionNamed = (name) => latest([...FUNCTIONS.keys(), ...HIGHER_ORDER.keys()], name);
const algorithm = (kind, name) => [...ALGORITHMS[kind].keys()].find((id) => id.endsWith(`:${name}`)) ?? name;

export const value = (type, text) =>
  `<AttributeValue DataType="${typeId(type)}">${String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</AttributeValue>`;
export const apply = (name, ...args) => `<Apply FunctionId="${functionNamed(name)}">${args.join('')}</Apply>`;
export const named = (name) => `<Function FunctionId="${functionNamed(name)}"/>`;
export const attribute = (category, id, type = 'string', must = false) =>
  `<AttributeDesignator Category="${CATEGORIES[category]}" AttributeId="${id}" DataType="${typeId(type)}" MustBePresent="${must}"/>`;
export const target = (name, constant, designator) =>
  `<Target><AnyOf><AllOf><Match MatchId="${functionNamed(name)}">${constant}${designator}</Match></AllOf></AnyOf></Target>`;
export const when = (expression) => `<Condition>${expression}</Condition>`;
export const obligation = (id, on, ...expressions) =>
  `<ObligationExpressions><ObligationExpression ObligationId="${id}" FulfillOn="${on}">${expressions
    .map(
      (each) => `<AttributeAssignmentExpression AttributeId="value">${each}</AttributeAssignmentExpression>`,
    )
    .join('')}</ObligationExpression></ObligationExpressions>`;
export const rule = (effect, body = '', id = effect.toLowerCase()) =>
  `<Rule RuleId="${id}" Effect="${effect}">${body}</Rule>`;
export const policy = (body, how = 'deny-overrides', id = 'p', version = '1.0') =>
  `<Policy xmlns="${NAMESPACE}" PolicyId="${id}" Version="${version}" RuleCombiningAlgId="${algorithm('Policy', how)}">\n${body}</Policy>`;
export const policySet = (body, how = 'deny-overrides', id = 's') =>
  `<PolicySet xmlns="${NAMESPACE}" PolicySetId="${id}" Version="1.0" PolicyCombiningAlgId="${algorithm('PolicySet', how)}">\n${body}</PolicySet>`;
export const files = (...texts) => texts.map((text, index) => ({ name: `${index}.xml`, text }));
