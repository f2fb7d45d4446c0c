import type { ReactElement } from 'react';
import type { AccessChange } from '../../analysis/diff/access';
import type { ModelDiff } from '../../analysis/diff/diff';
import { nameOf } from '../../model/lookup';
import { formatNumber } from '../../model/words';
import { useModel } from '../state/document';
import { VirtualList } from '../ui/VirtualList';

const THREAT_CHANGES = {
  opened: { word: 'Opens', tone: 'bad' },
  closed: { word: 'Closes', tone: 'good' },
  unknown: { word: 'Unknown', tone: 'unsure' },
};

const ACCESS = { permitted: 'always', conditional: 'at times', denied: 'never' };

function Listing<Item>({
  title,
  empty,
  items,
  children,
}: {
  title: string;
  empty: string;
  items: readonly Item[];
  children: (item: Item) => ReactElement;
}): ReactElement {
  return (
    <section className="card" aria-label={title}>
      <header>
        <h2>
          {title} <span className="count">{formatNumber(items.length)}</span>
        </h2>
      </header>
      {items.length === 0 ? (
        <p className="none">{empty}</p>
      ) : (
        <VirtualList label={title} items={items} rowHeight={36}>
          {(item) => <div className="list-row still">{children(item)}</div>}
        </VirtualList>
      )}
    </section>
  );
}

export function DiffResult({ diff: { gained, lost, changed, threats } }: { diff: ModelDiff }): ReactElement {
  const model = useModel();
  const row = ({ user, operation, from, to }: AccessChange): ReactElement => (
    <>
      <b className="cell">{nameOf(model, 'user', user)}</b>
      <span className="cell">{nameOf(model, 'operation', operation)}</span>
      <span className="tag">
        {from === to ? 'other conditions or dates' : `${ACCESS[from]} → ${ACCESS[to]}`}
      </span>
    </>
  );
  return (
    <>
      <Listing title="Threats that change" empty="No threat opens or closes." items={threats}>
        {({ title, change }) => (
          <>
            <span className="cell" title={title}>
              {title}
            </span>
            <span className={`tag ${THREAT_CHANGES[change].tone}`}>{THREAT_CHANGES[change].word}</span>
          </>
        )}
      </Listing>
      <Listing title="Gained" empty="Nobody gains an operation." items={gained}>
        {row}
      </Listing>
      <Listing title="Lost" empty="Nobody loses an operation." items={lost}>
        {row}
      </Listing>
      {changed.length > 0 && (
        <Listing title="On other terms" empty="" items={changed}>
          {row}
        </Listing>
      )}
    </>
  );
}
