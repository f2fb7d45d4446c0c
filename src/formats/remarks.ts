import { InputError, located } from '../model/input-error';
import { obtain } from '../model/memo';
import type { Transition } from '../model/model';
import { label } from '../model/lookup';
import { counted } from '../model/words';
import { quoted } from './builder';
import { fileTitle } from './file-title';

/** What a reader of workflows has to say about one file. Each kind of remark is made once, at its first line. */
export class Remarks {
  private readonly said = new Map<string, number | undefined>();
  private readonly omissions = new Map<string, { line?: number; count: number }>();
  private readonly approximations = new Map<string, { line?: number; names: Set<string> }>();

  constructor(readonly file: string) {}

  get title(): string {
    return fileTitle(this.file);
  }

  fault(reason: string, line?: number): InputError {
    return new InputError(reason, { file: this.file, line });
  }

  say(text: string, line?: number): void {
    if (!this.said.has(text)) this.said.set(text, line);
  }

  leftOut(what: string, line?: number): void {
    obtain(this.omissions, what, () => ({ line, count: 0 })).count++;
  }

  /** Flags a transition. The reason is a sentence about it. */
  approximate(transition: Transition, reason: string, line?: number): void {
    const { unsupported } = transition;
    if (!unsupported?.includes(reason))
      transition.unsupported = unsupported ? `${unsupported} ${reason}` : reason;
    obtain(this.approximations, reason, () => ({ line, names: new Set<string>() })).names.add(
      label(transition),
    );
  }

  warnings(): string[] {
    const at = (line: number | undefined, text: string): string => located(text, { file: this.file, line });
    return [
      ...[...this.approximations].map(([reason, { line, names }]) =>
        at(line, `only approximated ${quoted(names, 4)}. ${reason}`),
      ),
      ...[...this.said].map(([text, line]) => at(line, text)),
      ...[...this.omissions].map(([what, { line, count }]) =>
        at(line, `left out ${what} (${counted(count, 'time')}).`),
      ),
    ];
  }
}
