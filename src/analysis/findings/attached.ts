import { attachmentOf } from '../../engine/decision/attached';
import type { Model } from '../../model/model';
import { describeOwner, type Problem } from '../../model/problems';
import { capitalised } from '../../model/words';

/** What is wrong with the XACML policies that stand as regulations. */
export function attachedProblems(model: Model): Problem[] {
  return model.regulations.flatMap(({ id, xacml }) => {
    const target = { kind: 'regulation', id } as const;
    return (xacml ? attachmentOf(xacml).problems(model) : []).map(({ severity, message }) => ({
      severity,
      target,
      message: `${capitalised(describeOwner(model, target))}: ${message}`,
    }));
  });
}
