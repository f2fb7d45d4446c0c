export interface InputPlace {
  file?: string;
  line?: number;
}

/** Something a person gave us cannot be used. The message is fit to show as it is, with no stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place: InputPlace = {},
  ) {
    super(located(reason, place));
  }
}

export function located(text: string, { file, line }: InputPlace): string {
  const where = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(', ');
  return where ? `${where}: ${text}` : text;
}
