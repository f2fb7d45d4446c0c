import { useEffect, type ReactElement } from 'react';
import { choicesFor, subjectOf, timeOf } from '../../model/lessons';
import type { LessonStep } from '../../model/model';
import { capitalised } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { useGlanceBudget } from '../attacks/verdicts';
import { useClock } from '../state/clock';
import { useModel } from '../state/document';
import { ToneIcon } from '../ui/layout';
import type { Prediction } from './progress';
import { changeSession, sessionHere } from './session';

interface Props {
  step: LessonStep;
  prediction: Prediction;
  /** The step's own explanation was written for another model, and is left out. */
  changed: boolean;
}

/** The learner's prediction beside the engine's answer, which is asked for anew after every edit. */
export function Outcome({ step, prediction, changed }: Props): ReactElement {
  const [model, clock, budget] = [useModel(), useClock(), useGlanceBudget()];
  const { value, stale, error } = useAnswer('stepAnswer', {
    step,
    at: timeOf(model, step.scene) ?? clock,
    budget,
  });
  const answer = stale ? undefined : value;
  const right = answer?.choice && prediction.choice ? answer.choice === prediction.choice : undefined;
  useEffect(() => {
    // The score is of the moment of predicting, and a later edit does not move it.
    if (right === undefined || prediction.right !== undefined) return;
    const predictions = sessionHere()?.predictions ?? [];
    changeSession({
      predictions: predictions.map((each) => (each === prediction ? { ...each, right } : each)),
    });
  }, [right, prediction]);

  if (error) return <p>{error}</p>;
  if (!answer) return <p className="aside">Asking the engine…</p>;
  const choices = new Map(choicesFor(subjectOf(step.scene)!, step.scene.depth));
  const verdict = choices.get(answer.choice ?? '') ?? 'No verdict';
  const tone = right === undefined ? 'info' : right ? 'good' : 'warning';
  const explanation = changed || !answer.choice ? undefined : step.explanation;
  return (
    <>
      <p>
        <b className={`outcome-word ${tone}`}>
          <ToneIcon tone={tone} />
          {right === true && 'Right: '}
          {right === false && `You said “${choices.get(prediction.choice!)}”. The answer: `}
          {verdict}.
        </b>{' '}
        {explanation ?? capitalised(answer.reason.replace(`${verdict}: `, ''))}
      </p>
      {explanation && (
        <p className="aside engine" title={answer.reason}>
          The engine: {answer.reason}
        </p>
      )}
    </>
  );
}
