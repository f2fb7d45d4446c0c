import { brief } from '../../drawing/heat';
import { INCIDENCE_PARTS, sumRows, type IncidencePart } from '../../drawing/incidence';
import { incidence, stateEquation } from '../../engine/net/incidence';
import { netOf } from '../../engine/net/net';
import { label } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { COLOURS, tint } from './colours';
import type { Grid } from './grid';

/** An incidence matrix with μ before it and the state equation under it, after these transitions have fired. */
export function incidenceGrid(
  workflow: Workflow,
  part: IncidencePart,
  fired: readonly number[],
): Grid<number> {
  const [{ title, entry }, net, latest] = [INCIDENCE_PARTS[part], netOf(workflow), fired.at(-1)];
  const [cells, equation] = [incidence(net), stateEquation(net, fired)];
  const sums = sumRows(equation);
  const valuesIn = (row: number): [number, number][] =>
    row < cells.length
      ? [
          [0, equation.firings[row]!],
          ...cells[row]!.map((cell): [number, number] => [cell.place + 1, entry(cell)]),
        ]
      : sums[row - cells.length]![1].map((value, place) => [place + 1, value]);
  return {
    title: `${label(workflow)}: ${title}`,
    rows: [...workflow.transitions.map(label), ...sums.map(([name]) => name)],
    columns: ['μ', ...workflow.places.map(label)],
    filledIn: (row) => new Map(valuesIn(row).filter(([, value]) => value !== 0)),
    words: { empty: '0', filled: 'not zero', key: 'μ counts each transition’s firings.' },
    framed: latest === undefined ? undefined : { row: latest },
    painter:
      () =>
      (sheet, value, { row, column, box, centre }) => {
        const isEntry = column > 0 && row < cells.length;
        sheet.box(box, {
          fill: isEntry ? tint(value < 0 ? COLOURS.warning : COLOURS.accent, 18) : COLOURS.line,
        });
        sheet.text([`${value < 0 ? '−' : ''}${brief(Math.abs(value))}`], centre, { size: 12, bold: true });
      },
  };
}
