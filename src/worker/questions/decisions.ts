import { decide, type Decision } from '../../engine/decision/decide';
import { checkExpectation } from '../../engine/decision/expectations';
import type { Request } from '../../engine/decision/request';
import { LAYERS, type Depth } from '../../model/layers';
import type { Model } from '../../model/model';
import { describeExpectation } from '../../model/references';

export function decisionAtEachDepth(model: Model, request: Request): Record<Depth, Decision> {
  return Object.fromEntries(LAYERS.map((depth) => [depth, decide(model, request, depth)])) as Record<
    Depth,
    Decision
  >;
}

export function expectations(model: Model): { id: string; title: string; holds: boolean; reason: string }[] {
  return model.expectations.map((expectation) => {
    const { holds, decision } = checkExpectation(model, expectation);
    return {
      id: expectation.id,
      title: describeExpectation(model, expectation),
      holds,
      reason: decision.reason,
    };
  });
}
