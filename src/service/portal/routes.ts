import * as z from 'zod';
import type { Transition } from '../../model/model';
import { listed } from '../../model/words';
import { act, instanceNamed, newInstance } from '../acts';
import { Fault } from '../faults';
import { json, JSON_TYPE, route, type FaultStyle, type Reply, type Route } from '../http/route';
import type { Ledger, Turn } from '../store/ledger';
import type { StoredInstance } from '../store/tables';
import { FAMILIES, type Binding, type Bindings, type Family, type FamilyName } from './binding';
import { following, opening, readOpening, roleObjection } from './fields';

const ROOT = '/awtrbac/portal/auth/task';

const response = z
  .object({ response: z.object({ TaskInstanceid: z.string().optional(), Status: z.string() }) })
  .meta({ id: 'PortalResponse' });

const faults: FaultStyle = {
  type: JSON_TYPE,
  schema: response,
  write: (Status) => JSON.stringify({ response: { Status } }),
};

const common = {
  method: 'POST',
  faults,
  answers: {
    201: { description: 'The task is done, and that is stored.', schema: response },
    400: { description: 'The request is malformed, or the task was refused. Status says why.' },
  },
} as const;

/** The paper gives the first approval two names, and its SoD and BoD steps none. */
const ALIASES = new Map([
  ['first-manager-approval', ['first-approval']],
  ['manager-approval', ['first-manager-approval']],
]);

const isCalled = ({ workflow, tasks }: Binding, step: number, taskId: string | undefined): boolean =>
  [undefined, workflow.id, tasks[step]!.id, tasks[step]!.operation].includes(taskId);

async function perform(
  turn: Turn,
  stored: StoredInstance,
  wanted: { user: string; role: string | undefined; task: Transition },
  success: string,
): Promise<Reply> {
  const { user, role, task } = wanted;
  const policy = turn.world.policyAt(turn.now);
  const objection = role === undefined ? undefined : roleObjection(policy, turn.now, { user, role, task });
  const { report, instance } = await act(turn, stored, { user, transition: task.id, objection });
  const done = report.outcome === 'fired';
  // A refused opening leaves a line in the execution list, and no instance.
  const TaskInstanceid = instance.steps > 0 ? instance.id : undefined;
  return json({ response: { TaskInstanceid, Status: done ? success : report.text } }, done ? 201 : 400);
}

function familyRoutes(ledger: Ledger, name: FamilyName, bindings: Binding[]): Route[] {
  const { noun, steps, shape }: Family = FAMILIES[name];

  function bindingFor(taskId: string | undefined): Binding {
    if (bindings.length === 0) {
      throw new Fault(400, `No workflow has ${shape}. Start the service with --portal ${name}=WORKFLOW.`);
    }
    const [binding, rival] = bindings.filter((each) => isCalled(each, 0, taskId));
    if (binding && !rival) return binding;
    throw new Fault(
      400,
      `TaskId must be ${listed(
        bindings.map(({ workflow }) => `“${workflow.id}”`),
        'or',
      )}.`,
    );
  }

  const open = route({
    ...common,
    name: `${name}-${steps[0]}`,
    summary: `Open a ${noun}`,
    path: `${ROOT}/${name}/${steps[0]}`,
    body: opening,
    handle: ({ body }) =>
      ledger.write(async (turn) => {
        const binding = bindingFor(body.TaskId);
        const { data, role } = readOpening(turn.world.policyAt(turn.now), turn.now, binding, body);
        const wanted = { user: body.UserId, role, task: binding.tasks[0]! };
        return perform(
          turn,
          newInstance(turn, binding.workflow, data),
          wanted,
          `successfully created ${noun}`,
        );
      }),
  });

  const follow = (step: number, word: string): Route => {
    const closes = step === steps.length - 1;
    return route({
      ...common,
      name: `${name}-${word}`,
      summary:
        word === steps[step] ? `${closes ? 'Close' : 'Approve'} a ${noun}` : `The same as ${steps[step]}`,
      path: `${ROOT}/${name}/${word}`,
      body: following,
      handle: ({ body }) =>
        ledger.write(async (turn) => {
          const stored = await instanceNamed(turn.sql, body.TaskInstanceid, 400);
          const binding = bindings.find(({ workflow }) => workflow.id === stored.workflow);
          if (!binding) throw new Fault(400, `The instance “${stored.id}” is not a ${noun}.`);
          const task = binding.tasks[step]!;
          if (!isCalled(binding, step, body.TaskId)) {
            throw new Fault(400, `TaskId must be “${task.id}” or “${stored.workflow}”.`);
          }
          const wanted = { user: body.UserId, role: body.RoleId, task };
          return perform(turn, stored, wanted, `successfully ${closes ? 'closed' : 'approved'} ${noun}`);
        }),
    });
  };
  const later = steps.flatMap((word, step) =>
    step === 0 ? [] : [word, ...(ALIASES.get(word) ?? [])].map((each) => follow(step, each)),
  );
  return [open, ...later];
}

/** The routes of the AW-TRBAC portal, from Uddin, Islam and Al-Nemrat. */
export function portalRoutes(ledger: Ledger, bindings: Bindings): Route[] {
  return Object.entries(bindings).flatMap(([name, each]) => familyRoutes(ledger, name as FamilyName, each));
}
