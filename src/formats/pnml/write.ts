import { arcEnds } from '../../model/arcs';
import { centresOf } from '../../model/edits/workflow';
import { IdSource } from '../../model/ids';
import { arcLook } from '../../model/looks';
import { byId, own } from '../../model/lookup';
import { BLANK, type Arc, type Model, type Named, type Point, type Workflow } from '../../model/model';
import { initialTokens } from '../../model/workflow-ends';
import { writeModelFile } from '../model-file/write';
import { writeXml, xml, type XmlNode } from '../xml/write';
import { shownName, TOOL, type NetData } from './own-data';

const GRAMMAR = 'http://www.pnml.org/version-2009/grammar';
const LEAST_POSITION = 40;

/** Standard PNML with a net for each workflow. `readPnml` gives the whole model back. */
export function writePnml(model: Model): string {
  const ids = new IdSource();
  const rest = { ...model, workflows: [], layout: { ...model.layout, workflows: {} } };
  const first: NetData = { model: JSON.parse(writeModelFile(rest)) as NetData['model'] };
  const nets = model.workflows.map((workflow, index) =>
    netElement(workflow, centresOf(model, workflow.id), ids, index === 0 ? first : {}),
  );
  if (nets.length === 0)
    nets.push(netElement(BLANK.workflow('net'), {}, ids, { ...first, placeholder: true }));
  return writeXml(xml('pnml', { xmlns: `${GRAMMAR}/pnml` }, nets));
}

function textLabel(name: string, text: string | number): XmlNode {
  return xml(name, {}, [xml('text', {}, String(text))]);
}

function ownData(data: object): XmlNode | false {
  const json = JSON.stringify(data).replace(
    /[\ufffe\uffff]/g,
    (each) => `\\u${each.charCodeAt(0).toString(16)}`,
  );
  return json !== '{}' && xml('toolspecific', { tool: TOOL, version: '1' }, [xml('data', {}, json)]);
}

/** What the id attribute and the <name> label do not say of something. */
function identity(item: Named, xmlId: string): Partial<Named> {
  const isSaid = item.name === shownName(item) && item.name !== item.id && item.name !== '';
  return { id: item.id === xmlId ? undefined : item.id, name: isSaid ? undefined : item.name };
}

function netElement(
  workflow: Workflow,
  centres: Record<string, Point>,
  ids: IdSource,
  extra: NetData,
): XmlNode {
  // An XML id is unique in the whole file, and is a name without spaces.
  const xmlId = (id: string): string => ids.like(id.replace(/[^\w.-]/g, '_').replace(/^(?![a-z_])/i, '_'));
  const { places, transitions, arcs, ...rest } = workflow;
  const netId = xmlId(workflow.id);
  const nodeIds = new Map([...places, ...transitions].map(({ id }) => [id, xmlId(id)]));

  const points = Object.values(centres);
  const shift = [0, 1].map((axis) =>
    points.every((point) => Number.isSafeInteger(point[axis]))
      ? points.reduce((most, point) => Math.max(most, LEAST_POSITION - point[axis]!), 0)
      : 0,
  ) as Point;
  const graphics = (all: (Point | undefined)[]): XmlNode | false => {
    const positions = all.flatMap((point) =>
      point ? [xml('position', { x: point[0] + shift[0], y: point[1] + shift[1] })] : [],
    );
    return positions.length > 0 && xml('graphics', {}, positions);
  };

  const withData: string[] = [];
  const node = (kind: string, item: Named, data: object, extraLabel: XmlNode | false): XmlNode => {
    const id = nodeIds.get(item.id)!;
    const kept = ownData({ ...data, ...identity(item, id) });
    if (kept) withData.push(id);
    return xml(kind, { id }, [
      textLabel('name', shownName(item)),
      graphics([own(centres, item.id)]),
      extraLabel,
      kept,
    ]);
  };
  const isWhole = (arc: Arc): boolean => !!byId(places, arc.place) && !!byId(transitions, arc.transition);
  const arcElement = (arc: Arc): XmlNode => {
    const [id, { from, to }] = [xmlId(arc.id), arcEnds(arc)];
    const path = arcLook(workflow, arc.id)?.path ?? [];
    const isCurrent = String([path[0], path.at(-1)]) === String([own(centres, from), own(centres, to)]);
    const isSpecial = arc.kind === 'inhibitor' || arc.kind === 'reset';
    return xml('arc', { id, source: nodeIds.get(from), target: nodeIds.get(to) }, [
      isCurrent && graphics(path.slice(1, -1)),
      arc.weight > 1 && textLabel('inscription', arc.weight),
      // The standard has no such arcs. GreatSPN, PIPE and Tina write the first label, and ProM the second.
      isSpecial && xml('type', { value: arc.kind }),
      isSpecial && textLabel('arctype', arc.kind),
      ownData({ id: arc.id === id ? undefined : arc.id }),
    ]);
  };

  const marking = initialTokens(workflow);
  const page = xml('page', { id: xmlId('page') }, [
    ...places.map((place) => {
      const tokens = marking.get(place.id)!;
      return node(
        'place',
        place,
        { ...place, tokens: undefined },
        tokens > 0 && textLabel('initialMarking', tokens),
      );
    }),
    ...transitions.map((each) =>
      node(
        'transition',
        each,
        each,
        !!each.silent && xml('toolspecific', { tool: 'ProM', version: '6.4', activity: '$invisible$' }),
      ),
    ),
    ...arcs.filter(isWhole).map(arcElement),
  ]);
  const strays = [...arcs.entries()].filter(([, arc]) => !isWhole(arc));
  const data: NetData = {
    ...rest,
    ...identity(workflow, netId),
    saved: { nodes: [...nodeIds.keys()], withData },
    shift,
    implied: places.some(({ id, tokens }) => marking.get(id) !== tokens) || undefined,
    strays: strays.length > 0 ? strays : undefined,
    ...extra,
  };
  return xml('net', { id: netId, type: `${GRAMMAR}/ptnet` }, [
    textLabel('name', shownName(workflow)),
    page,
    ownData(data),
  ]);
}
