import { nameOf } from '../../model/lookup';
import type { Model } from '../../model/model';
import type { Source } from './profile';

/** How a principal came to a subject. */
export function describeSource(model: Model, source: Source): string {
  switch (source.kind) {
    case 'own':
      return 'own role';
    case 'delegated':
      return `delegated by ${nameOf(model, 'user', source.from)}`;
    case 'granted':
      return `granted by ${nameOf(model, 'user', source.from)}, as ${nameOf(model, 'role', source.role)}`;
    case 'unenforced':
      return 'roles are not enforced';
    case 'outside':
      return 'outside policy';
  }
}
