import { useState, type ReactElement } from 'react';
import { INCIDENCE_PARTS, signed, sumRows, type IncidencePart } from '../../drawing/incidence';
import { label } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import type { RunState } from '../../worker/questions/runs';
import { useAnswer } from '../asking/answers';
import { PictureMenu } from '../sharing/PictureMenu';
import { Segmented } from '../ui/Segmented';

const MOST_SHOWN = 24;
const PARTS = Object.entries(INCIDENCE_PARTS).map(([value, { symbol, title }]) => ({
  value: value as IncidencePart,
  content: symbol,
  label: title,
}));

/** All indexes if they are few, else the important ones and the first of the rest. */
function shownOf(count: number, important: number[]): number[] {
  const first = Array.from({ length: Math.min(count, MOST_SHOWN) }, (_, index) => index);
  return [...new Set([...important, ...first])]
    .filter((index) => index < count)
    .slice(0, MOST_SHOWN)
    .sort((a, b) => a - b);
}

/** The incidence matrix and the state equation as one sum: μ weighs the rows, and the columns add up to M. */
export function Incidence({ workflow, state }: { workflow: Workflow; state: RunState }): ReactElement {
  const [part, setPart] = useState<IncidencePart>('both');
  const rows = useAnswer('incidenceRows', workflow.id).value ?? [];
  const { initial, firings, cleared, marking } = state.equation;
  const recent = state.fired.toReversed();
  const [latest] = recent;
  const transitions = shownOf(workflow.transitions.length, recent);
  const places = shownOf(
    workflow.places.length,
    recent.flatMap((index) => rows[index]?.map(({ place }) => place) ?? []),
  );
  const anyCleared = cleared.some((tokens) => tokens !== 0);
  const vector = (values: readonly number[]): string =>
    `[${values
      .slice(0, MOST_SHOWN)
      .map(signed)
      .join(values.length > 12 ? ' ' : '\u00a0')}${values.length > MOST_SHOWN ? ' …' : ''}]`;
  const cell = (key: number, value: number): ReactElement => (
    <td key={key} className={value === 0 ? 'zero' : undefined}>
      {signed(value)}
    </td>
  );
  const total = ([title, values]: [string, readonly number[]]): ReactElement => (
    <tr key={title}>
      <th scope="row" colSpan={2}>
        {title}
      </th>
      {places.map((place) => cell(place, values[place] ?? 0))}
    </tr>
  );
  const cut =
    transitions.length < firings.length || places.length < marking.length
      ? `The table shows ${transitions.length} of ${firings.length} transitions and ${places.length} of ${marking.length} places, the latest included. A picture holds them all.`
      : undefined;

  return (
    <div className="incidence">
      <div className="equation">
        <div className="row spread">
          <Segmented
            label="Matrix"
            className="segmented small"
            value={part}
            options={PARTS}
            onChange={setPart}
          />
          <PictureMenu
            name="Incidence matrix"
            subject={() => ({ incidence: part, workflow, fired: state.fired })}
          />
        </div>
        <b>M = M₀ + μ·I{anyCleared && ' − reset'}</b>
        <code aria-label="State equation">
          {vector(marking)} = {vector(initial)} + {vector(firings)}·I{anyCleared && ` − ${vector(cleared)}`}
        </code>
        <p className="hint">μ counts each transition's firings. {cut}</p>
      </div>
      <div className="table-scroll" tabIndex={0} role="group" aria-label="Incidence matrix">
        <table>
          <thead>
            <tr>
              <td />
              <th scope="col">μ</th>
              {places.map((place) => (
                <th key={place} scope="col">
                  {label(workflow.places[place]!)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {transitions.map((index) => (
              <tr key={index} className={index === latest ? 'latest' : undefined}>
                <th scope="row">{label(workflow.transitions[index]!)}</th>
                {cell(-1, firings[index] ?? 0)}
                {places.map((place) => {
                  const flow = rows[index]?.find((each) => each.place === place);
                  return cell(place, flow ? INCIDENCE_PARTS[part].entry(flow) : 0);
                })}
              </tr>
            ))}
          </tbody>
          <tfoot>{sumRows(state.equation).map(total)}</tfoot>
        </table>
      </div>
    </div>
  );
}
