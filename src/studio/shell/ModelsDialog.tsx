import { useQuery } from '@tanstack/react-query';
import { Plus, Trash2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { useAnswer } from '../asking/answers';
import { useDocument } from '../state/document';
import { complain, messageOf } from '../state/notices';
import { deleteModel, openExample, openNew, openStored } from '../storage/open';
import { listCards } from '../storage/shelf';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function ModelsDialog({ onClose }: { onClose: () => void }): ReactElement {
  const openId = useDocument((state) => state.id);
  const cards = useQuery({ queryKey: ['cards', openId], queryFn: listCards, gcTime: 0 });
  const examples = useAnswer('listExamples', undefined).value ?? [];
  const [doomed, setDoomed] = useState<string>();
  const leaveFor = (open: () => Promise<unknown>) => (): void => void open().catch(complain).finally(onClose);

  return (
    <Dialog wide title="Models" onClose={onClose}>
      <div className="models">
        <section aria-label="In this browser">
          <div className="row spread">
            <h3>In this browser</h3>
            <Button icon={Plus} look="primary" onClick={leaveFor(openNew)}>
              New model
            </Button>
          </div>
          {cards.error && (
            <p className="hint error">The browser's storage cannot be read. {messageOf(cards.error)}</p>
          )}
          <ul>
            {cards.data?.map(({ id, name, savedAt }) => (
              <li key={id} className="row">
                {doomed === id ? (
                  <>
                    <span className="spacer">Delete “{name}” for good?</span>
                    <Button
                      look="danger"
                      onClick={() => void deleteModel(id).then(() => cards.refetch(), complain)}
                    >
                      Delete
                    </Button>
                    <Button autoFocus onClick={() => setDoomed(undefined)}>
                      Keep
                    </Button>
                  </>
                ) : (
                  <>
                    <button
                      type="button"
                      className="list-row"
                      aria-current={id === openId}
                      onClick={leaveFor(() => openStored(id))}
                    >
                      <span className="cell two-lines">
                        <b>{name}</b>
                        <span className="hint">Saved {dates.format(savedAt)}</span>
                      </span>
                    </button>
                    <Button icon={Trash2} label={`Delete ${name}`} onClick={() => setDoomed(id)} />
                  </>
                )}
              </li>
            ))}
          </ul>
        </section>
        <section aria-label="Examples">
          <div className="row">
            <h3>Examples</h3>
          </div>
          <ul>
            {examples.map(({ id, name, description }) => (
              <li key={id}>
                <button type="button" className="list-row example" onClick={leaveFor(() => openExample(id))}>
                  <b>{name}</b>
                  <span className="hint">{description}</span>
                </button>
              </li>
            ))}
          </ul>
        </section>
      </div>
    </Dialog>
  );
}
