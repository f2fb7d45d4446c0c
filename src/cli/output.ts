import type { Command } from 'commander';
import { once } from 'node:events';

export const EXIT = { done: 0, no: 1, badInput: 2, unknown: 3 } as const;

export function wantsJson(command: Command): boolean {
  return command.optsWithGlobals<{ json?: boolean }>().json === true;
}

/** Prints a result for a script or for a person. */
export function answer(command: Command, json: unknown, lines: readonly string[]): void {
  console.log(wantsJson(command) ? JSON.stringify(json, null, 2) : lines.map(printable).join('\n'));
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
}

/** Names are text, and must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** For output too long to hold: waits for the reader when the pipe is full. */
export async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}
