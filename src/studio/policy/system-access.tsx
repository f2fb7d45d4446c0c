import type { ReactElement } from 'react';
import { setProperties, update } from '../../model/edits/entities';
import { LIMITS } from '../../model/limits';
import type { SystemAccess, User } from '../../model/model';
import { edit, useModel } from '../state/document';
import { WholeNumberField } from '../ui/fields';
import { ChipsField } from '../ui/Picker';
import { Segmented } from '../ui/Segmented';

const MECHANISMS = [
  ['login', 'Login', 'A known, active user with the password gets in.'],
  ['kerberos', 'Kerberos', 'A login yields a ticket, and every request needs one that has not expired.'],
  ['radius', 'RADIUS', 'A login, and then the access list, even at depth 1.'],
] as const;

export function SystemAccessPage(): ReactElement {
  const { systemAccess, users } = useModel();
  const set = (next: SystemAccess): void =>
    edit('Change system access', setProperties({ systemAccess: next }));
  const setStatus = (status: User['status']) => (id: string) =>
    edit('Change status', update('user', id, { status }));
  return (
    <>
      <section className="card" aria-label="Mechanism">
        <header>
          <div>
            <h2>How people get in</h2>
            <p className="hint">
              This is simulated: a request says what its actor presents, and the model holds no secret.
            </p>
          </div>
        </header>
        <div className="card-body">
          <Segmented
            className="choice-cards"
            label="Mechanism"
            value={systemAccess.mechanism}
            onChange={(mechanism) =>
              set(mechanism === 'kerberos' ? { mechanism, ticketMinutes: 480 } : { mechanism })
            }
            options={MECHANISMS.map(([value, name, about]) => ({
              value,
              content: (
                <>
                  <b>{name}</b>
                  <span>{about}</span>
                </>
              ),
            }))}
          />
          {systemAccess.mechanism === 'kerberos' && (
            <div className="narrow">
              <WholeNumberField
                label="Ticket lifetime in minutes"
                min={1}
                max={LIMITS.minutes}
                value={systemAccess.ticketMinutes}
                onCommit={(ticketMinutes) => set({ ...systemAccess, ticketMinutes })}
              />
            </div>
          )}
        </div>
      </section>
      <section className="card" aria-label="Accounts">
        <header>
          <div>
            <h2>Who is kept out</h2>
            <p className="hint">Anyone the model does not know, and anyone whose account is disabled.</p>
          </div>
        </header>
        <div className="card-body">
          <ChipsField
            label="Disabled accounts"
            empty="None"
            options={users}
            values={users.filter(({ status }) => status === 'disabled').map(({ id }) => id)}
            onPick={setStatus('disabled')}
            onRemove={setStatus('active')}
          />
        </div>
      </section>
    </>
  );
}
