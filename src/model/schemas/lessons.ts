import * as z from 'zod';
import { NODE_KINDS } from '../links';
import { VIEWS } from '../views';
import { credentials } from './checks';
import { attributes, collection, condition, depth, id, named, time } from './parts';

const presented = credentials.prefault({ kind: 'valid' });
const at = time.optional().describe('Without it, the time of the scene.');
const index = z.int().min(0);
export const request = z.strictObject({ user: id, operation: id, attributes, credentials: presented });

const action = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('fire'),
    instance: id,
    transition: id,
    user: id,
    passOff: id.optional(),
    credentials: presented,
    at,
  }),
  z.strictObject({ kind: z.literal('perform'), user: id, operation: id, data: attributes, at }),
  z.strictObject({ kind: z.literal('revoke'), delegation: id, at }),
  z.strictObject({ kind: z.literal('administer'), user: id, target: id, rule: id, at }),
  z.strictObject({ kind: z.literal('delegate'), user: id, target: id, role: id, at }),
]);

const run = z.strictObject({
  cases: collection(z.strictObject({ id, workflow: id, data: attributes })),
  actions: z.array(action).default(() => []),
  cursor: index.optional().describe('How many actions have been played. Without it, all.'),
  shown: id.optional().describe('The instance on the canvas. Without it, that of the latest action.'),
  user: id.optional().describe('Who is to move next. Without it, whoever moved last.'),
  panel: z.string().optional(),
});

const viewAs = z.strictObject({
  principal: id,
  outsider: z.boolean().default(false),
  resource: id,
  permission: z.string().default('read'),
  place: z.string().optional(),
  subject: id.optional(),
  step: index.optional().describe('The step of the call sequence, from 0. Without it, the last.'),
  tried: z
    .boolean()
    .default(false)
    .describe('An action is tried: on the row, changing the column to the value.'),
  row: index.optional(),
  column: z.string().optional(),
  value: z.string().optional(),
});

const evidence = z.strictObject({
  name: id.describe('The file name of the document.'),
  text: z.string().describe('The document as it reaches the verifier.'),
  original: z.string().optional().describe('The document as it was signed, if that differs.'),
  otherKey: z.boolean().default(false).describe("The verifier's key is not the signer's."),
  operation: id.optional().describe('What the verifier needs the record to be for.'),
});

const scene = z.strictObject({
  view: z.enum(VIEWS),
  tab: z.string().default(''),
  selection: z.array(z.string()).default(() => []),
  depth: depth.default(4),
  at: time.optional().describe("Without it, the model's asOf, or the present."),
  mode: z.enum(['draw', 'play', 'analyse']).optional().describe("The mode of a workflow's canvas."),
  panel: z.enum(['answer', 'fixes', 'collusion', 'edit']).optional().describe("A threat's inspector."),
  request: request.optional().describe('What Decide decides, or what evidence is signed for.'),
  run: run.optional(),
  staffing: z
    .strictObject({ workflow: id, data: attributes })
    .optional()
    .describe('The case that Staffing asks about.'),
  viewAs: viewAs.optional(),
  evidence: evidence.optional(),
});

const node = z.strictObject({ kind: z.enum(NODE_KINDS), id });

const edit = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('cut'), from: node, to: node }),
  z.strictObject({
    kind: z.literal('link'),
    from: node,
    to: node,
    index: index.optional().describe('Its place among the links of its kind. Without it, the last.'),
  }),
  z.strictObject({ kind: z.literal('status'), user: id, status: z.enum(['active', 'disabled']) }),
  z.strictObject({ kind: z.literal('condition'), regulation: id, condition }),
]);

const step = z.strictObject({
  id,
  caption: z.string(),
  question: z.string().optional().describe('Asked before the scene is shown. The engine gives the answer.'),
  explanation: z.string().optional().describe('Shown once the question is answered.'),
  edits: z
    .array(edit)
    .default(() => [])
    .describe('Changes to the model that hold from this step to the end of the lesson.'),
  scene,
});

export const lesson = z.strictObject({ ...named, summary: z.string().optional(), steps: collection(step) });
