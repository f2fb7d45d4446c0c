import { setImmediate } from 'node:timers/promises';
import type { Policy } from '../../engine/decision/policy';
import type { ExecutionEntry } from '../../engine/workflow/simulation';
import { slotOf, World } from '../../engine/workflow/world';
import type { Depth } from '../../model/layers';
import { expiryOf } from '../../model/org-changes';
import { Fault } from '../faults';
import { migrate } from './migrations';
import type { Database, Sql } from './sql';
import { addChange, addExecution, liveChanges, lockState, readState, settleSlot } from './tables';
import type { State, StoredChange } from './tables';
import { takeOver, type Enforced } from './takeover';

/** The organisation as the database has it now. */
export interface Moment {
  world: World;
  now: number;
  depth: Depth;
  /** The world's policy at `now`. */
  policy: Policy;
}

interface Seen {
  revision: number;
  world: World;
}

/** A writer's turn. Nothing else changes the database during it, and what it writes is kept whole or not at all. */
export class Turn {
  readonly now: number;
  private readonly generation: number;

  constructor(
    readonly sql: Sql,
    { clock, generation }: State,
    readonly depth: Depth,
    public seen: Seen,
  ) {
    this.now = clock;
    this.generation = generation;
  }

  get world(): World {
    return this.seen.world;
  }

  log(entry: ExecutionEntry): Promise<void> {
    return addExecution(this.sql, this.generation, entry);
  }

  /** Stores the changes that led to `world`. */
  async change(world: World, changes: readonly StoredChange[]): Promise<void> {
    let { revision } = this.seen;
    for (const change of changes) await addChange(this.sql, { ...change, seq: ++revision });
    // Changes that cancel out would otherwise overrule a later edition: a role taken and given back could not be removed.
    for (const slot of changes.map(({ change }) => slotOf(change))) {
      if (!world.alters(slot, this.now)) await settleSlot(this.sql, slot, this.generation + 1);
    }
    this.seen = { revision, world };
  }
}

interface Writer {
  /** Does the work, and returns how to answer once it is committed. */
  run(turn: Turn): Promise<() => void>;
  fail(error: unknown): void;
}

/** How many writers share a commit. It bounds how long other replicas wait for the lock. */
const MOST_TOGETHER = 50;

/** One replica's way to the shared state. It keeps a copy of the organisation, and checks it before every use. */
export class Ledger {
  private seen: Seen;
  private latest: { moment: Moment; until: number } | undefined;
  private reading: Promise<unknown> = Promise.resolve();
  private nextReading: Promise<Moment> | undefined;
  private readonly writers: Writer[] = [];
  private writing: Promise<void> | undefined;

  private constructor(
    readonly database: Database,
    readonly enforced: Enforced,
    readonly generation: number,
  ) {
    this.seen = { revision: 0, world: World.of(enforced.model) };
  }

  /** @throws InputError, DatabaseFault */
  static async open(database: Database, enforced: Enforced, replace: boolean): Promise<Ledger> {
    const generation = await database.transaction(async (sql) => {
      await migrate(sql, database.dialect);
      return takeOver(sql, await lockState(sql, database.dialect), enforced, replace);
    });
    return new Ledger(database, enforced, generation);
  }

  /**
   * Reflects every write that any replica acknowledged before this call. Callers share one query, but never one that
   * is already under way: it might have started before that write.
   */
  present(): Promise<Moment> {
    this.nextReading ??= this.reading
      .then(() => setImmediate())
      .then(() => {
        this.nextReading = undefined;
        const moment = this.read();
        this.reading = moment.catch(() => {});
        return moment;
      });
    return this.nextReading;
  }

  /**
   * Runs `work` with the database to itself, and resolves once that is on disk. Writers that wait together share a
   * commit, so `work` may throw a Fault only before it has written anything.
   */
  write<Result>(work: (turn: Turn) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, fail) => {
      const run: Writer['run'] = (turn) =>
        work(turn).then(
          (result) => () => resolve(result),
          (error: unknown) => (error instanceof Fault ? () => fail(error) : Promise.reject(error)),
        );
      this.writers.push({ run, fail });
      this.writing ??= this.drain();
    });
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.writing, this.nextReading, this.reading]);
    await this.database.close();
  }

  private async read(): Promise<Moment> {
    const { database, seen } = this;
    const state = await readState(database, database.dialect);
    const { world } = await this.catchUp(database, state, seen);
    const now = Math.max(state.clock, this.latest?.moment.now ?? 0);
    if (this.latest?.moment.world === world && now < this.latest.until) {
      return (this.latest.moment = { ...this.latest.moment, now });
    }
    const moment = { world, now, depth: this.enforced.depth, policy: world.policyAt(now) };
    const until = world.inForce(now).reduce((first, each) => Math.min(first, expiryOf(each)), Infinity);
    this.latest = { moment, until };
    return moment;
  }

  private async drain(): Promise<void> {
    const { database } = this;
    while (this.writers.length > 0) {
      await setImmediate();
      const writers = this.writers.splice(0, MOST_TOGETHER);
      const answers: (() => void)[] = [];
      try {
        const { seen } = await database.transaction(async (sql) => {
          const state = await lockState(sql, database.dialect);
          const turn = new Turn(sql, state, this.enforced.depth, await this.catchUp(sql, state, this.seen));
          for (const writer of writers) answers.push(await writer.run(turn));
          return turn;
        });
        this.keep(seen);
        for (const answer of answers) answer();
      } catch (error) {
        for (const writer of writers) writer.fail(error);
      }
    }
    this.writing = undefined;
  }

  /** `before` must be no newer than the reading of `state`. */
  private async catchUp(sql: Sql, state: State, before: Seen): Promise<Seen> {
    if (state.generation !== this.generation) {
      throw new Fault(503, 'The database now has another model. Restart this replica with that one.');
    }
    if (state.revision === before.revision) return before;
    // The count falls only when the database is restored from a backup.
    if (state.revision < before.revision)
      this.seen = before = { revision: 0, world: World.of(this.enforced.model) };
    if (state.revision === this.seen.revision) return this.seen;
    const changes = (await liveChanges(sql, state, before.revision)).map(({ change }) => change);
    return this.keep({ revision: state.revision, world: before.world.with(changes) });
  }

  private keep(seen: Seen): Seen {
    if (seen.revision > this.seen.revision) this.seen = seen;
    return seen;
  }
}
