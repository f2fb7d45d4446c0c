import { unusable, type AttachedPolicy, type Attachment } from '../../engine/decision/attached';
import { attachmentFor } from '../../engine/xacml/attachment';
import { InputError } from '../../model/input-error';
import { readPolicies } from './read-policy';

export function readAttached({ files: [root, ...others], notApplicable }: AttachedPolicy): Attachment {
  try {
    return root ? attachmentFor(readPolicies(root, others), notApplicable) : unusable('it has no file');
  } catch (error) {
    if (error instanceof InputError) return unusable(error.message);
    throw error;
  }
}
