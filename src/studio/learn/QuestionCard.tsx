import { useEffect, useMemo, useRef, type ReactElement } from 'react';
import { describeStepEdit } from '../../model/edits/lessons';
import { choicesFor, subjectOf } from '../../model/lessons';
import type { LessonStep } from '../../model/model';
import { useModel } from '../state/document';
import { useShortcuts } from '../ui/actions';
import { factsOf } from './describe-scene';
import { predict } from './playing';
import { Situation } from './Situation';

const LETTERS = 'ABCDEFG';

/** Stands in for the step's view, which would show the answer, until the learner has predicted it. */
export function QuestionCard({ step }: { step: LessonStep }): ReactElement {
  const [model, { scene }] = [useModel(), step];
  const subject = useMemo(() => subjectOf(scene)!, [scene]);
  const choices = choicesFor(subject, scene.depth);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  useShortcuts(
    choices.map(([id, text], index) => ({
      label: `Predict: ${text}`,
      keys: [LETTERS[index]!],
      run: () => predict(step, id),
    })),
  );
  const changes = step.edits.map((each) => ['Change', describeStepEdit(model, each)]);
  return (
    <section className="question" aria-label="Question" data-lesson-keys>
      <h2 ref={heading} tabIndex={-1}>
        {step.question}
      </h2>
      <div className="predictions" role="group" aria-label="Your prediction">
        {choices.map(([id, text], index) => (
          <button key={id} type="button" aria-keyshortcuts={LETTERS[index]} onClick={() => predict(step, id)}>
            <kbd aria-hidden>{LETTERS[index]}</kbd>
            {text}
          </button>
        ))}
      </div>
      <div className="situation">
        <dl tabIndex={0} aria-label="The situation">
          {[...changes, ...factsOf(model, scene, subject)].map(([name, text], index) => (
            <div key={index}>
              <dt>{name}</dt>
              <dd>{text}</dd>
            </div>
          ))}
        </dl>
        <div className="stage">
          <Situation scene={scene} subject={subject} />
        </div>
      </div>
    </section>
  );
}
