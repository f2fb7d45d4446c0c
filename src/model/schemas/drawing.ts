import * as z from 'zod';
import { dictionary } from './parts';

export const point = z.tuple([z.number(), z.number()]);
const size = z.tuple([z.number().positive(), z.number().positive()]);

const nodeLook = z.strictObject({
  shape: z.enum([
    'helper',
    'task',
    'start',
    'event',
    'end',
    'exclusive',
    'parallel',
    'inclusive',
    'complex',
    'event-based',
  ]),
  size: size.optional(),
  icon: z
    .enum([
      'user',
      'manual',
      'service',
      'script',
      'rule',
      'send',
      'subprocess',
      'message',
      'timer',
      'signal',
      'conditional',
      'error',
      'escalation',
      'cancel',
      'compensate',
      'link',
      'terminate',
    ])
    .optional(),
  dashed: z.boolean().optional(),
  label: z
    .union([point, z.literal(false)])
    .optional()
    .describe('Where its name stands, from its centre. False hides the name.'),
});

const arcLook = z.strictObject({
  line: z
    .enum(['message', 'hidden'])
    .optional()
    .describe('A hidden arc shows while one of its ends is selected.'),
  path: z
    .array(point)
    .min(2)
    .optional()
    .describe('Its bends, between the centres that its ends had when it was drawn.'),
  loose: z.boolean().optional().describe('It stops at its last bend, on the node that its place feeds.'),
});

const backdrop = z.strictObject({
  kind: z.enum(['pool', 'lane', 'group', 'note']),
  name: z.string().optional(),
  centre: point,
  size,
  upright: z.boolean().optional().describe('A pool or lane that runs from top to bottom.'),
});

export const drawing = z
  .strictObject({
    nodes: dictionary(nodeLook),
    arcs: dictionary(arcLook),
    backdrops: z.array(backdrop).default(() => []),
    lines: z
      .array(z.array(point).min(2))
      .default(() => [])
      .describe('Messages to and from the outside.'),
  })
  .describe('The looks of an imported diagram. They have no effect on any answer.');

export type Drawing = z.output<typeof drawing>;
export type NodeLook = Drawing['nodes'][string];
export type ArcLook = Drawing['arcs'][string];
export type Backdrop = Drawing['backdrops'][number];
