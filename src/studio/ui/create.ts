import { add, sequence } from '../../model/edits/entities';
import type { Edit } from '../../model/history';
import { IdSource, slug } from '../../model/ids';
import { listOf } from '../../model/lookup';
import { BLANK } from '../../model/model';
import { currentModel, edit } from '../state/document';
import type { Choices } from './Picker';

/** Lets a picker make what is typed into it, and use it, in one undo step. */
export function creatable(kind: keyof typeof BLANK, put: (id: string) => Edit): Choices['other'] {
  return {
    describe: (name) => `New ${kind} “${name}”`,
    pick(name) {
      const id = new IdSource(listOf(currentModel(), kind)).like(slug(name) || kind);
      edit(`Add ${kind}`, sequence([add(kind, { ...BLANK[kind](id), name }), put(id)]));
    },
  };
}
