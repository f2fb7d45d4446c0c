import { InputError } from '../../model/input-error';
import { label } from '../../model/lookup';
import { memo } from '../../model/memo';
import type { Workflow } from '../../model/model';
import type { Problem } from '../../model/problems';
import { finish } from '../search';
import { summariseNet } from '../state-space/bare-net';

/** Problems are listed after every edit, so only what a glance at a small net shows is among them. */
const [MOST_ARCS, MOST_SLICES] = [400, 20];
const GLANCE = { maxStates: 5000, maxBytes: 2 ** 26, seconds: 1 };

/** A warning if the workflow is known not to be sound. */
export const unsoundness = memo((workflow: Workflow): Problem[] => {
  if (workflow.arcs.length === 0 || workflow.arcs.length > MOST_ARCS) return [];
  let slices = 0;
  try {
    const { sound, checks } = finish(summariseNet(workflow, GLANCE), () =>
      ++slices > MOST_SLICES ? 'time' : undefined,
    );
    const fault = checks.find(({ holds }) => holds === false);
    if (sound !== false || !fault) return [];
    const message = `${label(workflow)} is not sound. ${fault.text}`;
    return [{ severity: 'warning', message, target: { kind: 'workflow', id: workflow.id } }];
  } catch (error) {
    // A net with a loose arc has that as its problem.
    if (error instanceof InputError) return [];
    throw error;
  }
});
