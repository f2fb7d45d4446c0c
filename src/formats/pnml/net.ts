import { arcEnds } from '../../model/arcs';
import { IdSource } from '../../model/ids';
import { InputError, located } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import { obtain } from '../../model/memo';
import { BLANK, type Arc, type Named, type Point, type Workflow } from '../../model/model';
import { counted, formatNumber } from '../../model/words';
import { child, type Element } from '../xml/tree';

/** The text of a label such as a name. The standard puts it in <text>; older writers use <value> or an attribute. */
export function labelOf(element: Element, name: string): string | undefined {
  const label = child(element, name);
  if (!label) return undefined;
  const text = (child(label, 'text') ?? child(label, 'value'))?.text ?? label.attributes.value ?? label.text;
  return text.trim() || undefined;
}

const NODES = ['place', 'transition', 'referencePlace', 'referenceTransition'];
const UNDERSTOOD = [
  'name',
  'graphics',
  'initialMarking',
  'inscription',
  'type',
  'arctype',
  'arcpath',
  'orientation',
];
const HIGH_LEVEL = ['hlinitialMarking', 'hlinscription', 'declaration'];
const ARC_KINDS = new Map<string, 'normal' | 'inhibitor' | 'reset' | 'read'>([
  ['normal', 'normal'],
  ['inhibitor', 'inhibitor'],
  ['reset', 'reset'],
  ['read', 'read'],
  ['test', 'read'],
]);

/** Editors draw nodes smaller than the studio does, so a drawing is stretched until a typical arc is this long. */
const TYPICAL_ARC = 110;

export class NetReader {
  readonly workflow: Workflow;
  private readonly nodes = new Map<string, Element>();
  private readonly resolved = new Map<Element, Element>();
  private readonly arcs: Element[] = [];
  private readonly arcIds = new IdSource();
  private readonly leftOut = new Map<string, Element[]>();

  constructor(
    private readonly file: string,
    net: Element,
    id: string,
  ) {
    if (/symmetricnet|highlevel|hlpn|pt-hlpng/i.test(net.attributes.type ?? '')) throw this.coloured(net);
    this.workflow = { ...BLANK.workflow(id), ...this.named(net, id) };
    this.collect(net);
    for (const [nodeId, node] of this.nodes) {
      this.noteExtras(node);
      if (node.name === 'place') {
        this.workflow.places.push({
          ...this.named(node, nodeId),
          tokens: this.count(node, 'initialMarking', 0),
        });
      } else if (node.name === 'transition') this.workflow.transitions.push(this.named(node, nodeId));
      else this.resolve(nodeId, node);
    }
    for (const arc of this.arcs) this.readArc(arc);
  }

  warnings(): string[] {
    return [...this.leftOut].map(([what, elements]) =>
      located(`left out ${what} (${counted(elements.length, 'time')}).`, {
        file: this.file,
        line: elements[0]!.line,
      }),
    );
  }

  /** The drawing, if the file has one that keeps all its nodes apart. Pages share one canvas here. */
  centres(): [string, Point][] {
    const points = new Map<string, Point>();
    for (const { id } of [...this.workflow.places, ...this.workflow.transitions]) {
      const { x, y } = child(this.nodes.get(id), 'graphics', 'position')?.attributes ?? {};
      if (!Number.isFinite(Number(x) + Number(y))) return [];
      points.set(id, [Number(x), Number(y)]);
    }
    if (new Set([...points.values()].map(String)).size < 0.9 * points.size) return [];
    const lengths = this.workflow.arcs
      .map(arcEnds)
      .map(({ from, to }) =>
        Math.hypot(...[0, 1].map((axis) => points.get(from)![axis]! - points.get(to)![axis]!)),
      )
      .sort((a, b) => a - b);
    const scale = Math.min(4, Math.max(1, TYPICAL_ARC / (lengths[lengths.length >> 2] ?? TYPICAL_ARC)));
    return [...points].map(([id, [x, y]]) => [id, [Math.round(x * scale), Math.round(y * scale)]]);
  }

  private collect(container: Element): void {
    for (const element of container.children) {
      if (element.name === 'page') this.collect(element);
      else if (element.name === 'arc') this.arcs.push(element);
      else if (element.name === 'net')
        throw this.fault(element, 'a net inside a net (a subprocess) is not supported');
      else if (NODES.includes(element.name)) {
        const { id } = element.attributes;
        if (!id) throw this.fault(element, `this <${element.name}> has no id`);
        const twin = this.nodes.get(id);
        if (twin) throw this.fault(element, `the id “${id}” is already used on line ${twin.line}`);
        this.nodes.set(id, element);
      } else this.noteExtra(element);
    }
  }

  /** The place or transition that an id stands for, through any number of reference nodes. */
  private resolve(id: string | undefined, user: Element): Element {
    const trail = new Set<Element>();
    let node = this.node(id, user);
    while (node.name.startsWith('reference') && !this.resolved.has(node)) {
      if (trail.has(node)) {
        const ids = [...trail, node].map((each) => each.attributes.id);
        throw this.fault(node, `reference nodes refer to each other in a cycle: ${ids.join(' → ')}`);
      }
      trail.add(node);
      const target = this.node(node.attributes.ref, node);
      if (/place/i.test(node.name) !== /place/i.test(target.name))
        throw this.fault(node, `this <${node.name}> refers to a <${target.name}>`);
      node = target;
    }
    const end = this.resolved.get(node) ?? node;
    for (const each of trail) this.resolved.set(each, end);
    return end;
  }

  private node(id: string | undefined, user: Element): Element {
    const node = this.nodes.get(id ?? '');
    if (node) return node;
    throw this.fault(
      user,
      id
        ? `this <${user.name}> names “${id}”, which is no place or transition`
        : `this <${user.name}> lacks an end`,
    );
  }

  private readArc(arc: Element): void {
    this.noteExtras(arc);
    const [source, target] = [
      this.resolve(arc.attributes.source, arc),
      this.resolve(arc.attributes.target, arc),
    ];
    if (source.name === target.name) throw this.fault(arc, `this arc joins two ${source.name}s`);
    const written = arc.attributes.type ?? labelOf(arc, 'type') ?? labelOf(arc, 'arctype') ?? 'normal';
    const type = ARC_KINDS.get(written.toLowerCase());
    if (!type) throw this.fault(arc, `arcs of type “${written}” are not supported`);
    const weight = this.count(arc, 'inscription', 1, arc.attributes.weight);
    if (weight === 0) throw this.fault(arc, 'the weight of an arc must be at least 1');

    const fromPlace = source.name === 'place';
    const [place, transition] = (fromPlace ? [source, target] : [target, source]).map(
      (end) => end.attributes.id!,
    );
    const kinds: Arc['kind'][] =
      type === 'read' ? ['input', 'output'] : [type === 'normal' ? (fromPlace ? 'input' : 'output') : type];
    for (const kind of kinds) {
      const id = arc.attributes.id ? this.arcIds.like(arc.attributes.id) : this.arcIds.numbered('arc');
      this.workflow.arcs.push({ id, place: place!, transition: transition!, kind, weight });
    }
  }

  private count(element: Element, label: string, fallback: number, attribute?: string): number {
    // PIPE writes the one token class of an uncoloured net as "Default,3".
    const text = (labelOf(element, label) ?? attribute)?.replace(/^Default,\s*(?=\d+$)/, '');
    if (text === undefined) return fallback;
    const place = child(element, label) ?? element;
    if (/^\D[^,]*,\d+/.test(text)) throw this.coloured(place);
    if (!/^\+?\d+(\.0+)?$/.test(text))
      throw this.fault(place, `<${label}> must be a whole number, not “${text}”`);
    if (Number(text) > LIMITS.tokens)
      throw this.fault(place, `<${label}> is above the limit of ${formatNumber(LIMITS.tokens)}`);
    return Number(text);
  }

  private named(element: Element, id: string): Named {
    const name = labelOf(element, 'name');
    return name === undefined || name === id ? { id } : { id, name };
  }

  private noteExtras(element: Element): void {
    if (element.attributes.guard) obtain(this.leftOut, 'a guard', () => []).push(element);
    for (const label of element.children) {
      // A capacity of 0, or a flag that is off, says nothing.
      if (!['0', 'false'].includes(labelOf(element, label.name) ?? '')) this.noteExtra(label);
    }
  }

  private noteExtra(element: Element): void {
    if (HIGH_LEVEL.includes(element.name)) throw this.coloured(element);
    if (UNDERSTOOD.includes(element.name)) return;
    const what =
      element.name === 'toolspecific'
        ? `data for the tool ${element.attributes.tool ?? 'that wrote it'}`
        : `<${element.name}>`;
    obtain(this.leftOut, what, () => []).push(element);
  }

  private coloured(element: Element): InputError {
    return this.fault(
      element,
      'this is a coloured net. Only place/transition nets can be read: unfold it first',
    );
  }

  private fault({ line }: Element, reason: string): InputError {
    return new InputError(reason, { file: this.file, line });
  }
}
