import {
  ChevronLeft,
  ChevronRight,
  Eye,
  GraduationCap,
  History,
  PanelRight,
  Presentation,
  RotateCcw,
  Undo2,
  X,
} from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { describeStepEdit } from '../../model/edits/lessons';
import { stepFault } from '../../model/lessons';
import { label } from '../../model/lookup';
import type { Lesson, LessonStep } from '../../model/model';
import { useModel } from '../state/document';
import { useLocation, type View } from '../state/location';
import { complain } from '../state/notices';
import { useShortcuts, type Action } from '../ui/actions';
import { ActionButton, Button } from '../ui/Button';
import { ToneIcon } from '../ui/layout';
import { useBundledLessons } from './catalogue';
import { useLessonKeys } from './keys';
import { useHasChanged } from './origin';
import { Outcome } from './Outcome';
import {
  asks,
  awaitsPrediction,
  goToStep,
  leaveForLearn,
  predict,
  restoreModel,
  resume,
  startLesson,
} from './playing';
import { describeScore } from './progress';
import { QuestionCard } from './QuestionCard';
import { changeSession, type Session } from './session';
import { goToScene, isAt } from './show-scene';

/** Above this many steps, their marks would not fit. */
const MOST_MARKS = 24;

/** In these views the canvas is the lesson, and on a projector its tools make way for it. */
const DRAWN: readonly View[] = ['organisation', 'workflows'];

interface Props {
  session: Session;
  lesson: Lesson;
  index: number;
  step: LessonStep;
  /** The view. */
  children: ReactNode;
}

function useSequel({ example, lesson, presenting }: Session): Action | undefined {
  const [bundled = [], { lessons }] = [useBundledLessons(), useModel()];
  const all = example ? bundled : lessons.map((each) => ({ lesson: each, example }));
  const place = all.findIndex((each) => each.example === example && each.lesson.id === lesson);
  const sequel = all.slice(place + 1).find((each) => each.lesson.steps.length > 0);
  return (
    sequel && {
      label: `Next lesson: ${label(sequel.lesson)}`,
      icon: ChevronRight,
      run: () =>
        void startLesson({ lesson: sequel.lesson.id, example: sequel.example, presenting }).catch(complain),
    }
  );
}

/** The lesson bar, and under it the view, or what stands in for it. */
export function Player({ session, lesson, index, step, children }: Props): ReactElement {
  const [model, location, changed, sequel] = [useModel(), useLocation(), useHasChanged(), useSequel(session)];
  const { presenting, predictions, finished } = session;
  const [fault, waiting] = [stepFault(model, step), awaitsPrediction(model, session, step)];
  const prediction = asks(model, step) ? predictions.find((each) => each.step === step.id) : undefined;
  const [inView, onPath] = [location.view === step.scene.view, isAt(step.scene, location)];
  const isLast = index === lesson.steps.length - 1;
  const [editing, setEditing] = useState(false);
  useEffect(resume, []);

  const leave = (): void => void leaveForLearn().catch(complain);
  const onward = (): void => {
    if (finished) (sequel?.run ?? leave)();
    else if (waiting) predict(step);
    else if (!isLast) goToStep(index + 1);
    else {
      goToScene(step.scene);
      changeSession({ finished: true });
    }
  };
  const actions = {
    previous: {
      label: 'Previous step',
      icon: ChevronLeft,
      keys: presenting ? ['ArrowLeft', 'PageUp'] : undefined,
      disabled: index === 0 && !finished,
      run: () => goToStep(finished ? index : index - 1),
    },
    next: { label: 'Next step', keys: presenting ? ['ArrowRight', 'PageDown'] : undefined, run: onward },
    again: { label: 'Show this step again', icon: RotateCcw, run: () => goToStep(index) },
    present: {
      label: presenting ? 'Leave presenter mode' : 'Presenter mode',
      icon: Presentation,
      keys: presenting ? ['Escape'] : undefined,
      run: () => changeSession({ presenting: !presenting }),
    },
    tools: {
      label: editing ? 'Hide the tools' : 'Show the tools',
      icon: PanelRight,
      disabled: !presenting || !DRAWN.includes(location.view),
      run: () => setEditing(!editing),
    },
    end: { label: 'End the lesson', icon: X, run: leave },
  } satisfies Record<string, Action>;
  useShortcuts(Object.values(actions));
  useLessonKeys({
    next: onward,
    previous: actions.previous.run,
    stopPresenting: presenting ? actions.present.run : undefined,
  });

  // A question's buttons go when it is answered, and the focus would go with them.
  const next = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (document.activeElement === document.body) next.current?.focus();
  }, [step.id, waiting, finished]);

  const score = describeScore(predictions);
  return (
    <div
      className={`lesson ${presenting ? 'presenting' : ''} ${actions.tools.disabled || editing ? '' : 'toolless'}`}
      data-depth={onPath ? location.depth : undefined}
    >
      <section className="lesson-bar" aria-label="Lesson" data-lesson-keys>
        <header>
          <GraduationCap size={16} aria-hidden />
          <h2>{label(lesson)}</h2>
          <ol className="step-marks">
            {(lesson.steps.length > MOST_MARKS ? [] : lesson.steps).map(({ id }, at) => (
              <li key={id}>
                <button
                  type="button"
                  className={at < index || finished ? 'passed' : undefined}
                  aria-label={`Step ${at + 1}`}
                  aria-current={at === index ? 'step' : undefined}
                  onClick={() => goToStep(at)}
                />
              </li>
            ))}
          </ol>
          <span className="hint" aria-hidden>
            {index + 1} / {lesson.steps.length}
          </span>
          <span className="spacer" />
          {changed && (
            <Button
              icon={History}
              title="You have changed the model. Your version will be kept under Models."
              onClick={() => void restoreModel().catch(complain)}
            >
              Restore the lesson’s model
            </Button>
          )}
          {onPath || (waiting && inView) ? (
            <ActionButton action={actions.again} />
          ) : (
            <Button icon={Undo2} onClick={actions.again.run}>
              Back to the step
            </Button>
          )}
          {!actions.tools.disabled && <ActionButton action={actions.tools} />}
          <ActionButton action={actions.present} />
          <ActionButton action={actions.end} />
        </header>
        <div className="lesson-text" role="status">
          <span className="visually-hidden">
            Step {index + 1} of {lesson.steps.length}.{' '}
          </span>
          {finished ? (
            <p>That is the end of this lesson. {score && `Predictions: ${score}.`}</p>
          ) : prediction ? (
            <Outcome key={step.id} step={step} prediction={prediction} changed={changed} />
          ) : (
            <p>{step.caption}</p>
          )}
          {fault && !finished && (
            <p className="aside fault">
              <ToneIcon tone="warning" /> {fault}
            </p>
          )}
          {!step.question && !fault && !finished && step.edits.length > 0 && (
            <p className="aside engine">
              {step.edits.map((each) => describeStepEdit(model, each)).join('. ')}.
            </p>
          )}
        </div>
        <div className="row lesson-moves">
          <ActionButton action={actions.previous} look="plain" />
          <Button
            ref={next}
            icon={waiting ? Eye : ChevronRight}
            look={waiting ? 'plain' : 'primary'}
            onClick={onward}
          >
            {finished ? (sequel ? 'Go on' : 'Close') : waiting ? 'Show me' : isLast ? 'Finish' : 'Next'}
          </Button>
        </div>
      </section>
      {finished && inView ? (
        <section className="lesson-end" aria-label="End of the lesson" data-lesson-keys>
          <GraduationCap size={44} aria-hidden />
          <h2>{label(lesson)}</h2>
          {lesson.summary && <p>{lesson.summary}</p>}
          <div className="row">
            <Button onClick={leave}>All lessons</Button>
            {sequel && <ActionButton action={sequel} text look="primary" />}
          </div>
        </section>
      ) : waiting && inView ? (
        <QuestionCard key={step.id} step={step} />
      ) : (
        children
      )}
    </div>
  );
}
