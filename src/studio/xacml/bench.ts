import type { Execution } from '../../engine/decision/request';
import type { RequestValue } from '../../engine/xacml/request';
import type { SourceText } from '../../formats/source';
import { nodeKey } from '../../model/links';
import { ask } from '../asking/client';
import { go } from '../state/location';
import { messageOf, notify } from '../state/notices';
import { perDocument } from '../state/per-document';

/** A value in the form. One that is blank is left out of the request. */
export type DraftValue = RequestValue & { blank?: boolean };

interface Bench {
  /** The policy on trial, unless a regulation is selected. */
  opened?: SourceText[] | 'export';
  error?: string;
  mode: 'model' | 'attributes';
  values?: DraftValue[];
  /** The key of the task that the model's request is for, and what was done before it. */
  task?: string;
  history: Execution[];
}

export const useBench = perDocument<Bench>({ mode: 'model', history: [] });

export function putOnTrial(opened: Bench['opened']): void {
  useBench.setState({ opened, error: undefined });
  go({ selection: [] });
}

export function tryRegulation(id: string): void {
  useBench.setState({ mode: 'model', task: undefined, error: undefined });
  go({ view: 'policy', tab: 'xacml', selection: [nodeKey({ kind: 'regulation', id })] });
}

/** Policies and a request can come together. A file that cannot be read leaves the bench as it was. */
export function openFiles(files: File[], beside?: SourceText[]): void {
  ask('openXacml', { files, beside }).then(
    ({ policies, request, warnings }) => {
      if (policies.length > 0) putOnTrial(policies);
      if (request) useBench.setState({ mode: 'attributes', values: [...request.values], error: undefined });
      if (warnings[0]) notify(warnings[0]);
    },
    (error) => useBench.setState({ error: messageOf(error) }),
  );
}

export async function openSample(): Promise<void> {
  const { default: text } = await import('./sample.xml?raw');
  putOnTrial([{ name: 'spending.xml', text }]);
}
