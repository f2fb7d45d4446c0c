import type { Depth } from '../../model/layers';
import type { Expectation, Model } from '../../model/model';
import { parseTime } from '../../model/time';
import { decide, type Decision } from './decide';
import type { Request } from './request';
import { verdictsOf } from './verdicts';

export function requestOf({ user, operation, at, attributes, credentials }: Expectation): Request {
  return { user, operation, at: parseTime(at) ?? NaN, attributes, credentials };
}

/** The decision, with its trace, is worked out only if it is read. */
export function checkExpectation(
  model: Model,
  expectation: Expectation,
  depth: Depth = expectation.depth,
): { holds: boolean; decision: Decision } {
  const request = requestOf(expectation);
  return {
    holds: verdictsOf(model).permits(request, depth) === (expectation.expect === 'permit'),
    get decision() {
      return decide(model, request, depth);
    },
  };
}
