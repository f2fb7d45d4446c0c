import { ArrowRight, Plus, RotateCcw, Scale } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Decision } from '../../engine/decision/decide';
import { LAYERS, type Depth } from '../../model/layers';
import { byId } from '../../model/lookup';
import { useAnswer } from '../asking/answers';
import { EvidenceButton } from '../evidence/EvidenceButton';
import { useModel } from '../state/document';
import { destination, go, setDepth, useDepth } from '../state/location';
import { Button } from '../ui/Button';
import { EmptyState, Note, Section, ToneIcon, ViewFrame } from '../ui/layout';
import { PickField } from '../ui/Picker';
import { ActorFields, ClockField, DataFields } from '../ui/request-fields';
import { Segmented } from '../ui/Segmented';
import { Expectations } from './Expectations';
import { Gates } from './Gates';
import { PathPicture } from '../organisation/PathPicture';
import { changeRequest, useRequest } from './request';

export function DecideView(): ReactElement {
  const composed = useRequest();
  if (composed) return <Decider {...composed} />;
  return (
    <ViewFrame>
      <EmptyState
        icon={Scale}
        title="Nothing to decide yet"
        action={
          <Button icon={ArrowRight} look="primary" onClick={() => go(destination('organisation'))}>
            Draw the organisation
          </Button>
        }
      >
        A request is a user asking to do an operation. Add at least one of each. Who may see which rows and
        columns is under Policy, Profiles.
      </EmptyState>
    </ViewFrame>
  );
}

function Decider({ request, fields, data }: NonNullable<ReturnType<typeof useRequest>>): ReactElement {
  const [{ operations }, depth] = [useModel(), useDepth()];
  const [replays, setReplays] = useState(0);
  const { value: decisions, stale, error } = useAnswer('decisionAtEachDepth', request);
  const decision = decisions?.[depth];
  const { user, operation, credentials } = request;
  // Once touched, the request no longer follows the model's first expectation.
  const change: typeof changeRequest = (patch) => changeRequest({ user, operation, ...patch });

  const missing = [
    ...new Set(
      decision?.trace.flatMap(({ checks }) => checks.flatMap(({ failure }) => failure?.missing ?? [])),
    ),
  ].filter((name) => !byId(fields, name) && !Object.hasOwn(data, name));

  const inspector = (
    <>
      <Section title="Request">
        <ActorFields user={user} credentials={credentials} onChange={change} />
        <PickField
          label="Operation"
          options={operations}
          value={operation}
          onPick={(id) => change({ operation: id })}
        />
        <ClockField />
        <DataFields fields={fields} draft={data} onChange={(next) => change({ data: next })} />
        {missing.map((name) => (
          <Button key={name} icon={Plus} onClick={() => change({ data: { ...data, [name]: null } })}>
            Give a value for {name}
          </Button>
        ))}
        {decision?.decision === 'permit' && depth === 4 && <EvidenceButton deed={{ request }} />}
      </Section>
      <Expectations request={request} verdict={stale ? undefined : decision?.decision} />
    </>
  );
  return (
    <ViewFrame inspector={inspector}>
      {error && <Note tone="bad">{error}</Note>}
      {decisions && decision && (
        <div className="decision" aria-busy={stale}>
          <div className="verdict">
            <Note tone={decision.decision === 'permit' ? 'good' : 'bad'}>{decision.reason}</Note>
            <Button icon={RotateCcw} label="Send the token again" onClick={() => setReplays(replays + 1)} />
          </div>
          <Gates
            decision={decision}
            journey={`${replays} ${depth} ${decision.decision} ${decision.layer} ${user} ${operation}`}
          />
          <Depths decisions={decisions} depth={depth} />
          <PathPicture
            path={decision.path}
            delegations={decision.delegations}
            user={user}
            operation={operation}
            permitted={decision.decision === 'permit'}
          />
        </div>
      )}
    </ViewFrame>
  );
}

function Depths({ decisions, depth }: { decisions: Record<Depth, Decision>; depth: Depth }): ReactElement {
  const options = LAYERS.map((each) => {
    const { decision, layer, executionType } = decisions[each];
    const permit = executionType === 'delegated' ? 'Permitted, delegated' : 'Permitted';
    return {
      value: each,
      content: (
        <>
          <span className="hint">Depth {each}</span>
          <ToneIcon tone={decision === 'permit' ? 'good' : 'bad'} />
          <b>{decision === 'permit' ? permit : `Denied at layer ${layer}`}</b>
        </>
      ),
    };
  });
  return (
    <Segmented
      className="choice-cards depths"
      label="The same request at each depth"
      value={depth}
      options={options}
      onChange={setDepth}
    />
  );
}
