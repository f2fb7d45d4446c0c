import type { NodeKind } from '../../model/links';
import { headerWord } from './table';

export type Column = NodeKind | 'inherits';

const SYNONYMS: Record<Column, string[]> = {
  user: ['user', 'username', 'employee', 'person', 'people', 'account', 'login', 'member'],
  position: ['position', 'job', 'jobtitle', 'post'],
  role: ['role'],
  operation: ['operation', 'permission', 'privilege', 'entitlement', 'action', 'right'],
  // "Parent" is left out on purpose: in an org chart the parent inherits from the child, in a role list the reverse.
  inherits: ['inherit', 'inheritsfrom', 'inherited', 'inheritedrole', 'inheritedposition', 'include'],
};

const COLUMNS = new Map(
  Object.entries(SYNONYMS).flatMap(([column, words]) =>
    words.flatMap((word) =>
      ['', 's', 'id', 'ids', 'name', 'names'].map((ending) => [word + ending, column as Column] as const),
    ),
  ),
);

/** What a header cell names, whatever its case, number, spacing or punctuation. */
export function columnNamed(cell: string): Column | undefined {
  return COLUMNS.get(headerWord(cell));
}
