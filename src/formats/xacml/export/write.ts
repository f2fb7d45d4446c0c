import { policyOf } from '../../../engine/decision/policy';
import { algorithmId } from '../../../engine/xacml/combining';
import { functionId } from '../../../engine/xacml/signature';
import { typeId } from '../../../engine/xacml/values';
import { inId, TERMS, type Term } from '../../../engine/xacml/vocabulary';
import { slug } from '../../../model/ids';
import { InputError } from '../../../model/input-error';
import type { Model } from '../../../model/model';
import { isWritable, writeXml, xml, type XmlNode } from '../../xml/write';
import { NAMESPACE } from '../elements';
import { Untranslatable, type Formula } from './formula';
import { Rules, type ExportedRule } from './rules';

const STRING = typeId('string');

function value(DataType: string, text: string): XmlNode {
  if (!isWritable(text)) throw new Untranslatable(`XML cannot hold the text ${JSON.stringify(text)}`);
  return xml('AttributeValue', { DataType }, text);
}

function designator({ category, id }: Term, DataType = STRING): XmlNode {
  return xml('AttributeDesignator', { Category: category, AttributeId: id, DataType, MustBePresent: false });
}

function apply(name: string, args: readonly XmlNode[], version = 1): XmlNode {
  return xml('Apply', { FunctionId: functionId(version, name) }, args);
}

function hours(sorted: readonly string[]): XmlNode {
  const [starts, ends] = [-1, 1].map((step) =>
    sorted.filter((hour, index) => Number(sorted[index + step]) !== Number(hour) + step),
  );
  const [type, now] = [typeId('time'), apply('time-one-and-only', [designator(TERMS.time, typeId('time'))])];
  const ranges = starts!.map((start, index) =>
    apply(
      'time-in-range',
      [now, value(type, `${start}:00:00Z`), value(type, `${ends![index]}:59:59.999Z`)],
      2,
    ),
  );
  return ranges.length === 1 ? ranges[0]! : apply('or', ranges);
}

/** Writes formulas, and gathers as variables those that are named or used twice. */
class Writer {
  readonly definitions: XmlNode[] = [];
  private readonly uses = new Map<Formula, number>();
  private readonly ids = new Map<Formula, string>();
  private readonly taken = new Set<string>();

  constructor(roots: readonly Formula[]) {
    const count = (formula: Formula): void => {
      const before = this.uses.get(formula) ?? 0;
      this.uses.set(formula, before + 1);
      if (before === 0) formula.parts.forEach(count);
    };
    roots.forEach(count);
  }

  write(formula: Formula): XmlNode {
    const isLarge =
      formula.height > 3 ||
      (formula.kind === 'among' && formula.texts.length > 3) ||
      formula.parts.length > 3;
    if (formula.name === undefined && !(isLarge && this.uses.get(formula)! > 1)) return this.body(formula);
    if (!this.ids.has(formula)) {
      const { name = 'shared' } = formula;
      const VariableId =
        this.taken.has(name) || !formula.name || !isWritable(name) ? `shared ${formula.id}` : name;
      this.taken.add(VariableId);
      this.ids.set(formula, VariableId);
      this.definitions.push(xml('VariableDefinition', { VariableId }, [this.body(formula)]));
    }
    return xml('VariableReference', { VariableId: this.ids.get(formula) });
  }

  private body(formula: Formula): XmlNode {
    const parts = formula.parts.map((part) => this.write(part));
    switch (formula.kind) {
      case 'value':
        return value(formula.type, formula.text);
      case 'bag':
        return designator(formula.term, formula.type);
      case 'call':
        return xml('Apply', { FunctionId: formula.function }, parts);
      case 'among': {
        if (formula.term === TERMS.time) return hours(formula.texts);
        const [texts, bag] = [formula.texts.map((text) => value(STRING, text)), designator(formula.term)];
        return texts.length === 1
          ? apply('string-is-in', [texts[0]!, bag])
          : apply('string-at-least-one-member-of', [bag, apply('string-bag', texts)]);
      }
      default:
        return apply(formula.kind, parts);
    }
  }
}

function policyElements(rules: readonly ExportedRule[]): XmlNode[] {
  const writer = new Writer(
    rules.flatMap(({ condition }) => (typeof condition === 'boolean' ? [] : [condition])),
  );
  const elements = rules.map(({ id, effect, description, operation, condition }) => {
    const match =
      operation !== undefined &&
      xml('Match', { MatchId: functionId(1, 'string-equal') }, [
        value(STRING, operation),
        designator(TERMS.operation),
      ]);
    // Balana reads a rule's id as a URI.
    return xml(
      'Rule',
      {
        RuleId: id
          .split(', ')
          .map((part) => inId(part.replaceAll(' ', '-')))
          .join('.'),
        Effect: effect,
      },
      [
        xml('Description', {}, description),
        match && xml('Target', {}, [xml('AnyOf', {}, [xml('AllOf', {}, [match])])]),
        typeof condition !== 'boolean' && xml('Condition', {}, [writer.write(condition)]),
      ],
    );
  });
  return [...writer.definitions, ...elements];
}

/** One policy set that decides as the model does at depth 4, and answers Permit or Deny alone. @throws InputError */
export function exportXacml(model: Model): string {
  const policy = policyOf(model);
  policy.graph.assertAcyclic();
  const id = `urn:fourfold:policy:${inId(slug(model.name) || 'model')}`;
  try {
    const layers = xml(
      'Policy',
      {
        PolicyId: `${id}:layers`,
        Version: '1.0',
        RuleCombiningAlgId: algorithmId('3.0', 'rule', 'deny-overrides'),
      },
      [xml('Target'), ...policyElements(new Rules(policy).all())],
    );
    return writeXml(
      xml(
        'PolicySet',
        {
          xmlns: NAMESPACE,
          PolicySetId: id,
          Version: '1.0',
          PolicyCombiningAlgId: algorithmId('3.0', 'policy', 'deny-unless-permit'),
        },
        [
          xml('Description', {}, `The four layers of “${model.name}”. Whatever is not permitted is denied.`),
          xml('Target'),
          layers,
        ],
      ),
    );
  } catch (error) {
    throw error instanceof Untranslatable
      ? new InputError(`the model cannot be written in XACML: ${error.message}`)
      : error;
  }
}
