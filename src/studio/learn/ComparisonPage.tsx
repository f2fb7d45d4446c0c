import { useRef, type ReactElement, type ReactNode, type Ref } from 'react';
import type { Comparison, LayerFigures } from '../../analysis/lessons/comparison';
import { listPermitsNothing } from '../../model/access-list';
import { LAYER_NAMES, LAYERS, type Depth } from '../../model/layers';
import { describeTime } from '../../model/time';
import { counted, formatNumber, listed } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { useGlanceBudget } from '../attacks/verdicts';
import { PictureMenu } from '../sharing/PictureMenu';
import { shownTable } from '../sharing/shown-table';
import { useClock } from '../state/clock';
import { useModel } from '../state/document';
import { useDepth } from '../state/location';
import { LayerBadge } from '../ui/LayerBadge';
import { Note, ViewFrame } from '../ui/layout';
import { Searching } from '../ui/searching';

const ASKS: Record<Depth, [question: string, needs: string]> = {
  1: ['Who are you?', 'An identity, and proof of it'],
  2: ['Are you listed for this?', 'Also the operation, and your groups'],
  3: ['In which role?', 'Also roles, delegations, and who did what in this case'],
  4: ['On what terms?', 'Also the case data, and whether the right is your own'],
};

const percent = new Intl.NumberFormat('en-US', { style: 'percent', maximumSignificantDigits: 3 });

function Share({
  part,
  whole,
  figure,
  children,
}: {
  part: number;
  whole: number;
  figure?: string;
  children: ReactNode;
}): ReactElement {
  return (
    <>
      <b className="figure">{figure ?? (whole > 0 ? percent.format(part / whole) : '–')}</b>
      <span className="share" aria-hidden>
        <span style={{ width: `${whole > 0 ? (100 * part) / whole : 0}%` }} />
      </span>
      <span className="hint">{children}</span>
    </>
  );
}

function Threats({ depth }: { depth: Depth }): ReactElement {
  const [model, budget] = [useModel(), useGlanceBudget()];
  const { length } = model.threats;
  const { value, stale, error } = useAnswer('threatTally', { depth, budget }, length > 0);
  if (length === 0 || error) return <span className="hint">{error ?? 'The model has no threats'}</span>;
  if (!value || stale) return <span className="spinner" role="progressbar" aria-label="Searching" />;
  return (
    <Share part={value.unreachable} whole={length}>
      {value.unreachable} of {counted(length, 'threat')}
      {value.unknown > 0 && `; ${value.unknown} unknown`}
      {depth === 2 && listPermitsNothing(model) && ', but only because the list permits nothing at all'}
    </Share>
  );
}

export function ComparisonPage({ tabs }: { tabs: ReactNode }): ReactElement {
  const at = useClock();
  const { value, stale, error, progress } = useAnswer('layerComparison', at);
  const table = useRef<HTMLTableElement>(null);
  const header = (
    <>
      {tabs}
      <span className="spacer" />
      {value && (
        <PictureMenu
          name="Layers compared"
          subject={() => shownTable('The layers compared', table.current!)}
        />
      )}
    </>
  );
  return (
    <ViewFrame header={header}>
      <div className="page learn" tabIndex={0}>
        {error && <Note tone="bad">{error}</Note>}
        {stale && !value && <Searching done={progress} unit="user" />}
        {value && <Table comparison={value} stale={stale} at={at} table={table} />}
      </div>
    </ViewFrame>
  );
}

function Table({
  comparison,
  stale,
  at,
  table,
}: {
  comparison: Comparison;
  stale: boolean;
  at: number;
  table: Ref<HTMLTableElement>;
}): ReactElement {
  const [{ name, users, operations }, depth, { examined, lawful, layers }] = [
    useModel(),
    useDepth(),
    comparison,
  ];
  const pairs = examined * operations.length;
  const rows: [title: string, method: string, cell: (figures: LayerFigures, layer: Depth) => ReactNode][] = [
    [
      'Asks for',
      'What a request must bring.',
      (_, layer) => (
        <>
          <b>{ASKS[layer][0]}</b>
          <span className="hint">{ASKS[layer][1]}</span>
        </>
      ),
    ],
    [
      'Scope',
      'Pairs of a user and an operation that the engine lets through, for some case data at least.',
      ({ open, lax }) => (
        <Share part={open} whole={pairs}>
          {formatNumber(open)} of {counted(pairs, 'pair')}
          {lax > 0 && `; deeper layers shut or limit ${formatNumber(lax)}`}
        </Share>
      ),
    ],
    [
      'Precision',
      'The kinds of fact that a decision can turn on, read from the model’s rules.',
      ({ facts }, layer) => {
        const added = facts.slice(layer > 1 ? layers[(layer - 1) as Depth].facts.length : 0);
        return (
          <Share figure={counted(facts.length, 'fact')} part={facts.length} whole={layers[4].facts.length}>
            {added.length > 0 ? `Adds ${listed(added, 'and', 6)}` : 'Reads no new kind of fact'}
          </Share>
        );
      },
    ],
    [
      'Threats stopped',
      'The model’s threats that a proof or a full search shows to be out of reach.',
      (_, layer) => <Threats depth={layer} />,
    ],
    [
      'Cost: lawful work denied',
      'Pairs that are shut here and open under all four layers, and expected permits that are denied.',
      ({ refused, unmet }) => (
        <>
          <b className="figure">{counted(refused, 'pair')}</b>
          {lawful > 0 && (
            <span className="hint">
              {unmet} of {counted(lawful, 'expected permit')}
            </span>
          )}
        </>
      ),
    ],
    [
      'Cost: upkeep',
      'What someone must keep up to date for this layer alone, counted in the model.',
      ({ entries }) => (
        <>
          <b className="figure">{formatNumber(entries.reduce((sum, [count]) => sum + count, 0))}</b>
          <span className="hint">{entries.map((each) => counted(...each)).join(', ')}</span>
        </>
      ),
    ],
  ];
  return (
    <>
      <p className="hint">
        Each column enforces the layers up to its own, for logged-in users on {describeTime(at)}.{' '}
        {examined < users.length &&
          `Pairs are counted for a sample of ${formatNumber(examined)} of the ${formatNumber(users.length)} users, spread evenly, so their shares are estimates.`}
      </p>
      <div className="card" aria-busy={stale}>
        <table ref={table} className="comparison" aria-label="The layers compared">
          <thead>
            <tr>
              <th scope="col">{name}</th>
              {LAYERS.map((layer) => (
                <th key={layer} scope="col" className={`layer-${layer} ${layer === depth ? 'enforced' : ''}`}>
                  <span className="row">
                    <LayerBadge layer={layer} /> {LAYER_NAMES[layer]}
                  </span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([title, method, cell]) => (
              <tr key={title}>
                <th scope="row">
                  {title}
                  <span className="hint">{method}</span>
                </th>
                {LAYERS.map((layer) => (
                  <td key={layer} className={`layer-${layer}`}>
                    {cell(layers[layer], layer)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
