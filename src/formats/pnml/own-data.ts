import * as z from 'zod';
import { label } from '../../model/lookup';
import type { Named } from '../../model/model';

export const TOOL = 'Fourfold';

/**
 * What Fourfold keeps in the <toolspecific> of a net, place, transition or arc: the fields of the model that PNML has
 * no label for, as JSON. What PNML can say is never repeated here, so another tool's changes to it count.
 */
export const partData = z.looseObject({
  /** Only if XML does not allow the id, or the name would not come back from its label as it was. */
  id: z.string().min(1).optional(),
  name: z.string().optional(),
});

export const netData = partData.extend({
  /** The rest of the model, as a model file. The first net has it. */
  model: z.looseObject({ layout: z.looseObject({}).optional() }).optional(),
  /** PNML needs a net, and the model has no workflow. */
  placeholder: z.boolean().optional(),
  /** To tell what another tool has deleted, or stripped of its data. */
  saved: z.object({ nodes: z.array(z.string()), withData: z.array(z.string()) }).optional(),
  /** The model leaves its first token unsaid, which other tools would not understand. */
  implied: z.boolean().optional(),
  /** Added to each position, since many editors cannot show a negative one. */
  shift: z.tuple([z.number(), z.number()]).optional(),
  /** Arcs that lack an end, which PNML does not allow, each with its place in the list. */
  strays: z.array(z.tuple([z.int(), z.looseObject({})])).optional(),
});

export type PartData = z.output<typeof partData>;
export type NetData = z.output<typeof netData>;

/** The text of the <name> label. It has only characters that XML can hold, and that no reader trims. */
export function shownName(item: Named): string {
  return label(item)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .trim();
}
