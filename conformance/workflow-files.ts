import type { Case } from './harness';

export function workflowFileCases(): Case[] {
  return [];
}
