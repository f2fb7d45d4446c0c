import { CircleDot, Pencil, Play, Presentation, RotateCcw } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { equal } from '../../model/changes';
import { indexOfId, label } from '../../model/lookup';
import type { Lesson } from '../../model/model';
import { counted } from '../../model/words';
import { useDocument, useModel } from '../state/document';
import { go } from '../state/location';
import { complain } from '../state/notices';
import { openStored } from '../storage/open';
import { Button } from '../ui/Button';
import { ToneIcon, ViewFrame } from '../ui/layout';
import { useBundledLessons } from './catalogue';
import { goToStep, startLesson } from './playing';
import { describeScore, progressKey, useProgress } from './progress';
import { createLesson } from './RecordPage';
import { changeSession, useSession } from './session';

export function LessonsPage({ tabs }: { tabs: ReactNode }): ReactElement {
  const [model, bundled] = [useModel(), useBundledLessons()];
  const own = model.lessons.filter((each) => !bundled?.some(({ lesson }) => equal(lesson, each)));
  const header = (
    <>
      {tabs}
      <span className="spacer" />
      <Button icon={CircleDot} onClick={createLesson}>
        Record your own
      </Button>
    </>
  );
  return (
    <ViewFrame header={header}>
      {bundled && (
        <div className="page learn">
          {own.length > 0 && (
            <section aria-label="Lessons in this model">
              <h2>In this model</h2>
              <ul className="lesson-cards">
                {own.map((lesson) => (
                  <LessonCard key={lesson.id} lesson={lesson} modelName={model.name} />
                ))}
              </ul>
            </section>
          )}
          <section aria-label="Bundled lessons">
            <h2>Bundled lessons</h2>
            <p className="hint">
              You predict, and the engine answers. Each lesson plays on an unchanged copy of its example, in
              the studio’s own views, so you can stop and try things at any step.
            </p>
            <ul className="lesson-cards">
              {bundled.map(({ example, model: modelName, lesson }) => (
                <LessonCard
                  key={`${example} ${lesson.id}`}
                  lesson={lesson}
                  example={example}
                  modelName={modelName}
                />
              ))}
            </ul>
          </section>
        </div>
      )}
    </ViewFrame>
  );
}

function LessonCard({
  lesson,
  example,
  modelName,
}: {
  lesson: Lesson;
  example?: string;
  modelName: string;
}): ReactElement {
  const key = progressKey({ example, model: useDocument((state) => state.id), lesson: lesson.id });
  const [progress, { session }] = [useProgress((all) => all[key]), useSession()];
  const [name, { length }] = [label(lesson), lesson.steps];
  const reached = progress?.finished ? length : (indexOfId(lesson.steps, progress?.step ?? '') ?? 0);
  const midway = !progress?.finished && reached > 0;
  const questions = lesson.steps.filter(({ question }) => question).length;

  const play = async (resume: boolean, presenting = false): Promise<void> => {
    if (!resume || session?.mode !== 'play' || progressKey(session) !== key)
      return startLesson({ lesson: lesson.id, example, presenting, ...(resume && progress) });
    if (!(await openStored(session.model))) return;
    changeSession({ presenting });
    goToStep(reached);
  };
  const size = [counted(length, 'step'), ...(questions > 0 ? [counted(questions, 'question')] : [])].join(
    ', ',
  );
  return (
    <li className="card lesson-card" aria-label={name}>
      <span className="hint">{modelName}</span>
      <h3>{name}</h3>
      <p>{lesson.summary}</p>
      <progress aria-label="Progress" max={Math.max(1, length)} value={reached} />
      <div className="row">
        <span className="hint state">
          {progress?.finished && <ToneIcon tone="good" />}
          {progress?.finished
            ? (describeScore(progress.predictions) ?? 'Done')
            : midway
              ? `Step ${reached + 1} of ${length}`
              : size}
        </span>
        {!example && (
          <Button
            icon={Pencil}
            label="Edit"
            onClick={() => go({ tab: 'record', selection: [`lesson:${lesson.id}`] })}
          />
        )}
        {midway && (
          <Button icon={RotateCcw} label="Start over" onClick={() => void play(false).catch(complain)} />
        )}
        <Button
          icon={Presentation}
          label="Present"
          disabled={length === 0}
          onClick={() => void play(midway, true).catch(complain)}
        />
        <Button
          icon={Play}
          look={progress?.finished ? 'plain' : 'primary'}
          disabled={length === 0}
          onClick={() => void play(midway).catch(complain)}
        >
          {midway ? 'Continue' : progress?.finished ? 'Again' : 'Start'}
        </Button>
      </div>
    </li>
  );
}
