import { equal } from './changes';
import { changeId, withList } from './edits/entities';
import { IdSource } from './ids';
import { rewriteLessons } from './lesson-references';
import { nodeKey } from './links';
import { byId, label, listOf, own } from './lookup';
import { groupBy } from './memo';
import {
  COLLECTIONS,
  type Entity,
  type Kind,
  type Model,
  type Named,
  type Ref,
  type Resource,
} from './model';
import { describeRef, mapList, patched, rewriteReferences } from './references';
import { listed } from './words';

export interface Merge {
  model: Model;
  /** All that could not be carried over as it was. */
  warnings: string[];
}

/** For these, the same id in two sources is the same thing. For a rule or a workflow it is a coincidence. */
const JOINED: ReadonlySet<Kind> = new Set(['user', 'group', 'position', 'role', 'operation']);

/** Adds `incoming` to `base`. Nothing in `base` is removed or overwritten, except that a user may be disabled. */
export function mergeModels(base: Model, source: Model): Merge {
  const warnings: string[] = [];
  const incoming = withFreeWorkflowIds(base, matchedByName(base, source, warnings), warnings);
  let model = base;
  let workflowLayouts = base.layout.workflows;
  const newIds = new Map<string, string>();

  for (const kind of Object.keys(COLLECTIONS) as Kind[]) {
    const [existing, arriving] = [listOf(base, kind), listOf(incoming, kind)];
    if (arriving.length === 0) continue;
    let ids: IdSource | undefined;
    const joined = new Map<string, Entity<Kind>>();
    const added: Entity<Kind>[] = [];
    for (const entity of arriving) {
      const twin = byId(existing, entity.id);
      const subject = (): string => describeRef(base, { kind, id: entity.id });
      if (twin && equal(twin, entity)) continue;
      if (twin && kind === 'resource') {
        joined.set(entity.id, joinResources(twin as Resource, entity as Resource, warnings));
        continue;
      }
      if (twin && JOINED.has(kind)) {
        const conflict = (what: string): number => warnings.push(`The ${subject()} ${what}.`);
        const both = join(twin, entity, conflict);
        if (both !== twin) joined.set(entity.id, both);
        continue;
      }
      const id = twin ? (ids ??= new IdSource(existing, arriving)).like(entity.id) : entity.id;
      if (twin) warnings.push(describeClash(base, { kind, id: entity.id }, id));
      if (twin) newIds.set(nodeKey({ kind, id: entity.id }), id);
      added.push({ ...entity, id });
      const centres = kind === 'workflow' && own(incoming.layout.workflows, entity.id);
      if (centres) workflowLayouts = { ...workflowLayouts, [id]: centres };
    }
    if (joined.size + added.length === 0) continue;
    model = withList(model, kind, [...existing.map((entity) => joined.get(entity.id) ?? entity), ...added]);
  }

  const arrived = {
    ...model,
    lessons: incoming.lessons.filter((each) => !equal(each, byId(base.lessons, each.id))),
  };
  const lessonIds = new IdSource(base.lessons);
  for (const lesson of rewriteLessons(arrived, (kind, id) => newIds.get(nodeKey({ kind, id })) ?? id).lessons)
    model = { ...model, lessons: [...model.lessons, { ...lesson, id: lessonIds.like(lesson.id) }] };

  if (incoming.systemAccess.mechanism !== 'login' && !equal(base.systemAccess, incoming.systemAccess)) {
    if (base.systemAccess.mechanism === 'login') model = { ...model, systemAccess: incoming.systemAccess };
    else
      warnings.push(
        `System access stays as it is. The ${incoming.systemAccess.mechanism} setting is left out.`,
      );
  }
  // Heights from two drawings would overlap, so the newcomers are placed afresh.
  return {
    model: patched(model, { layout: patched(base.layout, { workflows: workflowLayouts }) }),
    warnings,
  };
}

function describeClash(base: Model, taken: Ref, id: string): string {
  return `A different ${describeRef(base, taken)} is there already, so the new one gets the id “${id}”.`;
}

/** Threats and conditions name a workflow by its id, and would otherwise come to be about the one in `base`. */
function withFreeWorkflowIds(base: Model, incoming: Model, warnings: string[]): Model {
  const ids = new IdSource(base.workflows, incoming.workflows);
  return incoming.workflows.reduce((model, workflow) => {
    const twin = byId(base.workflows, workflow.id);
    if (!twin || equal(twin, workflow)) return model;
    const [ref, id] = [{ kind: 'workflow', id: workflow.id } as const, ids.like(workflow.id)];
    warnings.push(describeClash(base, ref, id));
    return changeId(ref, id)(model);
  }, incoming);
}

/** A list of pairs has only ids, and people write there the names that they see in the studio. */
export function matchedByName(base: Model, incoming: Model, warnings: string[]): Model {
  const matches = new Map<string, string>();
  let model = incoming;
  for (const kind of JOINED) {
    const [existing, arriving] = [listOf(base, kind), listOf(incoming, kind)];
    if (arriving.every(({ id }) => byId(existing, id))) continue;
    const alike = groupBy(existing, (item) => label(item).toLowerCase());
    const [joined, apart]: [string[], string[]] = [[], []];
    const list = mapList(arriving, (item) => {
      const twins = byId(existing, item.id) ? [] : (alike.get(label(item).toLowerCase()) ?? []);
      const [twin] = twins;
      if (!twin) return item;
      const isSame =
        twins.length === 1 && label(item) === item.id && label(twin) === item.id && !byId(arriving, twin.id);
      (isSame ? joined : apart).push(`“${label(item)}”`);
      if (isSame) matches.set(nodeKey({ kind, id: item.id }), twin.id);
      return isSame ? { ...item, id: twin.id } : item;
    });
    model = withList(model, kind, list);
    if (joined.length > 0) warnings.push(`Taken to be the ${kind}s of the same name: ${listed(joined)}.`);
    if (apart.length > 0)
      warnings.push(`Added as new ${kind}s, though others have much the same name: ${listed(apart)}.`);
  }
  const matched = (kind: string, id: string): string => matches.get(nodeKey({ kind, id })) ?? id;
  return matches.size === 0 ? model : rewriteLessons(rewriteReferences(model, matched), matched);
}

/** Platforms ask for a resource by id, so the same id is the same resource. Two sample tables are not mixed. */
function joinResources(kept: Resource, arriving: Resource, warnings: string[]): Resource {
  const { columns, rows } = kept.columns.length > 0 ? kept : arriving;
  if (arriving.columns.length > 0 && !equal([columns, rows], [arriving.columns, arriving.rows]))
    warnings.push(`The resource “${label(kept)}” keeps its sample table, and the new one is left out.`);
  return patched(kept, { name: kept.name ?? arriving.name, columns, rows });
}

function join<Item extends Named>(kept: Item, arriving: Item, conflict: (what: string) => void): Item {
  const fields = (first: object, second: object, inAttributes: boolean): object => {
    let result = first as Record<string, unknown>;
    // A computed key defines an own property, also when it is `__proto__`.
    const set = (key: string, value: unknown): void => {
      if (!equal(own(result, key), value)) result = { ...result, [key]: value };
    };
    for (const [key, value] of Object.entries(second) as [string, unknown][]) {
      const old = own(result, key);
      if (old === undefined) set(key, value);
      else if (equal(old, value)) continue;
      else if (!inAttributes && Array.isArray(old)) set(key, [...new Set(old.concat(value))]);
      else if (!inAttributes && key === 'attributes') set(key, fields(old as object, value as object, true));
      else if (!inAttributes && key === 'status') {
        if (value === 'disabled') conflict('becomes disabled');
        set(key, 'disabled');
      } else conflict(`keeps the ${key} ${JSON.stringify(old)}, and ${JSON.stringify(value)} is left out`);
    }
    return result;
  };
  return fields(kept, arriving, false) as Item;
}
