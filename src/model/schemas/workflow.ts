import * as z from 'zod';
import { LIMITS } from '../limits';
import { drawing, point } from './drawing';
import { collection, condition, dictionary, id, ids, named, tokens, value } from './parts';

const field = z.strictObject({
  ...named,
  type: z.enum(['number', 'text', 'choice', 'yes-no', 'time', 'user', 'position', 'role']),
  options: ids,
  sample: value.optional().describe('What the studio fills in for a new run. Never used as a default.'),
});

const place = z.strictObject({
  ...named,
  tokens: tokens.min(0).default(0),
  end: z
    .boolean()
    .optional()
    .describe('A case is complete once all its tokens are in such places, as in BPMN.'),
});

const fixedOrField = [
  z.strictObject({ from: z.literal('model'), id }),
  z.strictObject({ from: z.literal('field'), id }),
] as const;
const affected = z.discriminatedUnion('from', [
  z.strictObject({ from: z.literal('actor') }),
  ...fixedOrField,
]);
const assignment = {
  user: affected,
  what: z.enum(['position', 'role']),
  target: z.discriminatedUnion('from', fixedOrField),
  until: z
    .discriminatedUnion('from', [
      z.strictObject({ from: z.literal('firing'), minutes: z.int().min(1).max(LIMITS.minutes) }),
      z.strictObject({ from: z.literal('field'), id }),
    ])
    .optional()
    .describe('Without it, the change is for good.'),
};

const effect = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('give'), ...assignment }),
  z.strictObject({ kind: z.literal('take'), ...assignment }),
  z.strictObject({ kind: z.literal('disable'), user: affected }),
]);

const transition = z.strictObject({
  ...named,
  operation: id.optional().describe('Makes the transition a task.'),
  guard: condition.optional(),
  action: z.string().optional().describe('The word for it in the execution list. Without it, the operation.'),
  effects: z.array(effect).optional().describe('Applied in order, all or none, when it fires.'),
  silent: z.boolean().optional().describe('It only routes tokens, as a gateway or an event does.'),
  unsupported: z
    .string()
    .optional()
    .describe('Why it only approximates what was imported. A verdict that depends on it is unknown.'),
});

const arc = z.strictObject({
  id,
  place: id,
  transition: id,
  kind: z.enum(['input', 'output', 'inhibitor', 'reset']),
  weight: tokens.min(1).default(1),
});

const constraint = z.discriminatedUnion('kind', [
  z.strictObject({ ...named, kind: z.literal('separation'), tasks: ids }),
  z.strictObject({ ...named, kind: z.literal('binding'), tasks: ids }),
  z.strictObject({ ...named, kind: z.literal('at-most'), tasks: ids, users: z.int().min(1) }),
  z.strictObject({ ...named, kind: z.literal('one-team'), tasks: ids, teams: z.array(z.array(id)) }),
]);

export const workflow = z
  .strictObject({
    ...named,
    resource: id.optional().describe('The field that names the resource in the execution list.'),
    fields: collection(field),
    places: collection(place),
    transitions: collection(transition),
    arcs: collection(arc),
    constraints: collection(constraint),
    finalMarkings: z
      .array(z.array(z.strictObject({ place: id, tokens: tokens.min(1) })))
      .optional()
      .describe('The markings in which a case is complete. They overrule end places.'),
    drawing: drawing.optional(),
  })
  .superRefine(({ places, transitions }, context) => {
    const placeIds = new Set(places.map((each) => each.id));
    transitions.forEach((each, index) => {
      if (!placeIds.has(each.id)) return;
      const message = `the id “${each.id}” names both a place and a transition`;
      context.addIssue({ code: 'custom', path: ['transitions', index, 'id'], message });
    });
  });

export const layout = z.strictObject({
  organisation: dictionary(z.number()).describe('How far down its column a node stands, by "kind:id".'),
  workflows: dictionary(dictionary(point).unwrap()).describe('The centre of each node, by workflow and id.'),
});
