import { memo } from './memo';
import type { Model } from './model';

/** Then depth 2 stops every attack, and all lawful work with it. */
export function listPermitsNothing({ accessList }: Model): boolean {
  return !accessList.some(({ effect }) => effect === 'permit');
}

export const EMPTY_LIST =
  'The access list permits nothing, so depth 2 denies all work, lawful or not. From depth 3, roles grant it.';

/** How many entries grant something beside the roles, and so lie on no path through the organisation. */
export const directGrants = memo(
  (accessList: Model['accessList']): number =>
    accessList.filter(({ effect, standIn }) => effect === 'permit' && !standIn).length,
);
