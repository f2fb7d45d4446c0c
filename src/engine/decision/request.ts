import type { Attributes, Constraint, Credentials } from '../../model/model';

/** One task that was done in an instance. */
export interface Execution {
  task: string;
  user: string;
  /** Those whose delegation the user acted under, the first giver first. */
  givers: string[];
  /** The roles on the path of the grant that was used. */
  roles: string[];
}

/** The workflow instance in which a request is made. */
export interface TaskContext {
  workflow: string;
  task: string;
  constraints: readonly Constraint[];
  history: readonly Execution[];
}

export interface Request {
  user: string;
  operation: string;
  /** Milliseconds since 1970. The engine never reads a clock. */
  at: number;
  attributes: Attributes;
  credentials: Credentials;
  instance?: TaskContext;
}
