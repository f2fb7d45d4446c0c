import { arrange, type Arranging } from '../../analysis/matrices/arrangement';
import type { MatrixChoice } from '../../analysis/matrices/tables';
import type { Search } from '../../analysis/search';
import type { Diagram } from '../../drawing/diagram';
import type { IncidencePart } from '../../drawing/incidence';
import { MATRICES, matrixBehind } from '../../model/matrices';
import type { Model, Workflow } from '../../model/model';
import { drawDiagram } from './diagram';
import { drawGrid } from './grid';
import { incidenceGrid } from './incidence';
import { matrixGrid } from './matrix';
import { pngScale, type PictureFormat } from './png';
import { writeSvg, type Picture } from './sheet';
import { drawStateGraph, type LaidOutGraph } from './state-graph';
import { drawTable, type ShownTable } from './table';

/** What a view can have a picture made of. */
export type Subject =
  | { diagram: Diagram }
  | { graph: LaidOutGraph }
  | { table: ShownTable }
  | { incidence: IncidencePart; workflow: Workflow; fired: number[] }
  | { choice: MatrixChoice; arranging: Arranging; selected?: [row: string, column: string] };

export interface SvgFile {
  text: string;
  /** In pixels of the format that it was drawn for. */
  size: [width: number, height: number];
  /** What had to give way for size. */
  notice?: string;
}

function* draw(model: Model, subject: Subject, format: PictureFormat): Search<Picture> {
  if ('diagram' in subject) return drawDiagram(subject.diagram);
  if ('graph' in subject) return drawStateGraph(subject.graph);
  if ('table' in subject) return drawTable(subject.table);
  if ('incidence' in subject)
    return yield* drawGrid(incidenceGrid(subject.workflow, subject.incidence, subject.fired), format);
  const { choice, arranging, selected } = subject;
  const arrangement = yield* arrange(model, MATRICES[matrixBehind(choice.matrix)], arranging);
  return yield* drawGrid(matrixGrid(model, choice, arrangement, selected), format);
}

/** The picture itself, or the one that a browser is to make a PNG of. @throws InputError */
export function* svgOf(model: Model, subject: Subject, format: PictureFormat = 'svg'): Search<SvgFile> {
  const picture = yield* draw(model, subject, format);
  const scale = format === 'png' ? pngScale(picture.width, picture.height) : 1;
  const pixels = (length: number): number => Math.max(1, Math.floor(length * scale));
  return {
    text: writeSvg(picture),
    size: [pixels(picture.width), pixels(picture.height)],
    notice:
      scale < 1
        ? `The picture was shrunk to ${Math.ceil(scale * 100)}% to fit in a PNG. As SVG it keeps its full size.`
        : picture.notice,
  };
}
