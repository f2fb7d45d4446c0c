import { arcEnds } from '../../model/arcs';
import { IdSource } from '../../model/ids';
import type { ArcLook, NodeLook } from '../../model/looks';
import type { Arc, Place, Point, Transition } from '../../model/model';
import { formatNumber } from '../../model/words';
import type { Remarks } from '../remarks';

export type NetNode = Place | Transition;

export interface Figure {
  id: string;
  name: string;
  at: Point;
  look?: NodeLook;
}

/** Each cancellation has an arc to every place that it empties, so arcs can grow with the square of a file. */
const MOST_ARCS = 2_000_000;

export const HELPER: NodeLook = { shape: 'helper', label: false };
const HIDDEN: ArcLook = { line: 'hidden' };

export function isPlace(node: NetNode): node is Place {
  return 'tokens' in node;
}

export function rounded([x, y]: Point): Point {
  return [Math.round(x) || 0, Math.round(y) || 0];
}

/** A net and its picture, as they are put together. */
export class Sketch {
  readonly places: Place[] = [];
  readonly transitions: Transition[] = [];
  readonly arcs: Arc[] = [];
  readonly centres = new Map<string, Point>();
  readonly nodeLooks = new Map<string, NodeLook>();
  readonly arcLooks = new Map<string, ArcLook>();
  private readonly ids = new IdSource();

  constructor(private readonly remarks: Remarks) {}

  place(figure: Figure): Place {
    const place = { ...this.node(figure), tokens: 0 };
    this.places.push(place);
    return place;
  }

  transition(figure: Figure, silent = true): Transition {
    const transition = { ...this.node(figure), ...(silent && { silent }) };
    this.transitions.push(transition);
    return transition;
  }

  /** An arc that only does the bookkeeping, and that the diagram has no line for. */
  hidden(kind: Arc['kind'] | 'read', place: Place, transition: Transition): void {
    for (const each of kind === 'read' ? (['input', 'output'] as const) : [kind])
      this.arcLooks.set(this.arc(each, place, transition).id, HIDDEN);
  }

  /** An ordinary arc between a place and a transition, in either order. */
  join(from: NetNode, to: NetNode, bends: Point[] = [], look: ArcLook = {}): void {
    const arc = isPlace(from) ? this.arc('input', from, to) : this.arc('output', to as Place, from);
    const ends = arcEnds(arc);
    const path = [this.centres.get(ends.from)!, ...bends.map(rounded), this.centres.get(ends.to)!];
    this.arcLooks.set(arc.id, look.line === 'hidden' ? HIDDEN : { ...look, path });
  }

  /** Joins each of the nodes to the next, along a line on which those between its ends stand at even steps. */
  along(points: Point[], nodes: NetNode[], look: ArcLook = {}, steps = nodes.length - 1): void {
    const shares = sharesOf(points);
    nodes.slice(1).forEach((to, index) => {
      const isLast = index === nodes.length - 2;
      const bends = points.filter(
        (_, bend) =>
          (index === 0 || shares[bend]! > index / steps) && (isLast || shares[bend]! < (index + 1) / steps),
      );
      this.join(nodes[index]!, to, bends, isLast ? look : { ...(look.line && { line: look.line }) });
    });
  }

  private node({ id: wanted, name, at, look = HELPER }: Figure): Transition {
    const id = this.ids.like(wanted);
    this.centres.set(id, rounded(at));
    this.nodeLooks.set(id, look);
    return name === id ? { id } : { id, name };
  }

  private arc(kind: Arc['kind'], place: Place, transition: Transition): Arc {
    if (this.arcs.length >= MOST_ARCS)
      throw this.remarks.fault(`its net would have more arcs than the limit of ${formatNumber(MOST_ARCS)}`);
    const arc = {
      id: `arc-${this.arcs.length + 1}`,
      place: place.id,
      transition: transition.id,
      kind,
      weight: 1,
    };
    this.arcs.push(arc);
    return arc;
  }
}

/** How far along a line each of its points lies, from 0 to 1. */
function sharesOf(points: Point[]): number[] {
  let length = 0;
  const lengths = points.map(([x, y], index) => {
    const [beforeX, beforeY] = points[index - 1] ?? [x, y];
    return (length += Math.hypot(x - beforeX, y - beforeY));
  });
  return lengths.map((each, index) => (length > 0 ? each / length : index / (points.length - 1)));
}

export function pointAlong(points: Point[], share: number): Point {
  const shares = sharesOf(points);
  const index = shares.findIndex((each) => each >= share);
  const [[x1, y1], [x2, y2]] = [points[index - 1]!, points[index]!];
  const part = (share - shares[index - 1]!) / (shares[index]! - shares[index - 1]!);
  return [x1 + (x2 - x1) * part, y1 + (y2 - y1) * part];
}
