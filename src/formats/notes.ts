import { obtain } from '../model/memo';
import type { Builder } from './builder';

type Wording = (count: number, examples: Set<string>) => string;

/** Gathers what happens on many rows into one warning, at the first of them. */
export class Notes {
  private readonly notes = new Map<Wording, { count: number; examples: Set<string>; line?: number }>();

  constructor(private readonly builder: Builder) {}

  add(wording: Wording, example?: string): void {
    const note = obtain(this.notes, wording, () => ({
      count: 0,
      examples: new Set<string>(),
      line: this.builder.place.line,
    }));
    note.count++;
    if (example !== undefined) note.examples.add(example.slice(0, 60));
  }

  report(): void {
    for (const [wording, { count, examples, line }] of this.notes)
      this.builder.warn(wording(count, examples), { ...this.builder.place, line });
  }
}

export type Wordings = Record<string, Wording>;
