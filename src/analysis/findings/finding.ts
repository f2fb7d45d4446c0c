import { shortestPath, graphOf } from '../../engine/organisation/graph';
import type { Edit } from '../../model/history';
import type { NodeRef } from '../../model/links';
import type { Model, Ref } from '../../model/model';

/** The kinds, the gravest first. */
export const FINDING_KINDS = {
  exclusion: { title: 'Broken exclusions', severity: 'high' },
  disabled: { title: 'Disabled users with rights', severity: 'high' },
  orphan: { title: 'Operations nobody can do', severity: 'medium' },
  regulation: { title: 'Idle regulations', severity: 'medium' },
  entry: { title: 'Idle access-list entries', severity: 'medium' },
  redundant: { title: 'Redundant grants', severity: 'medium' },
  equal: { title: 'Equal roles', severity: 'low' },
  unused: { title: 'Unused roles', severity: 'low' },
  contained: { title: 'Roles contained in another', severity: 'low' },
} as const;

export type FindingKind = keyof typeof FINDING_KINDS;

export interface Fix {
  title: string;
  /** What it does beyond its title: above all to rules, which a list of who gains and loses would not show. */
  notes?: string[];
  edit: Edit;
}

export interface Finding {
  kind: FindingKind;
  target: Ref;
  text: string;
  /** Ranks it within its kind: how many users or operations are at stake. */
  weight: number;
  /** A large organisation has very many findings, so these are worked out only for the one that is looked at. */
  details(): { paths: NodeRef[][]; fix: Fix };
}

/** A shortest path through these nodes in turn, or none. */
export function pathThrough(model: Model, ...stops: NodeRef[]): NodeRef[][] {
  const graph = graphOf(model);
  const legs = stops.slice(1).map((to, index) => {
    const [start, end] = [stops[index]!, to].map(({ kind, id }) => graph.node(kind, id));
    return start && end && shortestPath(graph, start, end)?.slice(1);
  });
  return legs.every((leg) => leg !== undefined) ? [[stops[0]!, ...legs.flat()]] : [];
}
