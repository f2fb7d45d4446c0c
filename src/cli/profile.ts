import type { Command } from 'commander';

export function profileCommand(program: Command): void {
  void program;
}
