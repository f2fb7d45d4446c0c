import { arrange, type Arranging } from '../../analysis/matrices/arrangement';
import type { MatrixChoice } from '../../analysis/matrices/tables';
import type { Search } from '../../analysis/search';
import type { Diagram } from '../../drawing/diagram';
import { MATRICES, matrixBehind } from '../../model/matrices';
import type { Model } from '../../model/model';
import { drawDiagram } from './diagram';
import { drawMatrix } from './matrix';
import { writeSvg, type Picture } from './sheet';
import { drawStateGraph, type LaidOutGraph } from './state-graph';
import { drawTable, type ShownTable } from './table';

/** What a view can have a picture made of. */
export type Subject =
  | { diagram: Diagram }
  | { graph: LaidOutGraph }
  | { table: ShownTable }
  | { choice: MatrixChoice; arranging: Arranging; selected?: [row: string, column: string] };

export interface SvgFile extends Pick<Picture, 'width' | 'height' | 'cut'> {
  text: string;
}

function* draw(model: Model, subject: Subject): Search<Picture> {
  if ('diagram' in subject) return drawDiagram(subject.diagram);
  if ('graph' in subject) return drawStateGraph(subject.graph);
  if ('table' in subject) return drawTable(subject.table);
  const { choice, arranging, selected } = subject;
  const arrangement = yield* arrange(model, MATRICES[matrixBehind(choice.matrix)], arranging);
  return yield* drawMatrix(model, choice, arrangement, selected);
}

/** @throws InputError */
export function* svgOf(model: Model, subject: Subject): Search<SvgFile> {
  const picture = yield* draw(model, subject);
  return { text: writeSvg(picture), width: picture.width, height: picture.height, cut: picture.cut };
}
