import { ArrowDown, ArrowUp, Camera, CircleDot, Play, Plus, Trash2, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import {
  addLesson,
  changeLesson,
  describeStepEdit,
  moveStep,
  newLesson,
  removeLesson,
  removeStep,
  updateStep,
} from '../../model/edits/lessons';
import { stepFault, subjectOf } from '../../model/lessons';
import { byId, label } from '../../model/lookup';
import type { Lesson, LessonStep } from '../../model/model';
import { counted } from '../../model/words';
import { currentModel, edit, useModel } from '../state/document';
import { go, idIn, select, useSelection } from '../state/location';
import { complain } from '../state/notices';
import { Button } from '../ui/Button';
import { TextField } from '../ui/fields';
import { EmptyState, Note, Section, ViewFrame } from '../ui/layout';
import { ASKABLE, describeScene, PREDICTED } from './describe-scene';
import { startLesson, type Start } from './playing';

function start(how: Start): void {
  startLesson(how).catch(complain);
}

/** Adds an empty lesson, and shows it. */
export function createLesson(): void {
  const { lessons } = currentModel();
  const lesson = newLesson(currentModel(), `Lesson ${lessons.length + 1}`);
  edit('Add lesson', addLesson(lesson));
  go({ tab: 'record', selection: [`lesson:${lesson.id}`] });
}

export function RecordPage({ tabs }: { tabs: ReactNode }): ReactElement {
  const [{ lessons }, [key]] = [useModel(), useSelection()];
  const lesson = byId(lessons, idIn(key, 'lesson') ?? '') ?? lessons[0];
  const add = (
    <Button icon={Plus} look={lesson ? 'plain' : 'primary'} onClick={createLesson}>
      New lesson
    </Button>
  );
  if (!lesson) {
    return (
      <ViewFrame header={tabs}>
        <EmptyState icon={CircleDot} title="Record a lesson on this model" action={add}>
          Arrange the studio, write a caption and press a button: that is a step. Lessons are saved in the
          model, and go wherever its file goes.
        </EmptyState>
      </ViewFrame>
    );
  }

  const { id, steps } = lesson;
  const change = (what: string, patch: Partial<Lesson>): void =>
    edit(
      what,
      changeLesson(id, () => patch),
    );
  const record = (
    <Button
      icon={CircleDot}
      look="primary"
      onClick={() => start({ lesson: id, mode: 'record', step: steps.at(-1)?.id ?? '' })}
    >
      Record steps
    </Button>
  );
  const inspector = (
    <>
      <Section
        key={id}
        title="Lesson"
        tools={
          <Button
            icon={Trash2}
            label="Delete the lesson"
            onClick={() => edit('Delete lesson', removeLesson(id))}
          />
        }
      >
        <TextField
          label="Name"
          value={lesson.name ?? ''}
          onCommit={(name) => change('Rename lesson', { name: name.trim() || undefined })}
        />
        <TextField
          multiline
          label="Summary"
          value={lesson.summary ?? ''}
          onCommit={(text) => change('Edit summary', { summary: text.trim() || undefined })}
        />
        {steps.length > 0 && record}
      </Section>
      <Section title="Lessons in this model">
        {lessons.map((each) => (
          <button
            key={each.id}
            type="button"
            className="list-row compact"
            aria-current={each === lesson}
            onClick={() => select([`lesson:${each.id}`])}
          >
            <span className="cell">{label(each)}</span>
            <span className="hint">{counted(each.steps.length, 'step')}</span>
          </button>
        ))}
      </Section>
    </>
  );
  return (
    <ViewFrame
      header={
        <>
          {tabs}
          <span className="spacer" />
          {add}
        </>
      }
      inspector={inspector}
    >
      {steps.length === 0 ? (
        <EmptyState icon={CircleDot} title="No steps yet" action={record}>
          While you record, a bar stays above every view. Arrange the view, write a caption in the bar, and
          record it as a step.
        </EmptyState>
      ) : (
        <ol key={id} className="page" aria-label="Steps">
          {steps.map((step, index) => (
            <StepCard key={step.id} lesson={lesson} step={step} index={index} />
          ))}
        </ol>
      )}
    </ViewFrame>
  );
}

function StepCard({
  lesson,
  step,
  index,
}: {
  lesson: Lesson;
  step: LessonStep;
  index: number;
}): ReactElement {
  const [model, { id, scene }] = [useModel(), step];
  const [subject, fault, { evidence }] = [subjectOf(scene), stepFault(model, step), scene];
  const change = (patch: Partial<LessonStep>): void => edit('Edit step', updateStep(lesson.id, id, patch));
  const move = (by: 1 | -1): void => edit('Move step', moveStep(lesson.id, id, by));
  const words = (key: 'question' | 'explanation') => (text: string) =>
    change({ [key]: text.trim() || undefined });
  const documents = (patch: { text?: string; original?: string }): void => {
    const { original: signed = evidence!.text, ...rest } = evidence!;
    const { text, original } = { ...rest, original: signed, ...patch };
    change({ scene: { ...scene, evidence: { ...rest, text, ...(original !== text && { original }) } } });
  };
  return (
    <li className="card step-card" aria-label={`Step ${index + 1}`}>
      <header>
        <b className="number">{index + 1}</b>
        <span className="hint">{describeScene(model, scene)}</span>
        <Button icon={Play} label="Play from here" onClick={() => start({ lesson: lesson.id, step: id })} />
        <Button
          icon={Camera}
          label="Record this step again"
          onClick={() => start({ lesson: lesson.id, step: id, mode: 'record', retaking: true })}
        />
        <Button icon={ArrowUp} label="Move up" disabled={index === 0} onClick={() => move(-1)} />
        <Button
          icon={ArrowDown}
          label="Move down"
          disabled={index === lesson.steps.length - 1}
          onClick={() => move(1)}
        />
        <Button
          icon={Trash2}
          label="Delete the step"
          onClick={() => edit('Delete step', removeStep(lesson.id, id))}
        />
      </header>
      <div className="card-body">
        {fault && <Note tone="warning">{fault}</Note>}
        <TextField
          multiline
          label="Caption"
          value={step.caption}
          onCommit={(caption) => change({ caption })}
        />
        {subject ? (
          <div className="pair">
            <TextField
              multiline
              label="Question"
              placeholder={`Ask the learner to predict ${PREDICTED[subject.kind]}`}
              value={step.question ?? ''}
              onCommit={words('question')}
            />
            {step.question && (
              <TextField
                multiline
                label="Explanation"
                placeholder="Shown after the engine’s answer"
                value={step.explanation ?? ''}
                onCommit={words('explanation')}
              />
            )}
          </div>
        ) : (
          <p className="hint">This scene has no question. {ASKABLE}</p>
        )}
        {evidence && (
          <div className="pair">
            <TextField
              multiline
              label="Document as it was signed"
              value={evidence.original ?? evidence.text}
              onCommit={(original) => documents({ original })}
            />
            <TextField
              multiline
              label="Document as it arrives"
              value={evidence.text}
              onCommit={(text) => documents({ text })}
            />
          </div>
        )}
        {step.edits.map((each, at) => (
          <div key={at} className="row spread step-edit">
            {describeStepEdit(model, each)}
            <Button
              icon={X}
              label="Drop this change from the step"
              onClick={() => change({ edits: step.edits.toSpliced(at, 1) })}
            />
          </div>
        ))}
      </div>
    </li>
  );
}
