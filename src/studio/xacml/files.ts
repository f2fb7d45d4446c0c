import { ask } from '../asking/client';
import { download, fileStem } from '../storage/download';

export async function downloadXacml(): Promise<void> {
  download(`${fileStem()}.xacml.xml`, await ask('xacmlFile', undefined), 'application/xml');
}
