import { FUNCTIONS } from '../../engine/xacml/functions';
import { HIGHER_ORDER, spreadOver } from '../../engine/xacml/higher-order';
import { operandsOf, type Expression } from '../../engine/xacml/policy';
import { bagOf, functionId, misfit, shortName, type XacmlFunction } from '../../engine/xacml/signature';
import { typeNamed, type Value } from '../../engine/xacml/values';
import { LIMITS } from '../../model/limits';
import { suggestion } from '../../model/words';
import type { Element } from '../xml/tree';
import type { Elements } from './elements';

const EXPRESSIONS = [
  'Apply',
  'AttributeValue',
  'AttributeDesignator',
  'AttributeSelector',
  'VariableReference',
  'Function',
];

/** Reads and type-checks the expressions of one policy, which share its variables. */
export class ExpressionReader {
  private readonly definitions = new Map<string, Element>();
  private readonly variables = new Map<string, Expression | 'being read'>();
  private readonly heights = new Map<Expression, number>();
  private depth = 0;

  constructor(
    private readonly elements: Elements,
    definitions: readonly Element[],
  ) {
    for (const definition of definitions) {
      const id = elements.required(definition, 'VariableId');
      if (this.definitions.has(id)) throw elements.fault(definition, `the variable “${id}” is defined twice`);
      this.definitions.set(id, definition);
    }
    for (const [id, definition] of this.definitions)
      if (!this.functionIn(definition)) this.variable(id, definition);
  }

  /** The one expression within an element. */
  only(parent: Element): Expression {
    const [first, second] = this.elements.children(parent, EXPRESSIONS);
    if (!first || second) throw this.elements.fault(parent, `<${parent.name}> needs exactly one expression`);
    return this.read(first);
  }

  condition(element: Element): Expression {
    const expression = this.only(element);
    if (expression.shape === 'boolean') return expression;
    throw this.elements.fault(
      element,
      `a condition must be a boolean, and this is ${expression.shape}`,
      'processing-error',
    );
  }

  match(element: Element): Expression {
    const parts = this.elements.children(element, [
      'AttributeValue',
      'AttributeDesignator',
      'AttributeSelector',
    ]);
    const [value, attribute] = [true, false].map((wanted) =>
      parts.find(({ name }) => (name === 'AttributeValue') === wanted),
    );
    if (!value || !attribute || parts.length > 2)
      throw this.elements.fault(element, '<Match> needs one value and one attribute');
    return this.apply(
      element,
      functionId(3, 'any-of'),
      [value, attribute],
      this.elements.required(element, 'MatchId'),
    );
  }

  /** Variables nest expressions more deeply than their XML is nested. */
  private read(element: Element): Expression {
    const tooDeep = (): unknown =>
      this.elements.fault(
        element,
        `an expression is nested deeper than the limit of ${LIMITS.nesting}`,
        'processing-error',
      );
    if (++this.depth > LIMITS.nesting) throw tooDeep();
    const expression = this.expression(element);
    this.depth--;
    const height =
      operandsOf(expression).reduce((most, each) => Math.max(most, this.heights.get(each) ?? 1), 0) + 1;
    if (height > LIMITS.nesting) throw tooDeep();
    if (height > 1) this.heights.set(expression, height);
    return expression;
  }

  private expression(element: Element): Expression {
    const { elements } = this;
    switch (element.name) {
      case 'AttributeValue': {
        const { type, value } = elements.value(element);
        return { kind: 'value', shape: type, value };
      }
      case 'AttributeDesignator': {
        const designation = {
          category: elements.required(element, 'Category'),
          id: elements.required(element, 'AttributeId'),
          type: typeNamed(elements.required(element, 'DataType')),
          issuer: element.attributes.Issuer,
        };
        return {
          kind: 'designator',
          shape: bagOf(designation.type),
          designation,
          mustBePresent: elements.flag(element, 'MustBePresent'),
        };
      }
      case 'VariableReference':
        return this.variable(elements.required(element, 'VariableId'), element);
      case 'Apply': {
        const id = elements.required(element, 'FunctionId');
        const args = elements.children(element, EXPRESSIONS, ['Description']);
        if (!HIGHER_ORDER.has(id)) return this.apply(element, id, args);
        const named =
          args[0]?.name === 'VariableReference'
            ? this.functionIn(this.definitions.get(elements.required(args[0], 'VariableId')))
            : args[0];
        if (named?.name !== 'Function')
          throw elements.fault(element, `${shortName(id)} takes a <Function> first`, 'processing-error');
        return this.apply(element, id, args.slice(1), elements.required(named, 'FunctionId'));
      }
      case 'AttributeSelector':
        throw elements.fault(element, '<AttributeSelector> needs XPath, which is not supported');
      default:
        throw elements.fault(
          element,
          '<Function> can only be the first argument of a higher-order function',
          'processing-error',
        );
    }
  }

  private functionIn(definition: Element | undefined): Element | undefined {
    return definition?.children.find(({ name }) => name === 'Function');
  }

  private variable(id: string, at: Element): Expression {
    const [definition, known] = [this.definitions.get(id), this.variables.get(id)];
    if (!definition) throw this.elements.fault(at, `the variable “${id}” is not defined`);
    if (known === 'being read') throw this.elements.fault(at, `the variable “${id}” is defined by itself`);
    if (known) return known;
    this.variables.set(id, 'being read');
    const expression = this.only(definition);
    const variable: Expression = { kind: 'variable', shape: expression.shape, id, expression };
    this.variables.set(id, variable);
    return variable;
  }

  private apply(element: Element, id: string, operands: readonly Element[], inner?: string): Expression {
    const args = operands.map((each) => this.read(each));
    const shapes = args.map(({ shape }) => shape);
    const named = this.definition(element, inner ?? id);
    const definition = inner
      ? spreadOver(HIGHER_ORDER.get(id)!, named, shapes)
      : (misfit(named, shapes) ?? named);
    if (typeof definition === 'string')
      throw this.elements.fault(
        element,
        `${element.name === 'Match' ? '<Match>' : shortName(id)} ${definition}`,
        'processing-error',
      );
    const shape = definition.returns;
    if (id.endsWith('-bag') && args.every((arg) => arg.kind === 'value'))
      return { kind: 'value', shape, value: args.map(({ value }) => value as Value) };
    return { kind: 'apply', shape, id, inner, definition, args };
  }

  private definition(element: Element, id: string): XacmlFunction {
    const known = FUNCTIONS.get(id);
    if (known) return known;
    const ids = [...FUNCTIONS.keys(), ...HIGHER_ORDER.keys()];
    const namesake = ids.find((each) => each !== id && shortName(each) === shortName(id));
    const hint = namesake ? ` Did you mean “${namesake}”?` : suggestion(shortName(id), ids.map(shortName));
    throw this.elements.fault(
      element,
      `the function “${id}” is not supported${hint && `.${hint}`}`,
      'processing-error',
    );
  }
}
