import { brokenConstraint, constraintsOn, type BrokenConstraint } from '../../engine/decision/duties';
import { giversOf, rolesOn } from '../../engine/decision/grants';
import { policyOf, type Policy } from '../../engine/decision/policy';
import type { Execution, Request } from '../../engine/decision/request';
import { rule, type Cause } from '../../engine/decision/rule';
import { Narrator } from '../../engine/decision/sentences';
import { verdictsOf, type Verdicts } from '../../engine/decision/verdicts';
import { InputError } from '../../model/input-error';
import { LAYER_NAMES, type Depth, type Layer } from '../../model/layers';
import { byId, label } from '../../model/lookup';
import { emptyModel, type Attributes, type Constraint, type Model, type Workflow } from '../../model/model';
import { parseValue } from '../../model/values';
import { capitalised, counted, listed, suggestion } from '../../model/words';
import type { Search } from '../search';
import { Names, type EventLog } from './event-log';
import { exactMatch, matchActivity, type ActivityMatch } from './matching';

export interface AuditQuestion {
  /** Replays against the model's rights and duties. `at` stands in where an event has no time. */
  against?: { model: Model; depth: Depth; at: number };
  /** A duty between two activities of the log. */
  pair?: { kind: 'separation' | 'binding'; activities: [string, string] };
}

export interface Violation {
  event: number;
  rule: string;
  reason: string;
}

export interface Audit {
  violations: Violation[];
  violatingCases: number;
  warnings: string[];
}

/** Replays each case. An event that breaks a rule still happened, so it stays in the history of its case. */
export function* auditLog(log: EventLog, question: AuditQuestion): Search<Audit> {
  const auditor = new Auditor(log, question);
  let done = 0;
  for (const events of log.byCase()) {
    const check = auditor.openCase(events);
    for (const event of events) {
      check(event);
      if (++done % 2000 === 0) yield done;
    }
  }
  const { violations } = auditor;
  return {
    violations,
    violatingCases: new Set(violations.map(({ event }) => log.caseOf[event])).size,
    warnings: auditor.warnings(),
  };
}

/** A case's history, without repeats. Rules see it as a set, and a loop would otherwise make the replay quadratic. */
class History {
  readonly list: Execution[] = [];
  private readonly seen = new Set<string>();

  add(execution: Execution): void {
    const key = [execution.task, execution.user, execution.givers, execution.roles].join('\0');
    if (!this.seen.has(key) && this.seen.add(key)) this.list.push(execution);
  }
}

class Auditor {
  readonly violations: Violation[] = [];
  private readonly policy: Policy;
  private readonly verdicts: Verdicts;
  private readonly matches: ActivityMatch[];
  private readonly userIds: string[];
  private readonly pair: Constraint | undefined;
  /** Most reasons repeat, and are held once. */
  private readonly texts = new Names();
  private anonymous = 0;
  private timeless = 0;

  constructor(
    private readonly log: EventLog,
    private readonly question: AuditQuestion,
  ) {
    const model = question.against?.model ?? emptyModel();
    this.policy = policyOf(model);
    this.policy.graph.assertAcyclic();
    this.verdicts = verdictsOf(model);
    this.matches = log.activities.list.map((activity) => matchActivity(model, activity));
    this.userIds = log.users.list.map((user) => exactMatch(model.users, user)?.id ?? user);
    if (
      question.against &&
      !question.pair &&
      log.size > 0 &&
      this.unmatched().length === this.matches.length
    ) {
      throw new InputError(
        `no activity of the log is a task or an operation of the model. The log has ${listed(this.unmatched(), 'and', 3)}`,
      );
    }

    const { kind, activities = [] } = question.pair ?? {};
    for (const activity of activities) {
      if (log.activities.numberOf(activity) !== undefined) continue;
      throw new InputError(
        `the log has no activity “${activity}”.${suggestion(activity, log.activities.list)}`,
      );
    }
    if (kind && activities[0] === activities[1]) throw new InputError('pick two different activities');
    this.pair = kind && { id: 'pair', kind, tasks: activities };
  }

  /** Returns what checks the case's events, to be called with each in order. */
  openCase(events: readonly number[]): (event: number) => void {
    const { log, pair } = this;
    const [pairHistory, history] = [new History(), new History()];
    const workflow = this.workflowOf(events);
    // Case data may stand on any of its rows. An event's own value wins, and holds from then on.
    let data = events.reduceRight((later, event) => this.withAttributes(later, event, workflow), {});
    return (event) => {
      data = this.withAttributes(data, event, workflow);
      const [task, user] = [
        log.activities.list[log.activityOf[event]!]!,
        log.users.list[log.userOf[event]!]!,
      ];
      if (log.unperformed.has(event)) return;
      if (user === '') return void this.anonymous++;
      if (pair?.tasks.includes(task)) {
        const instance = { workflow: '', task, constraints: [pair], history: pairHistory.list };
        const request: Request = {
          user,
          operation: '',
          at: 0,
          attributes: {},
          credentials: { kind: 'valid' },
          instance,
        };
        this.noteDuty(event, request, brokenConstraint(instance, user));
        pairHistory.add({ task, user, givers: [], roles: [] });
      }
      if (this.question.against) this.checkAgainstModel(event, workflow, history, data);
    };
  }

  warnings(): string[] {
    const unmatched = this.question.against ? this.unmatched() : [];
    return [
      unmatched.length > 0 && `Not in the model, so not checked against it: ${listed(unmatched)}.`,
      this.anonymous > 0 && `${counted(this.anonymous, 'event')} named no person, and could not be checked.`,
      this.timeless > 0 && `${counted(this.timeless, 'event')} had no time, and got the model's.`,
      this.log.unperformed.size > 0 &&
        `${counted(this.log.unperformed.size, 'event')} only planned or refused something, and did not count as doing it.`,
    ].filter((warning) => warning !== false);
  }

  private checkAgainstModel(
    event: number,
    workflow: Workflow | undefined,
    history: History,
    attributes: Attributes,
  ): void {
    const { log, policy } = this;
    const { depth, at: fallback } = this.question.against!;
    const match = this.matches[log.activityOf[event]!]!;
    const task = workflow && match.tasks.get(workflow);
    const operation = task?.operation ?? match.operation ?? [...match.tasks.values()][0]?.operation;
    if (operation === undefined) return;
    const [user, time] = [this.userIds[log.userOf[event]!]!, log.timeOf[event]!];
    if (Number.isNaN(time)) this.timeless++;

    const instance = task && {
      workflow: workflow.id,
      task: task.id,
      constraints: depth >= 3 ? workflow.constraints : [],
      history: history.list,
    };
    const request: Request = {
      user,
      operation,
      attributes,
      instance,
      at: Number.isNaN(time) ? fallback : time,
      credentials: { kind: 'valid' },
    };
    // A decision stops at the first rule that is broken. An audit wants each duty, and the right itself, on its own.
    const broken = (instance ? constraintsOn(instance) : []).flatMap(
      (each) => brokenConstraint({ ...instance!, constraints: [each] }, user) ?? [],
    );
    for (const duty of broken) this.noteDuty(event, request, duty);
    if (this.isPlainlyPermitted(request, depth)) {
      if (task) history.add({ task: task.id, user, givers: [], roles: [] });
      return;
    }
    const ruling = rule(
      policy,
      broken.length > 0 ? { ...request, instance: { ...instance!, constraints: [] } } : request,
      depth,
    );
    if (!ruling.permitted) this.note(event, request, ruling.cause, ruling.layer);
    if (task)
      history.add({ task: task.id, user, givers: giversOf(ruling.grant), roles: rolesOn(ruling.grant) });
  }

  /**
   * A task's duties are checked apart, and a grant's roles and givers matter to later events only under an exclusion
   * or a delegation. `byRoles` gives no verdict for a user who has either.
   */
  private isPlainlyPermitted(request: Request, depth: Depth): boolean {
    return request.instance && depth >= 3
      ? this.verdicts.byRoles(request.user, request.operation) === true
      : this.verdicts.permits(request, depth);
  }

  private noteDuty(event: number, request: Request, broken: BrokenConstraint | undefined): void {
    if (broken) this.note(event, request, { kind: 'constraint', party: request.user, ...broken }, 3);
  }

  private note(event: number, request: Request, cause: Cause, layer: Layer): void {
    const shared = (text: string): string => this.texts.list[this.texts.add(text)]!;
    const say = new Narrator(this.policy, request);
    let title = `${LAYER_NAMES[layer]}: ${say.operation}`;
    if (cause.kind === 'regulation') title = `Regulation: ${label(cause.regulation)}`;
    else if (cause.kind === 'exclusion') title = `Exclusion: ${label(cause.exclusion)}`;
    else if (cause.kind === 'constraint') {
      const { kind, name, tasks } = cause.constraint;
      title = `${capitalised(kind)}: ${name ?? listed(tasks)}`;
    }
    this.violations.push({ event, rule: shared(title), reason: shared(`${capitalised(say.cause(cause))}.`) });
  }

  /** The workflow that has a task for the most of the case's events. */
  private workflowOf(events: readonly number[]): Workflow | undefined {
    const votes = new Map<Workflow, number>();
    for (const event of events) {
      for (const workflow of this.matches[this.log.activityOf[event]!]!.tasks.keys())
        votes.set(workflow, (votes.get(workflow) ?? 0) + 1);
    }
    return [...votes].sort(([, a], [, b]) => b - a)[0]?.[0];
  }

  private withAttributes(data: Attributes, event: number, workflow: Workflow | undefined): Attributes {
    for (const [name, values] of this.log.attributes) {
      const text = values.get(event);
      if (text === undefined) continue;
      const parsed = parseValue(text, workflow && byId(workflow.fields, name));
      data = { ...data, [name]: 'value' in parsed ? parsed.value : text };
    }
    return data;
  }

  private unmatched(): string[] {
    const isKnown = ({ tasks, operation, free }: ActivityMatch): boolean =>
      tasks.size > 0 || operation !== undefined || free;
    return this.log.activities.list
      .filter((_, index) => !isKnown(this.matches[index]!))
      .map((activity) => `“${activity}”`);
  }
}
