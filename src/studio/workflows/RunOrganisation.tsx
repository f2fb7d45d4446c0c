import type { ReactElement } from 'react';
import { PathPicture } from '../organisation/PathPicture';
import { RunCopyContext } from '../state/document';
import { record } from '../state/run';
import { useRunCopy } from '../state/run-copy';
import { DelegationTimeline } from '../ui/DelegationTimeline';
import type { Player } from './player';

/** The people whom the run has changed, and the path of the latest step. */
export function RunOrganisation({ player: { answer } }: { player: Player }): ReactElement {
  const step = answer.value?.steps[answer.value.cursor - 1];
  return (
    <RunCopyContext value={useRunCopy()}>
      <PathPicture path={step?.decision?.path} delegations={step?.decision?.delegations} />
    </RunCopyContext>
  );
}

export function RunDelegations({ player: { actor, answer } }: { player: Player }): ReactElement {
  const at = Math.max(actor.at, answer.value?.now ?? -Infinity);
  return (
    <RunCopyContext value={useRunCopy()}>
      <DelegationTimeline at={at} onRevoke={(delegation) => record({ kind: 'revoke', delegation, at })} />
    </RunCopyContext>
  );
}
