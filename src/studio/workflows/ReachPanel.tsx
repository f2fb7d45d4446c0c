import { Play, Search } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { isOutsider } from '../../model/ids';
import { byId, nameIn, nameOf } from '../../model/lookup';
import { counted } from '../../model/words';
import type { AnswerOf } from '../../worker/protocol';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { useDepth } from '../state/location';
import { playMoves } from '../state/run';
import { Button } from '../ui/Button';
import { CheckField } from '../ui/fields';
import { Note, Section } from '../ui/layout';
import { PickField } from '../ui/Picker';
import { Awaited, Unsettled, useBudget } from '../ui/searching';
import type { Player } from './player';

interface Props {
  player: Player;
  place: string | undefined;
  onPlace: (place: string) => void;
}

export function ReachPanel({ player, place, onPlace }: Props): ReactElement {
  const model = useModel();
  const { workflow, actor } = player;
  const [colleagues, setColleagues] = useState(false);
  const [asked, setAsked] = useState(0);
  const who = isOutsider(model, actor.user) ? 'an outsider' : nameOf(model, 'user', actor.user);
  const target = byId(workflow.places, place ?? '')?.id;
  return (
    <Section title={`Can ${model.users.length > 0 ? who : 'a token'} get there?`}>
      <div className="row">
        <PickField
          bare
          label="Place to reach"
          placeholder="Pick a place"
          options={workflow.places}
          value={target}
          onPick={onPlace}
        />
        <Button icon={Search} disabled={target === undefined} onClick={() => setAsked(asked + 1)}>
          Search
        </Button>
      </div>
      {model.users.length > 1 && (
        <CheckField
          label="Colleagues do the tasks on the way"
          checked={colleagues}
          onChange={setColleagues}
        />
      )}
      {asked > 0 && target !== undefined && (
        <ReachAnswer
          key={asked}
          player={player}
          place={target}
          colleagues={colleagues}
          onCancel={() => setAsked(0)}
        />
      )}
    </Section>
  );
}

function ReachAnswer({
  player,
  place,
  colleagues,
  onCancel,
}: {
  player: Player;
  place: string;
  colleagues: boolean;
  onCancel: () => void;
}): ReactElement {
  const { workflow, actor, data } = player;
  const [depth, budget] = [useDepth(), useBudget()];
  const question = { target: { kind: 'place', id: place } as const, ...actor, data, depth, colleagues };
  const answer = useAnswer('actorReach', { workflow: workflow.id, question, budget });
  const { value, stale } = answer;

  // The answer to a click on Search is played. Later ones, which follow edits, wait to be asked.
  const played = useRef(false);
  useEffect(() => {
    if (stale || played.current) return;
    played.current = true;
    if (value?.verdict === 'reachable') playMoves(workflow, data, value.witness);
  }, [stale, value, workflow, data]);

  return (
    <Awaited answer={answer} unit="state" onCancel={onCancel}>
      {(verdict) => <ReachVerdict player={player} value={verdict} />}
    </Awaited>
  );
}

function ReachVerdict({
  player: { workflow, data },
  value,
}: {
  player: Player;
  value: AnswerOf<'actorReach'>;
}): ReactElement {
  const depth = useDepth();
  switch (value.verdict) {
    case 'reachable':
      return (
        <Note tone="warning">
          <p>
            <b>Reachable</b>
            {value.witness.length === 0
              ? ': the place is marked from the start.'
              : ` in ${counted(value.witness.length, 'step')}, and in no fewer.`}
          </p>
          {value.witness.length > 0 && (
            <Button icon={Play} onClick={() => playMoves(workflow, data, value.witness)}>
              Play the run
            </Button>
          )}
        </Note>
      );
    case 'unreachable':
      return (
        <Note tone="good">
          <p>
            <b>Unreachable</b> at depth {depth}, with this time and case data. Every run was searched (
            {counted(value.states, 'state')}).
          </p>
          {value.obstacles.slice(0, 5).map(({ transition, text, layer }) => (
            <p key={transition} className="hint">
              {layer && <b>{nameIn(workflow.transitions, transition)}: </b>}
              {text}
            </p>
          ))}
        </Note>
      );
    case 'unknown':
      return <Unsettled reason={value.reason} />;
  }
}
