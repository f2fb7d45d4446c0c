import type { Depth } from '../../model/layers';
import type { Expectation, Model } from '../../model/model';
import { parseTime } from '../../model/time';
import { decide, type Decision } from './decide';
import type { Request } from './request';

export function requestOf({ user, operation, at, attributes, credentials }: Expectation): Request {
  return { user, operation, at: parseTime(at) ?? NaN, attributes, credentials };
}

export function checkExpectation(
  model: Model,
  expectation: Expectation,
  depth: Depth = expectation.depth,
): { holds: boolean; decision: Decision } {
  const decision = decide(model, requestOf(expectation), depth);
  return { holds: decision.decision === expectation.expect, decision };
}
