import type { Case } from './harness';

export function authzenCases(): Case[] {
  return [];
}
