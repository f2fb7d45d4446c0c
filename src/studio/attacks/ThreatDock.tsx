import { Paintbrush } from 'lucide-react';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { byId } from '../../model/lookup';
import type { Threat, Workflow } from '../../model/model';
import { describeAttackers, describeGoal } from '../../model/threats';
import { initialTokens } from '../../model/workflow-ends';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { useDepth } from '../state/location';
import { Button } from '../ui/Button';
import { PickField } from '../ui/Picker';
import { NetPicture, type Mark } from './NetPicture';
import { useGlanceBudget, useVerdict } from './verdicts';
import { WitnessPlayer } from './WitnessPlayer';

export function useArena(threat: string): Workflow | undefined {
  return byId(useModel().workflows, useAnswer('arena', threat).value ?? '');
}

/** The selected cell as a picture: the attack if there is one, else how far the attackers get. */
export function ThreatDock({ threat }: { threat: Threat }): ReactElement | null {
  const model = useModel();
  const { value } = useVerdict(threat.id, useDepth());
  const [shading, setShading] = useState(false);
  const arena = useArena(threat.id);
  if (value?.verdict !== 'reachable')
    return arena ? <Shaded threat={threat} arena={arena} stopped={value?.verdict === 'unreachable'} /> : null;

  const toggle = arena && (
    <Button icon={Paintbrush} look="quiet" aria-pressed={shading} onClick={() => setShading(!shading)}>
      Shade their reach
    </Button>
  );
  if (shading && arena) return <Shaded threat={threat} arena={arena} tools={toggle} />;
  return (
    <WitnessPlayer
      witness={value.witness}
      claim={`${describeAttackers(model, threat)} can ${describeGoal(model, threat)}`}
      tools={toggle}
    />
  );
}

const EXPOSED: Mark = { className: 'exposed', state: 'attackers can fire it' };
const PASSED_OFF: Mark = {
  className: 'exposed',
  state: 'attackers can fire it by passing a result off',
  tag: 'By passing off',
};

function Shaded({
  threat,
  arena,
  stopped,
  tools,
}: {
  threat: Threat;
  arena: Workflow;
  stopped?: boolean;
  tools?: ReactNode;
}): ReactElement {
  const [{ workflows }, depth, budget] = [useModel(), useDepth(), useGlanceBudget()];
  const [picked, setPicked] = useState('');
  const workflow = byId(workflows, picked) ?? arena;
  const { value, stale } = useAnswer('attackersReach', {
    threat: threat.id,
    workflow: workflow.id,
    depth,
    budget,
  });
  const reach = stale ? undefined : value;
  const marks = useMemo(() => {
    if (!reach) return undefined;
    const beyond = {
      className: 'beyond',
      state: reach.complete ? 'out of reach' : 'not seen to be in reach',
    };
    return new Map<string, Mark>([
      ...workflow.transitions.map(
        ({ id }) =>
          [
            `transition:${id}`,
            reach.plainly.has(id) ? EXPOSED : reach.transitions.has(id) ? PASSED_OFF : beyond,
          ] as const,
      ),
      ...workflow.places
        .filter(({ id }) => initialTokens(workflow).get(id) === 0 && !reach.places.has(id))
        .map(({ id }) => [`place:${id}`, beyond] as const),
    ]);
  }, [workflow, reach]);
  return (
    <section className="dock attack-dock" aria-label="What the attackers can reach" aria-busy={stale}>
      <div className="transport">
        {workflows.length > 1 && (
          <div className="workflow-pick">
            <PickField bare label="Workflow" options={workflows} value={workflow.id} onPick={setPicked} />
          </div>
        )}
        <span className="swatch exposed">Attackers can do it{stopped && ', short of the goal'}</span>
        <span className="swatch beyond">
          {reach?.complete === false ? 'No way was found' : 'Out of their reach'}
        </span>
        <span className="spacer" />
        {tools}
      </div>
      <div className="pictures">
        <NetPicture workflow={workflow} marks={marks} />
      </div>
    </section>
  );
}
