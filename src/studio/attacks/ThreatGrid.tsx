import { useEffect, useRef, type KeyboardEvent, type ReactElement, type Ref } from 'react';
import { EMPTY_LIST, listPermitsNothing } from '../../model/access-list';
import { LAYER_NAMES, LAYERS, type Depth } from '../../model/layers';
import type { Threat } from '../../model/model';
import { describeThreat } from '../../model/threats';
import { counted } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { go, setDepth, useDepth } from '../state/location';
import { reveal } from '../state/reveal';
import { LayerBadge } from '../ui/LayerBadge';
import { ToneIcon } from '../ui/layout';
import { useThreatPanel, useVerdict, VERDICTS } from './verdicts';

const MOST_LAWFUL_ROWS = 30;

/** How many rows and columns each key moves by. */
const MOVES = new Map<string, [number, number]>([
  ['ArrowUp', [-1, 0]],
  ['ArrowDown', [1, 0]],
  ['ArrowLeft', [0, -1]],
  ['ArrowRight', [0, 1]],
  ['Home', [0, -Infinity]],
  ['End', [0, Infinity]],
  ['PageUp', [-10, 0]],
  ['PageDown', [10, 0]],
]);

function moveFocus(event: KeyboardEvent<HTMLTableElement>): void {
  const [move, cell] = [
    MOVES.get(event.key),
    (event.target as Element).closest<HTMLTableCellElement>('td, th'),
  ];
  if (!move || !cell || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  event.stopPropagation();
  const nearest = <Item,>(items: ArrayLike<Item>, index: number): Item =>
    items[Math.max(0, Math.min(items.length - 1, index))]!;
  const rows = [...event.currentTarget.rows].filter((each) => each.querySelector('button'));
  const { cells } = nearest(rows, rows.indexOf(cell.closest('tr')!) + move[0]);
  // The name of a lawful request is no button.
  const target = nearest(cells, cell.cellIndex + move[1]);
  (target.querySelector('button') ?? target.parentElement!.querySelector('button'))?.focus();
}

export function ThreatGrid({
  selected,
  table,
}: {
  selected: Threat | undefined;
  table: Ref<HTMLTableElement>;
}): ReactElement {
  const [model, depth] = [useModel(), useDepth()];
  const row = useRef<HTMLTableRowElement>(null);
  useEffect(() => void row.current?.scrollIntoView({ block: 'nearest' }), [selected?.id]);
  const editThreat = ({ id }: Threat): void => {
    useThreatPanel.setState({ panel: 'edit' });
    go({ selection: [`threat:${id}`] });
  };
  return (
    <div className="threat-grid">
      <table ref={table} aria-label="Threats by depth" onKeyDown={moveFocus}>
        <thead>
          <tr>
            <th scope="col">Threat</th>
            {LAYERS.map((layer) => (
              <th
                key={layer}
                scope="col"
                className={layer === depth ? 'enforced' : undefined}
                title={`Depth ${layer}: layers up to ${LAYER_NAMES[layer]}`}
              >
                <span>
                  <LayerBadge layer={layer} /> {LAYER_NAMES[layer]}
                </span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {model.threats.map((threat) => (
            <tr
              key={threat.id}
              ref={threat === selected ? row : undefined}
              className={threat === selected ? 'selected' : undefined}
            >
              <th scope="row">
                <button
                  type="button"
                  tabIndex={-1}
                  title="Edit this threat"
                  onClick={() => editThreat(threat)}
                >
                  {describeThreat(model, threat)}
                </button>
              </th>
              {LAYERS.map((layer) => (
                <VerdictCell
                  key={layer}
                  threat={threat.id}
                  depth={layer}
                  current={threat === selected && layer === depth}
                  isTabStop={threat === (selected ?? model.threats[0]) && layer === depth}
                />
              ))}
            </tr>
          ))}
        </tbody>
        <LawfulWork />
      </table>
      {listPermitsNothing(model) && <p className="hint grid-note">{EMPTY_LIST}</p>}
    </div>
  );
}

function VerdictCell({
  threat,
  depth,
  current,
  isTabStop,
}: {
  threat: string;
  depth: Depth;
  current: boolean;
  /** Tab comes to one cell, and the arrow keys go on from there. */
  isTabStop: boolean;
}): ReactElement {
  const { value, stale, error, longer } = useVerdict(threat, depth);
  const shown = error
    ? VERDICTS.unknown
    : value && longer !== 'running'
      ? VERDICTS[value.verdict]
      : undefined;
  const open = (): void => {
    useThreatPanel.setState(({ panel }) => ({ panel: panel === 'edit' ? 'answer' : panel }));
    go({ selection: [`threat:${threat}`], depth });
  };
  return (
    <td>
      <button
        type="button"
        className={`verdict-cell ${shown?.tone ?? ''}`}
        tabIndex={isTabStop ? 0 : -1}
        aria-current={current}
        aria-busy={stale || !shown}
        onClick={open}
      >
        {shown && !stale ? <ToneIcon tone={shown.tone} /> : <span className="spinner" />}
        {shown?.word ?? 'Searching'}
      </button>
    </td>
  );
}

/** The other side of each depth: what it refuses that it should not. */
function LawfulWork(): ReactElement {
  const { value: work = [], stale } = useAnswer('lawfulWork', undefined);
  const refused = work.filter(({ refusals }) => refusals.some(Boolean));
  return (
    <tbody className="lawful" aria-busy={stale}>
      <tr>
        <th scope="rowgroup">
          <b>Lawful work that is denied</b>
        </th>
        {work.length === 0 ? (
          <td colSpan={4} className="hint">
            {!stale && 'Not measured: no permit is saved as an expectation in Decide.'}
          </td>
        ) : (
          LAYERS.map((layer) => (
            <td key={layer} className="hint">
              {refused.filter(({ refusals }) => refusals[layer - 1]).length} of {work.length}
            </td>
          ))
        )}
      </tr>
      {refused.slice(0, MOST_LAWFUL_ROWS).map(({ id, name, refusals }) => (
        <tr key={id}>
          <th scope="row">{name}</th>
          {LAYERS.map((layer) => {
            const reason = refusals[layer - 1];
            const open = (): void => {
              reveal({ kind: 'expectation', id });
              setDepth(layer);
            };
            return (
              <td key={layer}>
                <button
                  type="button"
                  className={`verdict-cell ${reason ? 'warning' : ''}`}
                  tabIndex={-1}
                  title={reason}
                  onClick={open}
                >
                  {reason && <ToneIcon tone="warning" />}
                  {reason ? 'Denied' : 'Permitted'}
                </button>
              </td>
            );
          })}
        </tr>
      ))}
      {refused.length > MOST_LAWFUL_ROWS && (
        <tr>
          <td colSpan={5} className="hint">
            Decide lists {counted(refused.length - MOST_LAWFUL_ROWS, 'more expectation')}.
          </td>
        </tr>
      )}
    </tbody>
  );
}
