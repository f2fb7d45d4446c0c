import { useEffect, useState, type ReactElement } from 'react';
import type { Count } from '../../engine/organisation/count';
import type { Product } from '../../engine/organisation/product';
import type { NodeRef } from '../../model/links';
import { nameOf } from '../../model/lookup';
import type { MatrixName } from '../../model/matrices';
import { formatNumber } from '../../model/words';
import { useModel } from '../state/document';
import { prefersStillness } from '../ui/motion';
import { brief, CATALOGUE, heat, Symbols } from './catalogue';

const TERM_MS = 450;

interface FactorProps {
  title: string;
  rows: NodeRef[];
  columns: NodeRef[];
  cells: Count[][];
  /** `term` for the cell being used now, `lit` for the rest of its row or column. */
  glow: (row: number, column: number) => 'term' | 'lit' | undefined;
}

function Factor({ title, rows, columns, cells, glow }: FactorProps): ReactElement {
  const model = useModel();
  const name = ({ kind, id }: NodeRef): string => nameOf(model, kind, id);
  return (
    <table className="factor">
      <caption>
        <Symbols>{title}</Symbols>
      </caption>
      <tbody>
        {rows.map((row, i) => (
          <tr key={i}>
            <th scope="row" title={name(row)}>
              {name(row)}
            </th>
            {columns.map((column, j) => {
              const { className, style } = heat(cells[i]![j]!, 8);
              return (
                <td
                  key={j}
                  className={`${className} ${glow(i, j) ?? 'unlit'}`}
                  style={style}
                  title={`${name(row)}, ${name(column)}`}
                >
                  {brief(cells[i]![j]!)}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Shows how one cell comes about: a row and a column light up, and their products add into it term by term. */
export function ProductPanel({
  matrix,
  product,
  onDone,
}: {
  matrix: MatrixName;
  product: Product;
  onDone?: () => void;
}): ReactElement {
  const model = useModel();
  const { rows, inner, columns, left, right, row, column, terms, rest } = product;
  const [progress, setProgress] = useState({ product, added: 0 });
  const added = prefersStillness() ? inner.length + 1 : progress.product === product ? progress.added : 0;
  const finished = added > inner.length;
  useEffect(() => {
    const step = finished ? onDone : () => setProgress({ product, added: added + 1 });
    const timer = step && window.setTimeout(step, added === 0 ? 150 : finished ? 2 * TERM_MS : TERM_MS);
    return () => window.clearTimeout(timer);
  }, [product, added, finished, onDone]);

  const now = added - 1;
  const sum = finished
    ? product.result[row]![column]!
    : terms.slice(0, added).reduce<bigint>((total, term) => total + BigInt(term), 0n);
  const result = product.result.with(row, product.result[row]!.with(column, sum));
  const [first, second] = CATALOGUE[matrix].factors!;
  return (
    <section className="dock product" aria-label="Product">
      <div className="factors">
        <Factor
          title={first}
          rows={rows}
          columns={inner}
          cells={left}
          glow={(i, k) => (i !== row ? undefined : k === now ? 'term' : 'lit')}
        />
        <b aria-hidden>·</b>
        <Factor
          title={second}
          rows={inner}
          columns={columns}
          cells={right}
          glow={(k, j) => (j !== column ? undefined : k === now ? 'term' : 'lit')}
        />
        <b aria-hidden>=</b>
        <Factor
          title={matrix}
          rows={rows}
          columns={columns}
          cells={result}
          glow={(i, j) => (i === row && j === column ? 'term' : undefined)}
        />
      </div>
      <p className="sum">
        {inner.slice(0, added).map((node, k) => (
          <span
            key={k}
            className={k === now ? 'now' : undefined}
            title={`By way of ${nameOf(model, node.kind, node.id)}`}
          >
            {k > 0 && ' + '}
            {brief(left[row]![k]!)}×{brief(right[k]![column]!)}
          </span>
        ))}
        {finished && rest > 0 && ` + ${formatNumber(rest)} by other ways`}
        {added > 0 && <b> = {formatNumber(sum)}</b>}
      </p>
    </section>
  );
}
