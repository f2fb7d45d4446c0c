import { BookmarkPlus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Decision } from '../../engine/decision/decide';
import type { Request } from '../../engine/decision/request';
import { add, newId, update } from '../../model/edits/entities';
import { byId } from '../../model/lookup';
import { isoTime } from '../../model/time';
import { useAnswer } from '../asking/answers';
import { edit, useModel } from '../state/document';
import { idIn, select, useDepth, useSelection } from '../state/location';
import { Button } from '../ui/Button';
import { SelectField, TextField } from '../ui/fields';
import { DeleteButton } from '../ui/Identity';
import { Section, ToneIcon } from '../ui/layout';

/** Saved requests with the verdict that each should get. They are checked again after every edit. */
export function Expectations({
  request,
  verdict,
}: {
  request: Request;
  verdict?: Decision['decision'];
}): ReactElement {
  const [model, depth, [key]] = [useModel(), useDepth(), useSelection()];
  const { value: results = [], stale } = useAnswer('expectations', undefined);
  const selected = byId(model.expectations, idIn(key, 'expectation') ?? '');
  const save = (): void => {
    const id = newId(model, 'expectation');
    const { user, operation, at, attributes, credentials } = request;
    edit(
      'Save expectation',
      add('expectation', {
        id,
        user,
        operation,
        at: isoTime(at),
        attributes,
        credentials,
        depth,
        expect: verdict!,
      }),
    );
    select([`expectation:${id}`]);
  };

  return (
    <Section title="Expectations">
      <Button icon={BookmarkPlus} disabled={!verdict} onClick={save}>
        Save as an expectation
      </Button>
      {results.length === 0 && (
        <p className="hint">
          A saved request is checked again after every edit, and shows in Problems if its verdict changes.
        </p>
      )}
      <ul className="expectations" aria-busy={stale}>
        {results.map(({ id, title, holds, reason }) => (
          <li key={id}>
            <button
              type="button"
              className="list-row compact"
              aria-current={id === selected?.id}
              title={reason}
              onClick={() => select([`expectation:${id}`])}
            >
              <ToneIcon tone={holds ? 'good' : 'bad'} />
              <span className="visually-hidden">{holds ? 'Holds:' : 'Fails:'}</span>
              <span className="cell">
                <span>{title}</span>
              </span>
            </button>
            {id === selected?.id && (
              <div className="stack expectation-form">
                <TextField
                  label="Name"
                  value={selected.name ?? ''}
                  placeholder={title}
                  onCommit={(name) =>
                    edit('Rename expectation', update('expectation', id, { name: name.trim() || undefined }))
                  }
                />
                <div className="removable">
                  <SelectField
                    label={`At depth ${selected.depth} it should be`}
                    value={selected.expect}
                    options={[
                      ['permit', 'Permitted'],
                      ['deny', 'Denied'],
                    ]}
                    onChange={(expect) => edit('Change expectation', update('expectation', id, { expect }))}
                  />
                  <DeleteButton target={{ kind: 'expectation', id }} />
                </div>
              </div>
            )}
          </li>
        ))}
      </ul>
    </Section>
  );
}
