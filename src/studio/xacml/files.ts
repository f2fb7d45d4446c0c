import { slug } from '../../model/ids';
import { ask } from '../asking/client';
import { currentModel } from '../state/document';
import { download } from '../storage/download';

export async function downloadXacml(): Promise<void> {
  download(
    `${slug(currentModel().name) || 'model'}.xacml.xml`,
    await ask('xacmlFile', undefined),
    'application/xml',
  );
}
