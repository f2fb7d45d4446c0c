import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import type { KeyPair } from '../../engine/evidence/crypto';
import { applyChanges, type Change } from '../../model/changes';
import type { Model } from '../../model/model';
import { asFile } from '../../model/versions';

/** What the list of models shows, kept apart from the models so that listing them is cheap. */
interface Card {
  id: string;
  name: string;
  savedAt: number;
  /** How often the model has been saved. A tab may write only over the save that it last saw. */
  serial: number;
  /** Set while the model is an untouched copy of this example. */
  example?: string;
}

export type NamedKeys = KeyPair & { name: string };

/** They are in the file's format version, so they are applied to it before any migration. */
export interface Changes {
  /** Made since the file was written. Writing a large model whole would freeze the page at every edit. */
  edits: Change[];
  /** From the edited model back to the version that Diff compares with. */
  baseline: Change[];
}

function changesKey(id: string): string {
  return `${id}/changes`;
}

interface Schema extends DBSchema {
  cards: { key: string; value: Card };
  /** Under a model's id, its file as parsed JSON, or as text if it is large. Beside that, under `changesKey`, its `Changes`. */
  files: { key: string; value: unknown };
  /** Signing keys belong to the browser and to no model, so no file or link can carry one. */
  keys: { key: string; value: NamedKeys };
}

let opening: Promise<IDBPDatabase<Schema>> | undefined;

export async function database(): Promise<IDBPDatabase<Schema>> {
  try {
    return await (opening ??= openDB<Schema>('fourfold', 1, {
      upgrade(created) {
        created.createObjectStore('cards', { keyPath: 'id' });
        created.createObjectStore('files');
        created.createObjectStore('keys', { keyPath: 'fingerprint' });
      },
      // Lets a newer Fourfold in another tab upgrade the database.
      blocking(_current, _wanted, event) {
        (event.target as IDBDatabase).close();
        opening = undefined;
      },
      terminated: () => (opening = undefined),
    }));
  } catch (error) {
    opening = undefined;
    throw error;
  }
}

/** The latest first. */
export async function listCards(): Promise<Card[]> {
  return (await (await database()).getAll('cards')).sort((a, b) => b.savedAt - a.savedAt);
}

export interface Stored extends Changes {
  card: Card;
  /** With the edits applied. Text is parsed when this is first read. */
  readonly file: unknown;
  /** A large model's file, without the edits. */
  text?: string;
}

/** Above this many users and roles, a model is stored as text, which the browser copies several times as fast. */
const LARGE = 2000;

export function isLarge({ users, roles }: Model): boolean {
  return users.length + roles.length > LARGE;
}

export async function readStored(id: string): Promise<Stored | undefined> {
  const transaction = (await database()).transaction(['cards', 'files']);
  const files = transaction.objectStore('files');
  const [card, file, changes] = await Promise.all([
    transaction.objectStore('cards').get(id),
    files.get(id),
    files.get(changesKey(id)),
  ]);
  const { edits = [], baseline = [] } = (changes ?? {}) as Partial<Changes>;
  const text = typeof file === 'string' ? file : undefined;
  let edited: unknown;
  return (
    card && {
      card,
      text,
      edits,
      baseline,
      get file() {
        return (edited ??= applyChanges(text === undefined ? file : JSON.parse(text), edits));
      },
    }
  );
}

/**
 * Saves over the save numbered `seen`, or as new if that is 0. With no edits, the model is written whole.
 * Returns false if storage holds anything else.
 */
export async function writeStored(
  id: string,
  model: Model,
  changes: Changes,
  seen: number,
  example?: string,
): Promise<boolean> {
  const transaction = (await database()).transaction(['cards', 'files'], 'readwrite');
  const write = async (): Promise<boolean> => {
    const cards = transaction.objectStore('cards');
    if (((await cards.get(id))?.serial ?? 0) !== seen) return false;
    // The model goes first: if that throws, the card must not move on without it.
    if (changes.edits.length === 0)
      await transaction
        .objectStore('files')
        .put(isLarge(model) ? JSON.stringify(asFile(model)) : asFile(model), id);
    await transaction.objectStore('files').put(changes, changesKey(id));
    await cards.put({ id, name: model.name, savedAt: Date.now(), serial: seen + 1, example });
    return true;
  };
  return (await Promise.all([write(), transaction.done]))[0];
}

export async function deleteStored(id: string): Promise<void> {
  const transaction = (await database()).transaction(['cards', 'files'], 'readwrite');
  await Promise.all([
    transaction.objectStore('cards').delete(id),
    transaction.objectStore('files').delete(id),
    transaction.objectStore('files').delete(changesKey(id)),
    transaction.done,
  ]);
}
