import type { Case } from './harness';

export function xacmlCases(): Case[] {
  return [];
}
