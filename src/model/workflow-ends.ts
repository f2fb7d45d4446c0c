import { memo } from './memo';
import type { Place, Workflow } from './model';

/** Places that no arc leads into, and places that no arc leads out of. One with no arc at all is neither. */
export const boundaryOf = memo(({ places, arcs }: Workflow): { sources: Place[]; sinks: Place[] } => {
  const withArc = (wanted: string): Set<string> =>
    new Set(arcs.filter(({ kind }) => kind === wanted).map(({ place }) => place));
  const [emptied, filled] = [withArc('input'), withArc('output')];
  return {
    sources: places.filter(({ id }) => emptied.has(id) && !filled.has(id)),
    sinks: places.filter(({ id }) => filled.has(id) && !emptied.has(id)),
  };
});

/** Tokens by place. A net with one source, a sink and no tokens starts with a token in the source. */
export const initialTokens = memo((workflow: Workflow): ReadonlyMap<string, number> => {
  const tokens = new Map(workflow.places.map(({ id, tokens }) => [id, tokens]));
  if (workflow.places.some((place) => place.tokens > 0)) return tokens;
  const { sources, sinks } = boundaryOf(workflow);
  return sources.length === 1 && sinks.length > 0 ? tokens.set(sources[0]!.id, 1) : tokens;
});
