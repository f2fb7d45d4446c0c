/** A call that cannot be answered. The message is fit to send to the caller as it is. */
export class Fault extends Error {
  override readonly name = 'Fault';

  constructor(
    readonly status: 400 | 401 | 404 | 405 | 409 | 413 | 500 | 503,
    message: string,
  ) {
    super(message);
  }
}

/** The database did not do what was asked. The message is the driver's, and is for the operator alone. */
export class DatabaseFault extends Error {
  override readonly name = 'DatabaseFault';

  constructor(cause: unknown) {
    // A refused connection to a name with several addresses has a code and no message.
    const { message, code } = cause as NodeJS.ErrnoException;
    super(message || code || String(cause), { cause });
  }
}
