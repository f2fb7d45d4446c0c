import { IdSource, slug } from '../../model/ids';
import { InputError } from '../../model/input-error';
import { emptyModel, type Point, type Workflow } from '../../model/model';
import type { Imported, SourceText } from '../source';
import { parseXml } from '../xml/tree';
import { labelOf, NetReader } from './net';

/** Reads each place/transition net of a PNML file (ISO/IEC 15909-2) as a workflow, keeping its ids. @throws InputError */
export function readPnml(source: SourceText): Imported {
  const file = source.name;
  const root = parseXml(source);
  if (root.name !== 'pnml') {
    throw new InputError(`this XML is not PNML: it starts with <${root.name}>, not <pnml>`, {
      file,
      line: root.line,
    });
  }
  const nets = root.children.filter(({ name }) => name === 'net');
  if (nets.length === 0) throw new InputError('the file holds no <net>', { file, line: root.line });

  const ids = new IdSource();
  const warnings: string[] = [];
  const workflows: Workflow[] = [];
  const layouts: [string, Record<string, Point>][] = [];
  for (const net of nets) {
    const id = ids.like(net.attributes.id || slug(labelOf(net, 'name') ?? '') || 'net');
    const reader = new NetReader(file, net, id);
    workflows.push(reader.workflow);
    warnings.push(...reader.warnings());
    const centres = reader.centres();
    if (centres.length > 0) layouts.push([id, Object.fromEntries(centres)]);
  }
  const layout = { organisation: {}, workflows: Object.fromEntries(layouts) };
  return { model: { ...emptyModel(), workflows, layout }, warnings };
}
