import type { Command } from 'commander';

export function xacmlCommand(program: Command): void {
  void program;
}
