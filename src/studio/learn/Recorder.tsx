import { Check, CircleDot } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import {
  addStep,
  applyStepEdits,
  describeStepEdit,
  stepEditsBetween,
  updateStep,
} from '../../model/edits/lessons';
import { subjectOf, type Subject } from '../../model/lessons';
import { byId, label } from '../../model/lookup';
import type { Lesson } from '../../model/model';
import { counted } from '../../model/words';
import { useInputs } from '../audit/verify-inputs';
import { useViewAs } from '../profiles/view-as-state';
import { useClock } from '../state/clock';
import { currentModel, edit, useModel } from '../state/document';
import { useLocation } from '../state/location';
import { complain } from '../state/notices';
import { useWorkflowMode } from '../state/reveal';
import { useRun } from '../state/run';
import { Button } from '../ui/Button';
import { CheckField, LiveField } from '../ui/fields';
import { captureScene, sceneOnScreen, showsEvidence } from './capture-scene';
import { ASKABLE, PREDICTED } from './describe-scene';
import { leaveForLearn } from './playing';
import { changeSession, type Session } from './session';

function useKindOnScreen(): Subject['kind'] | undefined {
  const [at] = [useClock(), useLocation(), useRun(), useViewAs(), useWorkflowMode(), useInputs()];
  return showsEvidence() ? 'evidence' : subjectOf(sceneOnScreen(at))?.kind;
}

/** The bar in which a trainer turns what is on screen into a step. */
export function Recorder({ session, lesson }: { session: Session; lesson: Lesson }): ReactElement {
  const [model, at, kind] = [useModel(), useClock(), useKindOnScreen()];
  const retaken = session.retaking ? byId(lesson.steps, session.step) : undefined;
  const [caption, setCaption] = useState(retaken?.caption ?? '');
  const [question, setQuestion] = useState(retaken?.question ?? '');
  const [base, setBase] = useState(model);
  const [withEdits, setWithEdits] = useState(true);
  const changes = useMemo(() => stepEditsBetween(base, model), [base, model]);
  const done = (): void => void leaveForLearn('record', [`lesson:${lesson.id}`]).catch(complain);

  const record = async (): Promise<void> => {
    const scene = await captureScene(at);
    const edits = withEdits ? changes : [];
    const asked = (kind && question.trim()) || undefined;
    const words = { caption: caption.trim(), scene };
    changeSession({
      made: [...session.made, ...edits],
      back: [...applyStepEdits(base, edits).back, ...session.back],
    });
    if (retaken) {
      edit(
        'Record step again',
        updateStep(lesson.id, retaken.id, { ...words, question: asked, edits: [...retaken.edits, ...edits] }),
      );
      return done();
    }
    edit('Record step', addStep(lesson.id, { ...words, edits, ...(asked && { question: asked }) }));
    setBase(currentModel());
    setWithEdits(true);
    setCaption('');
    setQuestion('');
  };

  return (
    <form
      className="lesson-bar recording"
      aria-label="Recorder"
      onSubmit={(event) => {
        event.preventDefault();
        record().catch(complain);
      }}
    >
      <header>
        <CircleDot size={16} aria-hidden />
        <h2>Recording: {label(lesson)}</h2>
        <span className="hint" role="status">
          {retaken
            ? `Step ${lesson.steps.indexOf(retaken) + 1}, again`
            : `${counted(lesson.steps.length, 'step')} so far`}
        </span>
        <span className="spacer" />
        <span className="hint">
          {kind
            ? `A question here is about ${PREDICTED[kind]}.`
            : 'Arrange the studio, write a caption and record.'}
        </span>
      </header>
      <div className="recorder-fields">
        <LiveField
          bare
          label="Caption"
          placeholder="Caption: what the learner should notice"
          value={caption}
          onChange={setCaption}
        />
        <fieldset disabled={!kind} title={kind ? undefined : ASKABLE}>
          <LiveField
            bare
            label="Question"
            placeholder={kind ? 'Question to ask first (optional)' : 'Nothing to predict in this scene'}
            value={kind ? question : ''}
            onChange={setQuestion}
          />
        </fieldset>
        {changes.length > 0 && (
          <CheckField
            label={`The step makes ${changes.length > 1 ? `these ${changes.length} changes` : 'this change'}, until the lesson ends: ${changes
              .slice(0, 2)
              .map((each) => describeStepEdit(model, each))
              .join('; ')}${changes.length > 2 ? '; …' : ''}`}
            checked={withEdits}
            onChange={setWithEdits}
          />
        )}
      </div>
      <div className="row lesson-moves">
        <Button type="submit" icon={CircleDot} look="primary" disabled={caption.trim() === ''}>
          Record step
        </Button>
        <Button icon={Check} onClick={done}>
          {retaken ? 'Cancel' : 'Done'}
        </Button>
      </div>
    </form>
  );
}
