export type StatusCode = 'ok' | 'missing-attribute' | 'syntax-error' | 'processing-error';

/** What a policy asks the request for. The type is a short name such as `string`, or the id of an unknown type. */
export interface Designation {
  category: string;
  id: string;
  type: string;
  issuer?: string;
}

export interface Status {
  code: StatusCode;
  message?: string;
  missing?: Designation;
}

/** A part of a policy has no value. It is no `Error`, since policies meet these as a matter of course. */
export class Indeterminate {
  readonly status: Status;

  constructor(message: string, code: StatusCode = 'processing-error', missing?: Designation) {
    this.status = { code, message, ...(missing && { missing }) };
  }
}

export function attempt<Result>(run: () => Result): Result | Indeterminate {
  try {
    return run();
  } catch (error) {
    if (error instanceof Indeterminate) return error;
    throw error;
  }
}

/** Whether some item gives the `decisive` answer. One that does outweighs others that have none. */
export function settle<Item>(
  decisive: boolean,
  items: Iterable<Item>,
  test: (item: Item) => boolean,
): boolean {
  let fault: Indeterminate | undefined;
  for (const item of items) {
    const result = attempt(() => test(item));
    if (result === decisive) return decisive;
    if (result instanceof Indeterminate) fault ??= result;
  }
  if (fault) throw fault;
  return !decisive;
}
