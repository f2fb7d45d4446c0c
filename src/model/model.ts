import type * as z from 'zod';
import type { modelSchema } from './schema';

/** The document. It is never changed in place: an edit returns a new model that shares what it left alone. */
export type Model = z.output<typeof modelSchema>;

/** A model as a file may write it, with defaults left out. */
export type ModelInput = z.input<typeof modelSchema>;

export type User = Model['users'][number];
export type Group = Model['groups'][number];
export type Position = Model['positions'][number];
export type Role = Model['roles'][number];
export type Operation = Model['operations'][number];
export type SystemAccess = Model['systemAccess'];
export type AccessEntry = Model['accessList'][number];
export type Delegation = Model['delegations'][number];
export type Exclusion = Model['exclusions'][number];
export type AdminRule = Model['adminRules'][number];
export type Threat = Model['threats'][number];
export type Regulation = Model['regulations'][number];
export type ExecutionType = Regulation['scope']['executionTypes'][number];
export type Resource = Model['resources'][number];
export type Cell = Resource['rows'][number][number];
export type AccessFilter = Model['filters'][number];
export type AccessValidator = Model['validators'][number];
export type ViewGrant = Model['grants'][number];
export type Principals = ViewGrant['to'];
export type Workflow = Model['workflows'][number];
export type Field = Workflow['fields'][number];
export type Place = Workflow['places'][number];
export type Transition = Workflow['transitions'][number];
export type Effect = NonNullable<Transition['effects']>[number];
export type Arc = Workflow['arcs'][number];
export type Constraint = Workflow['constraints'][number];
export type Expectation = Model['expectations'][number];
export type Lesson = Model['lessons'][number];
export type LessonStep = Lesson['steps'][number];
export type StepEdit = LessonStep['edits'][number];
export type Scene = LessonStep['scene'];
export type Credentials = Expectation['credentials'];
export type Attributes = User['attributes'];
export type AttributeValue = Attributes[string];
export type Point = Model['layout']['workflows'][string][string];

export interface Named {
  id: string;
  name?: string;
}

/** The model's list for each kind of thing. Ids are unique within a list. */
export const COLLECTIONS = {
  user: 'users',
  group: 'groups',
  position: 'positions',
  role: 'roles',
  operation: 'operations',
  entry: 'accessList',
  delegation: 'delegations',
  exclusion: 'exclusions',
  rule: 'adminRules',
  regulation: 'regulations',
  resource: 'resources',
  filter: 'filters',
  validator: 'validators',
  grant: 'grants',
  workflow: 'workflows',
  expectation: 'expectations',
  threat: 'threats',
} as const;

export type Kind = keyof typeof COLLECTIONS;
export type Entity<K extends Kind> = Model[(typeof COLLECTIONS)[K]][number];

/** A workflow's list for each kind of part. */
export const PARTS = {
  field: 'fields',
  place: 'places',
  transition: 'transitions',
  arc: 'arcs',
  constraint: 'constraints',
} as const;

export type PartKind = keyof typeof PARTS;
export type Part<K extends PartKind> = Workflow[(typeof PARTS)[K]][number];

export interface Ref<K extends string = Kind> {
  kind: K;
  id: string;
}

export interface PartRef extends Ref<PartKind> {
  workflow: string;
}

export function emptyModel(name = 'Untitled model'): Model {
  return {
    name,
    users: [],
    groups: [],
    positions: [],
    roles: [],
    operations: [],
    systemAccess: { mechanism: 'login' },
    accessList: [],
    delegations: [],
    exclusions: [],
    adminRules: [],
    regulations: [],
    resources: [],
    filters: [],
    validators: [],
    grants: [],
    workflows: [],
    expectations: [],
    threats: [],
    lessons: [],
    layout: { organisation: {}, workflows: {} },
  };
}

/** A new entity with nothing but its id, for the kinds that need no more. */
export const BLANK = {
  user: (id: string): User => ({
    id,
    status: 'active',
    positions: [],
    roles: [],
    groups: [],
    attributes: {},
  }),
  group: (id: string): Group => ({ id }),
  position: (id: string): Position => ({ id, inherits: [], roles: [] }),
  role: (id: string): Role => ({ id, inherits: [], operations: [] }),
  operation: (id: string): Operation => ({ id, passesAs: [] }),
  resource: (id: string): Resource => ({ id, columns: [], rows: [] }),
  workflow: (id: string): Workflow => ({
    id,
    fields: [],
    places: [],
    transitions: [],
    arcs: [],
    constraints: [],
  }),
};
