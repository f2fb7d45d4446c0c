import { Plus } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { add, newId } from '../../model/edits/entities';
import { nodeKey } from '../../model/links';
import { indexOfId, listOf } from '../../model/lookup';
import type { Entity, Kind } from '../../model/model';
import { formatNumber } from '../../model/words';
import { edit, useModel } from '../state/document';
import { select } from '../state/location';
import { useSelected } from '../state/selected';
import { Button } from '../ui/Button';
import { VirtualList } from '../ui/VirtualList';

interface Props<K extends Kind> {
  kind: K;
  title: string;
  about: string;
  empty: string;
  /** Makes a new one, or is the reason why none can be made yet. */
  make: ((id: string) => Entity<K>) | string;
  rowHeight?: number;
  children: (item: Entity<K>) => ReactNode;
}

/** One of the model's lists of rules. A row selects its rule, which the inspector then edits. */
export function RuleList<K extends Kind>({
  kind,
  title,
  about,
  empty,
  make,
  rowHeight = 40,
  children,
}: Props<K>): ReactElement {
  const [model, selected] = [useModel(), useSelected(kind)];
  const items = listOf(model, kind);
  const create = (): void => {
    if (typeof make === 'string') return;
    const id = newId(model, kind);
    edit(`Add ${kind}`, add(kind, make(id)));
    select([nodeKey({ kind, id })]);
  };
  return (
    <section className="card" aria-label={title}>
      <header>
        <div>
          <h2>
            {title} <span className="count">{formatNumber(items.length)}</span>
          </h2>
          <p className="hint">{about}</p>
        </div>
        <Button icon={Plus} disabled={typeof make === 'string'} onClick={create}>
          Add {kind}
        </Button>
      </header>
      {items.length === 0 ? (
        <p className="none">{typeof make === 'string' ? make : empty}</p>
      ) : (
        <VirtualList
          label={title}
          items={items}
          rowHeight={rowHeight}
          current={selected && indexOfId(items, selected.id)}
        >
          {(item) => (
            <button
              type="button"
              className="list-row"
              aria-current={item === selected}
              onClick={() => select([nodeKey({ kind, id: item.id })])}
            >
              {children(item)}
            </button>
          )}
        </VirtualList>
      )}
    </section>
  );
}
