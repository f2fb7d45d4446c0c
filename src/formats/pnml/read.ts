import { IdSource, slug } from '../../model/ids';
import { mergeModels } from '../../model/merge';
import type { Model, Point } from '../../model/model';
import { Remarks } from '../remarks';
import type { Imported, SourceText } from '../source';
import { parseXml } from '../xml/tree';
import { readExtensions } from './extensions';
import { readGraphics } from './graphics';
import { childrenNamed, labelOf } from './labels';
import { listLeftovers } from './leftovers';
import { NetReader } from './net';
import { readResources } from './resources';
import { hasOwnData, restore } from './restore';
import { readVariables } from './variables';

/**
 * Reads each net of a PNML file (ISO/IEC 15909-2, or an editor's dialect) as a workflow, keeping its ids. A file that
 * Fourfold wrote gives a `whole` model. @throws InputError
 */
export function readPnml(source: SourceText): Imported & { whole: boolean } {
  const remarks = new Remarks(source.name);
  const root = parseXml(source);
  if (root.name !== 'pnml')
    throw remarks.fault(`this XML is not PNML or BPMN: it starts with <${root.name}>`, root.line);
  const nets = childrenNamed(root, 'net');
  if (nets.length === 0) throw remarks.fault('the file holds no <net>', root.line);
  for (const { name, line } of root.children) {
    if (name.startsWith('shared-'))
      throw remarks.fault('these nets share nodes. Export them as one PNML net first', line);
    if (name !== 'net') remarks.leftOut(`<${name}>`, line);
  }

  const ids = new IdSource();
  const readers = nets.map((net) => {
    const reader = new NetReader(
      net,
      ids.like(net.attributes.id || slug(labelOf(net, 'name') ?? '') || 'net'),
      remarks,
    );
    for (const step of [readVariables, readExtensions, listLeftovers]) step(reader);
    return reader;
  });
  const own = new Set(readers.filter(hasOwnData));
  const foreign = modelOf(
    readResources(readers),
    readers.filter((reader) => !own.has(reader)),
  );
  if (own.size === 0) return { model: foreign, warnings: remarks.warnings(), whole: false };

  const { model, whole } = restore([...own], remarks);
  const merged = mergeModels(model, foreign);
  return { model: merged.model, warnings: remarks.warnings().concat(merged.warnings), whole };
}

function modelOf(organisation: Model, readers: readonly NetReader[]): Model {
  const layouts: [string, Record<string, Point>][] = [];
  const workflows = readers.map((reader) => {
    const { centres, drawing } = readGraphics(reader);
    if (centres.size > 0) layouts.push([reader.workflow.id, Object.fromEntries(centres)]);
    return { ...reader.workflow, ...(drawing && { drawing }) };
  });
  return { ...organisation, workflows, layout: { organisation: {}, workflows: Object.fromEntries(layouts) } };
}
