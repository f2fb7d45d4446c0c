import { requestOf } from '../../engine/decision/expectations';
import type { Move } from '../../engine/workflow/instance';
import { LAYERS, type Depth } from '../../model/layers';
import type { Attributes, Model, Workflow } from '../../model/model';
import { describeExpectation } from '../../model/references';
import { DEFAULT_BUDGET, type Search } from '../search';
import { reachAsActor } from '../state-space/actor-reach';

/** A run in which someone does what a saved expectation says they may not. */
export interface Breach {
  expectation: string;
  depth: Depth;
  data: Attributes;
  moves: Move[];
}

/** The breach that gets through the most layers. The search is brief, so finding none proves nothing. */
export function* findBreach(model: Model, workflow: Workflow): Search<Breach | null> {
  const budget = { ...DEFAULT_BUDGET, maxStates: 20_000 };
  const forbidden = model.expectations.filter(
    ({ expect, operation }) =>
      expect === 'deny' && workflow.transitions.some((task) => task.operation === operation),
  );
  for (const depth of LAYERS.toReversed()) {
    for (const expectation of forbidden) {
      const { user, operation, at, credentials, attributes: data } = requestOf(expectation);
      const target = { kind: 'operation', id: operation } as const;
      const answer = yield* reachAsActor(
        model,
        workflow,
        { target, user, at, credentials, data, depth, colleagues: true },
        budget,
      );
      if (answer.verdict === 'reachable') {
        return { expectation: describeExpectation(model, expectation), depth, data, moves: answer.witness };
      }
    }
  }
  return null;
}
