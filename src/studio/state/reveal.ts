import { nodeKey } from '../../model/links';
import type { Kind, PartRef, Ref } from '../../model/model';
import { go, type Location } from './location';
import { perDocument } from './per-document';

/** Whether a click on a workflow's canvas selects, fires as a user, or fires in the bare net. */
export const useWorkflowMode = perDocument<{ mode: 'draw' | 'play' | 'analyse' }>({ mode: 'draw' });

const HOMES: Record<Exclude<Kind, 'workflow'>, Pick<Location, 'view' | 'tab'>> = {
  user: { view: 'organisation', tab: '' },
  position: { view: 'organisation', tab: '' },
  role: { view: 'organisation', tab: '' },
  operation: { view: 'organisation', tab: '' },
  group: { view: 'policy', tab: '2' },
  entry: { view: 'policy', tab: '2' },
  delegation: { view: 'policy', tab: '3' },
  exclusion: { view: 'policy', tab: '3' },
  rule: { view: 'policy', tab: '3' },
  threat: { view: 'attacks', tab: '' },
  regulation: { view: 'policy', tab: '4' },
  resource: { view: 'policy', tab: 'profiles/resources' },
  filter: { view: 'policy', tab: 'profiles/filters' },
  validator: { view: 'policy', tab: 'profiles/validators' },
  grant: { view: 'policy', tab: 'profiles/grants' },
  expectation: { view: 'decide', tab: '' },
};

/** Goes to where something is edited, and selects it. */
export function reveal(target: Ref | PartRef): void {
  const selection = [nodeKey(target)];
  if ('workflow' in target || target.kind === 'workflow') {
    useWorkflowMode.setState({ mode: 'draw' });
    go(
      'workflow' in target
        ? { view: 'workflows', tab: target.workflow, selection }
        : { view: 'workflows', tab: target.id, selection: [] },
    );
  } else go({ ...HOMES[target.kind], selection });
}
