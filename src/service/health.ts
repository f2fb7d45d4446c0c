import * as z from 'zod';
import { Fault } from './faults';
import { json, route, type Route } from './http/route';
import type { Ledger } from './store/ledger';

/** Asks the database every second. The route then only repeats the result, so a caller with no token causes no query. */
export function watchHealth(ledger: Ledger, log: (message: string) => void): { route: Route; stop(): void } {
  let fault: Fault | undefined;
  const look = (): void =>
    void ledger.present().then(
      () => {
        if (fault) log('the database answers again');
        fault = undefined;
      },
      (error: Error) => {
        const found = error instanceof Fault ? error : new Fault(503, 'The database does not answer.');
        if (found.message !== fault?.message)
          log(found === error ? found.message : `the database failed: ${error.message}`);
        fault = found;
      },
    );
  const timer = setInterval(look, 1000).unref();

  return {
    stop: () => clearInterval(timer),
    route: route({
      name: 'health',
      summary: 'Can this replica decide?',
      method: 'GET',
      path: '/healthz',
      open: true,
      answers: { 200: { description: 'It can.', schema: z.object({ status: z.literal('ok') }) } },
      handle() {
        if (fault) throw fault;
        return json({ status: 'ok' });
      },
    }),
  };
}
