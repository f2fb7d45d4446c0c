import { IdSource } from '../../model/ids';
import type { InputError } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import { obtain } from '../../model/memo';
import { BLANK, type Arc, type Named, type Place, type Transition, type Workflow } from '../../model/model';
import { formatNumber } from '../../model/words';
import type { Remarks } from '../remarks';
import { child, type Element } from '../xml/tree';
import { childrenNamed, labelOf, toolData } from './labels';
import { Pages } from './pages';

const HIGH_LEVEL = ['hlinitialMarking', 'hlinscription', 'declaration'];
const ARC_KINDS = new Map<string, 'normal' | 'inhibitor' | 'reset' | 'read'>([
  ['normal', 'normal'],
  ['regular', 'normal'],
  ['timed', 'normal'],
  ['transport', 'normal'],
  ['inhibitor', 'inhibitor'],
  ['tapninhibitor', 'inhibitor'],
  ['reset', 'reset'],
  ['read', 'read'],
  ['test', 'read'],
  ['biflow', 'read'],
]);

/** A TAPAAL arc has the ages of the tokens that it takes where others have a weight. */
export const AGES = /^[[(].*,.*[\])](:\d+)?$/;

/** Reads the place/transition net in a <net>. What editors add to that is read afterwards, from `elementOf`. */
export class NetReader {
  readonly workflow: Workflow;
  readonly pages: Pages;
  readonly elementOf = new Map<Place | Transition | Arc, Element>();
  /** PIPE's token classes, for each place that can hold or be asked for them. */
  readonly colours = new Map<string, Set<string>>();
  readonly nodeIds: IdSource;
  readonly arcIds = new IdSource();
  private readonly transitions = new Map<Element, Transition>();

  /** @throws InputError */
  constructor(
    readonly net: Element,
    id: string,
    readonly remarks: Remarks,
  ) {
    if (/symmetricnet|highlevel|hlpn|pt-hlpng/i.test(net.attributes.type ?? '')) throw this.coloured(net);
    this.pages = new Pages(net, remarks);
    const { nodes, arcs, labels, refined } = this.pages;
    const highLevel = [...nodes.values(), ...arcs]
      .flatMap(({ children }) => children)
      .concat(labels)
      .find(({ name }) => HIGH_LEVEL.includes(name));
    if (highLevel) throw this.coloured(highLevel);

    this.workflow = { ...BLANK.workflow(id), ...named(net, id) };
    // WoPeD and PIPE give every net the same id, and no name.
    if (['noID', 'Net-One'].includes(id)) this.workflow.name ??= remarks.title;
    this.nodeIds = new IdSource([...nodes.keys()].map((each) => ({ id: each })));
    for (const [nodeId, node] of nodes) {
      if (node.name === 'place') {
        const tokens = this.count(node, 'initialMarking', labelOf(node, 'initialMarking') ?? '0', nodeId);
        this.add(this.workflow.places, { ...named(node, nodeId), tokens }, node);
      } else if (refined.has(node))
        remarks.say('each subprocess stands in the place of its transition.', node.line);
      else if (node.name === 'transition') {
        const silent =
          toolData(node, 'ProM')?.attributes.activity === '$invisible$' ||
          node.attributes.invisible === 'true';
        const transition = { ...named(node, nodeId), ...(silent && { silent }) };
        this.transitions.set(node, this.add(this.workflow.transitions, transition, node));
      }
    }
    for (const arc of arcs) this.readArc(arc);
    this.readFinalMarkings();
  }

  add<Part extends Place | Transition | Arc>(list: Part[], part: Part, element: Element): Part {
    list.push(part);
    this.elementOf.set(part, element);
    return part;
  }

  private readArc(arc: Element): void {
    const fault = (reason: string): InputError => this.remarks.fault(reason, arc.line);
    if (arc.name === 'transportArc')
      throw fault('transport arcs cannot be read. Export the net as PNML first');
    const [source, target] = [arc.attributes.source, arc.attributes.target].map((id) =>
      this.pages.resolve(id, arc),
    ) as [Element, Element];
    if (source.name === target.name) throw fault(`this arc joins two ${source.name}s`);
    const fromPlace = source.name === 'place';
    const place = (fromPlace ? source : target).attributes.id!;
    const transition = this.transitions.get(fromPlace ? target : source);
    if (!transition) return;

    const written =
      [arc.attributes.type, labelOf(arc, 'type'), labelOf(arc, 'arctype')].find(
        (each) => each && each !== 'normal',
      ) ?? (arc.name === 'inhibitorArc' ? 'inhibitor' : 'normal');
    const type = ARC_KINDS.get(written.toLowerCase());
    if (!type) throw fault(`arcs of type “${written}” are not supported`);
    const inscription = labelOf(arc, 'inscription');
    const own = child(arc, 'inscription') && !AGES.test(inscription ?? '') ? inscription : undefined;
    const text = own ?? arc.attributes.weight ?? (inscription && !AGES.test(inscription) ? inscription : '1');
    const isFormula = /#\(|cap\(/.test(text);
    if (isFormula)
      this.remarks.approximate(
        transition,
        'The weight of an arc depends on the marking. Here it is 1.',
        arc.line,
      );
    const weight = isFormula ? 1 : this.count(arc, 'inscription', text, place);
    if (weight === 0 && text.includes(','))
      return this.remarks.leftOut('an arc that carries no token', arc.line);
    if (weight === 0 && type !== 'reset') throw fault('the weight of an arc must be at least 1');

    const kinds: Arc['kind'][] =
      type === 'read' ? ['input', 'output'] : [type === 'normal' ? (fromPlace ? 'input' : 'output') : type];
    for (const kind of kinds) {
      const id = arc.attributes.id ? this.arcIds.like(arc.attributes.id) : this.arcIds.numbered('arc');
      this.add(this.workflow.arcs, { id, place, transition: transition.id, kind, weight: weight || 1 }, arc);
    }
  }

  /** ProM lists them after the net or, for a net with data, marks each place. YAWL names its last place. */
  private readFinalMarkings(): void {
    type Entry = [place: string, element: Element, tokens: string | undefined];
    const listed = this.pages.labels
      .filter(({ name }) => name.toLowerCase() === 'finalmarkings')
      .flatMap((each) => childrenNamed(each, 'marking'))
      .map((marking) =>
        childrenNamed(marking, 'place').map((entry): Entry => {
          const { name, attributes } = this.pages.resolve(entry.attributes.idref, entry);
          if (name !== 'place') throw this.remarks.fault('a final marking names a transition', entry.line);
          return [attributes.id!, entry, (child(entry, 'text') ?? entry).text.trim() || undefined];
        }),
      );
    const marked = this.workflow.places.map((place): Entry => {
      const element = this.elementOf.get(place)!;
      const type = labelOf(element, 'type')?.toUpperCase();
      if (type === 'START') place.tokens ||= 1;
      return [place.id, element, type === 'FINISH' ? '1' : labelOf(element, 'finalMarking')];
    });
    // An empty marking is what these tools write when none was set.
    const read = (markings: Entry[][]): NonNullable<Workflow['finalMarkings']> =>
      markings
        .map((entries) =>
          entries
            .map(([place, element, text]) => ({
              place,
              tokens: this.count(element, 'finalMarking', text ?? '0', place),
            }))
            .filter(({ tokens }) => tokens > 0),
        )
        .filter((marking) => marking.length > 0);
    const found = [read(listed), read([marked])].find((markings) => markings.length > 0);
    if (found) this.workflow.finalMarkings = found;
  }

  private count(element: Element, label: string, text: string, place: string): number {
    const fault = (reason: string): InputError =>
      this.remarks.fault(`<${label}> ${reason}`, (child(element, label) ?? element).line);
    // PIPE counts each class of tokens: "Default,0,Readers,3".
    const parts = text.split(',').map((each) => each.trim());
    const hasClasses = parts.length % 2 === 0 && /^\D/.test(text);
    let total = 0;
    for (const [index, part] of (hasClasses ? parts : ['', text]).entries()) {
      if (index % 2 === 0) continue;
      if (!/^\+?\d+(\.0+)?$/.test(part)) throw fault(`must be a whole number, not “${text}”`);
      total += Number(part);
      if (hasClasses && Number(part) > 0) obtain(this.colours, place, () => new Set()).add(parts[index - 1]!);
    }
    if (total > LIMITS.tokens) throw fault(`is above the limit of ${formatNumber(LIMITS.tokens)}`);
    return total;
  }

  private coloured({ line }: Element): InputError {
    return this.remarks.fault(
      'this is a coloured net. Only place/transition nets can be read: unfold it first',
      line,
    );
  }
}

function named(element: Element, id: string): Named {
  const name = labelOf(element, 'name');
  return name === undefined || name === id ? { id } : { id, name };
}
