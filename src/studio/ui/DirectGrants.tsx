import type { ReactNode } from 'react';
import { directGrants } from '../../model/access-list';
import { counted } from '../../model/words';
import { useModel } from '../state/document';
import { go } from '../state/location';
import { Note } from './layout';

/** For a view of paths alone, which would otherwise pass for all the access that there is. */
export function DirectGrants(): ReactNode {
  const count = directGrants(useModel().accessList);
  return (
    count > 0 && (
      <Note tone="info">
        The access list has {counted(count, 'grant')} that no path shows.{' '}
        <button
          type="button"
          className="link"
          onClick={() => go({ view: 'matrices', tab: 'effective', selection: [] })}
        >
          See effective access
        </button>
      </Note>
    )
  );
}
