import type * as z from 'zod';
import { arcEnds } from '../../model/arcs';
import { removeParts } from '../../model/edits/workflow';
import { IdSource } from '../../model/ids';
import { InputError } from '../../model/input-error';
import { arcLook, blankDrawing, type ArcLook } from '../../model/looks';
import { byId } from '../../model/lookup';
import type { Arc, Model, Named, Place, Point, Transition, Workflow } from '../../model/model';
import { FORMAT_VERSION } from '../../model/versions';
import { initialTokens } from '../../model/workflow-ends';
import { quoted } from '../builder';
import { modelFromJson } from '../model-file/read';
import type { Remarks } from '../remarks';
import { parseJson } from '../text/json';
import { child, type Element } from '../xml/tree';
import { bendsOf, positionOf } from './graphics';
import { labelOf, toolData } from './labels';
import type { NetReader } from './net';
import { netData, partData, shownName, TOOL, type NetData, type PartData } from './own-data';

function dataIn<Data>(
  element: Element | undefined,
  schema: z.ZodType<Data>,
  remarks: Remarks,
): Data | undefined {
  const holder = element && toolData(element, TOOL);
  if (!holder) return undefined;
  if (holder.attributes.version !== '1')
    throw remarks.fault(
      "Fourfold's data here come from a newer version. Update Fourfold to open them",
      holder.line,
    );
  try {
    const { data } = schema.safeParse(
      parseJson({ name: remarks.file, text: child(holder, 'data')?.text ?? '' }),
    );
    if (data) return data;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw remarks.fault(
    "Fourfold's data in this <toolspecific> are damaged. Remove it to read the net without them",
    holder.line,
  );
}

export function hasOwnData({ net, elementOf }: NetReader): boolean {
  return [net, ...elementOf.values()].some((element) => toolData(element, TOOL));
}

/** The saved name, unless another tool has changed the label since. */
function namedAsSaved(element: Element, id: string, data: PartData | undefined): Named {
  const shown = labelOf(element, 'name');
  const isAsSaved =
    (shown ?? '') === shownName({ id: data?.id ?? element.attributes.id ?? id, name: data?.name });
  return { id, name: isAsSaved ? data?.name : shown };
}

/** One net, with what Fourfold saved beside it. Where the two differ, the net is the newer. */
class Restored {
  readonly data: NetData;
  readonly id: string;
  readonly json: object;
  private readonly ids = new Map<Place | Transition | Arc, string>();

  constructor(
    private readonly reader: NetReader,
    workflowIds: IdSource,
  ) {
    const { net, workflow, elementOf, remarks } = reader;
    this.data = dataIn(net, netData, remarks) ?? {};
    this.id = workflowIds.like(this.data.id ?? workflow.id);
    const [nodeIds, arcIds] = [new IdSource(), new IdSource()];
    const restored = <Part extends Place | Transition>(part: Part, fromNet: Partial<Part>): Part => {
      const element = elementOf.get(part)!;
      const data = dataIn(element, partData, remarks);
      this.ids.set(part, nodeIds.like(data?.id ?? part.id));
      return { ...part, ...data, ...fromNet, ...namedAsSaved(element, this.ids.get(part)!, data) };
    };
    const implied = initialTokens({
      ...workflow,
      places: workflow.places.map((place) => ({ ...place, tokens: 0 })),
    });
    const isImplied =
      this.data.implied && workflow.places.every(({ id, tokens }) => implied.get(id) === tokens);
    const places = workflow.places.map((place) => restored(place, { tokens: isImplied ? 0 : place.tokens }));
    const transitions = workflow.transitions.map((transition) => restored(transition, transition));
    const arcs: object[] = workflow.arcs.map((arc) => {
      this.ids.set(arc, arcIds.like(dataIn(elementOf.get(arc), partData, remarks)?.id ?? arc.id));
      const [place, transition] = [
        byId(workflow.places, arc.place)!,
        byId(workflow.transitions, arc.transition)!,
      ];
      return {
        ...arc,
        id: this.ids.get(arc),
        place: this.ids.get(place),
        transition: this.ids.get(transition),
      };
    });
    for (const [index, arc] of this.data.strays ?? [])
      arcs.splice(index, 0, { ...arc, id: arcIds.like(String(arc.id)) });

    const fields = Object.entries(this.data).filter(([key]) => !Object.hasOwn(netData.shape, key));
    const saved = Array.isArray(this.data.fields) ? (this.data.fields as (Named | null)[]) : [];
    const edited = {
      fields: [...saved, ...workflow.fields.filter(({ id }) => !saved.some((each) => each?.id === id))],
      ...(workflow.finalMarkings && {
        finalMarkings: workflow.finalMarkings.map((marking) =>
          marking.map(({ place, tokens }) => ({
            place: this.ids.get(byId(workflow.places, place)!),
            tokens,
          })),
        ),
      }),
    };
    this.json = {
      ...workflow,
      ...Object.fromEntries(fields),
      ...namedAsSaved(net, this.id, this.data),
      ...{ places, transitions, arcs, ...edited },
    };
  }

  /** Takes the drawing from the net, and follows up on what another tool has deleted. */
  finish(model: Model): Model {
    const { workflow, elementOf, remarks, pages } = this.reader;
    const { shift: [dx, dy] = [0, 0], saved } = this.data;
    const back = ([x, y]: Point): Point => [x - dx, y - dy];
    const nodes = [...workflow.places, ...workflow.transitions];
    const centres = new Map(
      nodes.flatMap((node): [string, Point][] => {
        const at = positionOf(elementOf.get(node)!);
        return at ? [[this.ids.get(node)!, back(at)]] : [];
      }),
    );
    const bent = (restored: Workflow): Workflow => {
      const paths = workflow.arcs.flatMap((arc): [string, ArcLook][] => {
        const [id, element] = [this.ids.get(arc)!, elementOf.get(arc)];
        const { from, to } = arcEnds(byId(restored.arcs, id)!);
        const [look, bends] = [arcLook(restored, id), element ? bendsOf(element).map(back) : []];
        if (bends.length === 0 || !centres.has(from) || !centres.has(to)) return [];
        return [[id, { ...look, path: [centres.get(from)!, ...bends, centres.get(to)!] }]];
      });
      if (paths.length === 0) return restored;
      const drawing = restored.drawing ?? blankDrawing();
      return {
        ...restored,
        drawing: { ...drawing, arcs: { ...drawing.arcs, ...Object.fromEntries(paths) } },
      };
    };

    const stripped =
      saved?.withData.filter((id) => pages.nodes.has(id) && !toolData(pages.nodes.get(id)!, TOOL)) ?? [];
    if (stripped.length > 0)
      remarks.say(
        `another tool has dropped Fourfold's data from ${quoted(stripped)}, with any operation or guard.`,
      );
    const present = new Set(nodes.map((node) => this.ids.get(node)));
    const gone = saved?.nodes.filter((id) => !present.has(id)) ?? [];
    if (gone.length > 0)
      remarks.say(
        `another tool has deleted ${quoted(gone)}. No constraint or final marking names that any more.`,
      );
    const refs = gone.flatMap((id) => (['place', 'transition'] as const).map((kind) => ({ kind, id })));

    const workflows = model.workflows.map((each) => (each.id === this.id ? bent(each) : each));
    const drawn =
      centres.size > 0
        ? { ...model.layout.workflows, [this.id]: Object.fromEntries(centres) }
        : model.layout.workflows;
    return removeParts(this.id, refs)({ ...model, workflows, layout: { ...model.layout, workflows: drawn } });
  }
}

/** The model that Fourfold saved in these nets. It is `whole` if more than the workflows came back. @throws InputError */
export function restore(readers: readonly NetReader[], remarks: Remarks): { model: Model; whole: boolean } {
  const ids = new IdSource();
  const all = readers.map((reader) => new Restored(reader, ids));
  const nets = all.filter(({ data }, index) => !data.placeholder || readers[index]!.pages.nodes.size > 0);
  const saved = all.find(({ data }) => data.model)?.data.model;
  if (!saved) remarks.say("the net that held Fourfold's organisation and rules is gone, or has lost them.");
  const file = {
    format: 'fourfold',
    version: FORMAT_VERSION,
    ...saved,
    workflows: nets.map(({ json }) => json),
  };
  const model = modelFromJson(JSON.parse(JSON.stringify(file)), () => ({ file: remarks.file }));
  return { model: nets.reduce((current, net) => net.finish(current), model), whole: !!saved };
}
