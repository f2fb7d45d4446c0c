import { InvalidArgumentError, type Command } from 'commander';
import { DEFAULT_BUDGET, finish, type Budget, type Search } from '../analysis/search';
import { InputError } from '../model/input-error';
import { LAYERS, type Depth } from '../model/layers';
import { byId } from '../model/lookup';
import type { Attributes, Field, Model } from '../model/model';
import { parseTime, TIME_HINT } from '../model/time';
import { parseNumber, parseValue } from '../model/values';
import { counted } from '../model/words';

function depthOption(text: string): Depth {
  const depth = LAYERS.find((layer) => String(layer) === text);
  if (!depth) throw new InvalidArgumentError('Give 1, 2, 3 or 4.');
  return depth;
}

export function timeOption(text: string): number {
  const time = parseTime(text);
  if (time === undefined) throw new InvalidArgumentError(`Give ${TIME_HINT}.`);
  return time;
}

/** The time that a model says it is as of, else the present. */
export function modelTime({ asOf }: Model): number {
  return parseTime(asOf ?? '') ?? Date.now();
}

function numberOption(wanted: string, accept: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (value === undefined || !accept(value)) throw new InvalidArgumentError(`Give ${wanted}.`);
    return value;
  };
}

export const portOption = numberOption(
  'a port from 0 to 65535',
  (n) => Number.isInteger(n) && n >= 0 && n <= 65535,
);

export interface SearchOptions {
  workflow?: string;
  maxStates: number;
  timeout: number;
}

export function withSearchOptions(command: Command): Command {
  return withBudgetOptions(command.option('--workflow <id>', 'needed when the model has several'));
}

export function withDepthOption(command: Command): Command {
  return command.option('--depth <n>', 'how many layers are enforced', depthOption, 4);
}

export function withBudgetOptions(command: Command): Command {
  const states = numberOption('a whole number from 1', (value) => Number.isInteger(value) && value >= 1);
  const seconds = numberOption('seconds, above 0', (value) => value > 0);
  return command
    .option('--max-states <n>', 'answer "unknown" past this many states', states, DEFAULT_BUDGET.maxStates)
    .option('--timeout <seconds>', 'answer "unknown" after this long', seconds, DEFAULT_BUDGET.seconds);
}

export function budgetOf({ maxStates, timeout }: SearchOptions): Budget {
  // Raising the number of states raises the memory in step.
  const maxBytes = DEFAULT_BUDGET.maxBytes * Math.max(1, maxStates / DEFAULT_BUDGET.maxStates);
  return { maxStates, maxBytes, seconds: timeout };
}

/** Runs a search against the clock, with progress on a terminal. */
export function runSearch<Result>(options: SearchOptions, start: (budget: Budget) => Search<Result>): Result {
  const began = performance.now();
  let shown = began;
  const result = finish(start(budgetOf(options)), (states) => {
    const now = performance.now();
    if (process.stderr.isTTY && now - shown > 500) {
      process.stderr.write(`\r${counted(states, 'state')}…`);
      shown = now;
    }
    return now - began > options.timeout * 1000 ? 'time' : undefined;
  });
  if (shown > began) process.stderr.write('\r\x1b[K');
  return result;
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The values of `--set NAME=VALUE`. */
export function readAttributes(pairs: readonly string[], fields: readonly Field[]): Attributes {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name, text] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (name === undefined || text === undefined)
        throw new InputError(`--set takes NAME=VALUE, not “${pair}”`);
      // A value that does not fit its field goes through as text, and the engine says what it cannot evaluate.
      const parsed = parseValue(text, byId(fields, name));
      return [name, 'value' in parsed ? parsed.value : text];
    }),
  );
}
