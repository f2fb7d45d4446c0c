import type { Execution } from '../decision/request';
import { strict, type Entry } from './signature';
import { Indeterminate } from './status';

/** The change that an instance is about: someone gives up a position or role for another. */
export interface RoleChange {
  user: string;
  /** Whether they hold what is to be taken, and lack what is to be given. */
  isPending: boolean;
  /** The departments that they leave and join. */
  from: readonly string[];
  to: readonly string[];
  /** The tasks by which such a change is requested. */
  requestTasks: readonly string[];
}

/** What the workflow functions read. They never write: a task is recorded when it fires. */
export interface InstanceStores {
  rolesOf(user: string): ReadonlySet<string>;
  departmentsOf(user: string): readonly string[];
  /** Nothing for a request outside any instance. */
  executions(): readonly Execution[] | undefined;
  roleChange(): RoleChange | undefined;
}

export const WORKFLOW_FUNCTION = 'urn:uel:ac:uk:xacml:3.0:function:';

function executionsIn(stores: InstanceStores): readonly Execution[] {
  const executions = stores.executions();
  if (!executions) throw new Indeterminate('the request is not made in a workflow instance');
  return executions;
}

const tookPart = ({ user, givers }: Execution, party: string): boolean =>
  user === party || givers.includes(party);

function mayApprove(stage: string, user: string, stores: InstanceStores): boolean {
  if (!['current', 'new', 'close'].includes(stage))
    throw new Indeterminate(`the stage of a role change is “current”, “new” or “close”, not “${stage}”`);
  const [executions, change] = [executionsIn(stores), stores.roleChange()];
  if (!change) return false;
  const requests = executions.filter(({ task }) => change.requestTasks.includes(task));
  const approvers = executions.filter((each) => !requests.includes(each)).map((each) => each.user);
  const isIn = (departments: readonly string[], someone: string): boolean =>
    stores.departmentsOf(someone).some((each) => departments.includes(each));
  const released = approvers.filter((each) => isIn(change.from, each));
  if (requests.length === 0) return false;
  if (stage === 'close') {
    const accepted = approvers.some(
      (each) => isIn(change.to, each) && released.some((other) => other !== each),
    );
    return accepted && requests.every((each) => each.user === user);
  }
  if (user === change.user || executions.some((each) => tookPart(each, user))) return false;
  return stage === 'current' ? isIn(change.from, user) : isIn(change.to, user) && released.length > 0;
}

const CHECKS: Record<string, (subject: string, user: string, stores: InstanceStores) => boolean> = {
  'role-check': (role, user, stores) => stores.rolesOf(user).has(role),
  'sod-check': (task, user, stores) =>
    !executionsIn(stores).some((each) => each.task === task && tookPart(each, user)),
  'bod-check'(task, user, stores) {
    const done = executionsIn(stores).filter((each) => each.task === task);
    return done.length > 0 && done.every((each) => each.user === user);
  },
  'role-change-check'(role, user, stores) {
    executionsIn(stores);
    return stores.rolesOf(user).has(role) && !!stores.roleChange()?.isPending;
  },
  'role-change-approve-check': mayApprove,
};

/** The five functions of AW-TRBAC. Each takes a constant and then a user, so that it can stand in a target. */
export const WORKFLOW_FUNCTIONS: readonly Entry[] = Object.entries(CHECKS).map(([name, check]) => [
  WORKFLOW_FUNCTION + name,
  strict<[string, string]>('string string > boolean', ([subject, user], { stores }) => {
    if (!stores) throw new Indeterminate(`${name} needs a model, and none was given`);
    return check(subject, user, stores);
  }),
]);
