import { obtain } from '../../model/memo';

/** Gives each distinct text a number, so that a million events hold numbers and not texts. */
export class Names {
  readonly list: string[] = [];
  private readonly numbers = new Map<string, number>();

  add(name: string): number {
    let number = this.numbers.get(name);
    if (number === undefined) this.numbers.set(name, (number = this.list.push(name) - 1));
    return number;
  }

  numberOf(name: string): number | undefined {
    return this.numbers.get(name);
  }
}

export interface LogEvent {
  case: string;
  activity: string;
  /** Empty if the log does not say. */
  user: string;
  /** NaN if the log does not say. */
  time: number;
  line: number;
  /** False for a record of something that was only planned, or was refused. */
  performed: boolean;
  attributes?: Iterable<readonly [string, string]>;
}

/** Events by column, in the order of the file. */
export class EventLog {
  readonly cases = new Names();
  readonly activities = new Names();
  readonly users = new Names();
  readonly caseOf: number[] = [];
  readonly activityOf: number[] = [];
  readonly userOf: number[] = [];
  readonly timeOf: number[] = [];
  readonly lineOf: number[] = [];
  readonly unperformed = new Set<number>();
  /** Attribute values as the log writes them, by name and event. */
  readonly attributes = new Map<string, Map<number, string>>();

  get size(): number {
    return this.caseOf.length;
  }

  add({ case: id, activity, user, time, line, performed, attributes = [] }: LogEvent): void {
    if (!performed) this.unperformed.add(this.size);
    for (const [name, value] of attributes)
      obtain(this.attributes, name, () => new Map()).set(this.size, value);
    this.caseOf.push(this.cases.add(id));
    this.activityOf.push(this.activities.add(activity));
    this.userOf.push(this.users.add(user));
    this.timeOf.push(time);
    this.lineOf.push(line);
  }

  byCase(): number[][] {
    const cases = this.cases.list.map((): number[] => []);
    this.caseOf.forEach((id, event) => cases[id]!.push(event));
    return cases.map((events) => this.inOrder(events));
  }

  /** Sorts a case's events by time. If any has no time, they stay as in the file. */
  inOrder(events: number[]): number[] {
    const { timeOf } = this;
    return events.some((event) => Number.isNaN(timeOf[event]))
      ? events
      : events.sort((a, b) => timeOf[a]! - timeOf[b]!);
  }
}
