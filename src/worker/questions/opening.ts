import purchase from '../../examples/purchase.json';
import { modelFromJson } from '../../formats/model-file/read';
import { applyChanges, equal, type Change } from '../../model/changes';
import type { Model } from '../../model/model';
import { asFile } from '../../model/versions';
import { offer, type Offer } from '../offers';

/** A first visit opens `purchase`, and does not wait for the others. */
export async function openExample(_: Model, id: string): Promise<Model> {
  return id === 'purchase' ? modelFromJson(purchase) : (await import('../../examples/examples')).example(id);
}

/** Checks what the browser has stored, and migrates it as a file would be. */
export function openStored(_: Model, stored: unknown): Model {
  return modelFromJson(stored);
}

/** The same for a large model, which is stored as text. The model is left out if it is just what the text says. */
export function openStoredText(
  _: Model,
  { text, edits }: { text: string; edits: Change[] },
): { model?: Model; offer: Offer } {
  const file = applyChanges<unknown>(JSON.parse(text), edits);
  const model = modelFromJson(file);
  return { model: equal(asFile(model), file) ? undefined : model, offer: offer(model)[0]! };
}
