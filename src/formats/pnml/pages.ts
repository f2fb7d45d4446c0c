import type { Remarks } from '../remarks';
import type { Element } from '../xml/tree';
import { labelOf } from './labels';

const NODES = ['place', 'transition', 'referencePlace', 'referenceTransition'];
const ARCS = ['arc', 'inputArc', 'outputArc', 'inhibitorArc', 'transportArc'];

export interface Page {
  element: Element;
  name?: string;
}

/** A net's nodes and arcs, from all its pages and subprocesses. */
export class Pages {
  readonly nodes = new Map<string, Element>();
  readonly arcs: Element[] = [];
  /** The labels of the net and of its pages. */
  readonly labels: Element[] = [];
  readonly pageOf = new Map<Element, Page>();
  /** Transitions that stand for a subprocess, whose page takes their place. */
  readonly refined = new Set<Element>();
  private readonly resolved = new Map<Element, Element>();

  /** @throws InputError */
  constructor(
    net: Element,
    private readonly remarks: Remarks,
  ) {
    this.collect(net, { element: net }, new Set());
    for (const [id, node] of this.nodes) if (node.name.startsWith('reference')) this.resolve(id, node);
  }

  /** The place or transition that an id stands for, through any number of reference nodes. */
  resolve(id: string | undefined, user: Element): Element {
    const trail = new Set<Element>();
    let node = this.node(id, user);
    while (node.name.startsWith('reference') && !this.resolved.has(node)) {
      if (trail.has(node)) {
        const ids = [...trail, node].map((each) => each.attributes.id);
        throw this.remarks.fault(
          `reference nodes refer to each other in a cycle: ${ids.join(' → ')}`,
          node.line,
        );
      }
      trail.add(node);
      const target = this.node(node.attributes.ref, node);
      if (/place/i.test(node.name) !== /place/i.test(target.name))
        throw this.remarks.fault(`this <${node.name}> refers to a <${target.name}>`, node.line);
      node = target;
    }
    const end = this.resolved.get(node) ?? node;
    for (const each of trail) this.resolved.set(each, end);
    return end;
  }

  /** WoPeD writes a subprocess as a net on a page with its transition's id, and repeats the places at its `border`. */
  private collect(container: Element, page: Page, border: ReadonlySet<string | undefined>): void {
    const inner: Element[] = [];
    for (const element of container.children) {
      const { id } = element.attributes;
      if (element.name === 'page' || element.name === 'net') inner.push(element);
      else if (ARCS.includes(element.name)) this.arcs.push(element);
      else if (!NODES.includes(element.name)) this.labels.push(element);
      else if (!id) throw this.remarks.fault(`this <${element.name}> has no id`, element.line);
      else {
        const twin = this.nodes.get(id);
        if (!twin) this.nodes.set(id, element);
        else if (twin.name !== 'place' || element.name !== 'place' || !border.has(id))
          throw this.remarks.fault(`the id “${id}” is already used on line ${twin.line}`, element.line);
      }
      this.pageOf.set(element, page);
    }
    for (const element of inner) {
      const { id = '' } = element.attributes;
      const owner = this.nodes.get(id);
      if (element.name === 'net') this.collect(element, page, border);
      else if (owner?.name === 'transition' && element.children.some(({ name }) => name === 'net')) {
        const ends = container.children
          .map(({ attributes: { source, target } }) => [source, target])
          .filter((pair) => pair.includes(id));
        const before = this.arcs.length;
        this.collect(element, { element, name: labelOf(owner, 'name') ?? id }, new Set(ends.flat()));
        if (this.arcs.length > before) this.refined.add(owner);
      } else this.collect(element, { element, name: labelOf(element, 'name') }, border);
    }
  }

  private node(id: string | undefined, user: Element): Element {
    const node = this.nodes.get(id ?? '');
    if (node) return node;
    const fault = id ? `names “${id}”, which is no place or transition` : 'lacks an end';
    throw this.remarks.fault(`this <${user.name}> ${fault}`, user.line);
  }
}
