import type { Backdrop } from '../../model/looks';
import { BLANK, emptyModel, type Workflow } from '../../model/model';
import { Remarks } from '../remarks';
import type { Imported, SourceFile } from '../source';
import { decode } from '../text/decode';
import { approximationsOf } from './approximations';
import { Bodies } from './bodies';
import { Collector } from './collect';
import { titleOf } from './diagram';
import { joinInclusively, joinMessages, joinSequence } from './flows';
import { completeLayout } from './layout';
import { askers } from './messages';
import { organisationOf } from './organisation';
import { parseBpmn } from './parse';
import { Scopes } from './scopes';
import { Sheets } from './sheets';
import { rounded, Sketch } from './sketch';

/** Reads a BPMN 2.0 file as one workflow, with the organisation that its lanes describe. @throws InputError */
export async function readBpmn(file: SourceFile): Promise<Imported & { name: string }> {
  const warnings: string[] = [];
  const source = decode(file, warnings);
  const remarks = new Remarks(source.name);
  const parsed = await parseBpmn(source, remarks);
  const sheets = new Sheets(parsed.definitions);
  const { diagram } = new Collector(parsed, sheets, remarks);
  completeLayout(diagram, sheets.stack());

  const { id, name, nodes, scopes } = diagram;
  const [sketch, asking] = [new Sketch(remarks), askers(diagram)];
  const bodies = new Bodies(sketch, asking);
  for (const node of nodes) {
    const { first } = bodies.of(node);
    if (first) for (const reason of approximationsOf(node)) remarks.approximate(first, reason, node.line);
  }
  for (const scope of scopes) joinSequence(sketch, bodies, scope);
  new Scopes(sketch, bodies, remarks).join(diagram, joinMessages(sketch, bodies, nodes, asking));
  for (const scope of scopes) joinInclusively(sketch, bodies, scope);
  const organisation = organisationOf(diagram, (node) => bodies.of(node).first!, remarks);

  const subprocesses = nodes
    .filter(({ expanded }) => expanded)
    .map((node): Backdrop => ({ kind: 'group', ...(node.name && { name: titleOf(node) }), ...node.box }));
  const workflow: Workflow = {
    ...BLANK.workflow(id),
    ...(name !== id && { name }),
    places: sketch.places,
    transitions: sketch.transitions,
    arcs: sketch.arcs,
    drawing: {
      nodes: Object.fromEntries(sketch.nodeLooks),
      arcs: Object.fromEntries(sketch.arcLooks),
      backdrops: [...diagram.backdrops, ...subprocesses].map((each) => ({
        ...each,
        centre: rounded(each.centre),
      })),
      lines: diagram.lines.map((line) => line.map(rounded)),
    },
  };
  const layout = { organisation: {}, workflows: { [id]: Object.fromEntries(sketch.centres) } };
  return {
    name: file.name,
    model: { ...emptyModel(), ...organisation, workflows: [workflow], layout },
    warnings: warnings.concat(remarks.warnings()),
  };
}
