import { GraduationCap } from 'lucide-react';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import { useDocument, useModel } from '../state/document';
import { complain } from '../state/notices';
import { openStored } from '../storage/open';
import '../styles/lesson.css';
import { Button } from '../ui/Button';
import { Player } from './Player';
import { endSession, placeIn } from './playing';
import { Recorder } from './Recorder';
import { setSession, useSession } from './session';

/** Puts the lesson's bar above the view. */
export function LessonFrame({ children }: { children: ReactNode }): ReactNode {
  const [{ session }, model, open] = [useSession(), useModel(), useDocument((state) => state.id)];
  useEffect(() => void (session || setSession(undefined)), [session]);
  if (!session) return children;
  const isHere = session.model === open;
  const { lesson, index, step } = placeIn(model, session);
  if (isHere && session.mode === 'play' && lesson && step) {
    return (
      <Player key={session.started} session={session} lesson={lesson} index={index} step={step}>
        {children}
      </Player>
    );
  }
  return (
    <div className="lesson">
      {isHere && session.mode === 'record' && lesson ? (
        <Recorder key={session.started} session={session} lesson={lesson} />
      ) : (
        <Paused title={session.title} model={isHere ? undefined : session.model} />
      )}
      {children}
    </div>
  );
}

function Paused({ title, model }: { title: string; model?: string }): ReactElement {
  return (
    <section className="banner info" aria-label="Lesson">
      <GraduationCap size={16} aria-hidden />
      <span role="status">
        “{title}” {model ? 'is paused while this model is open.' : 'has no steps in this model any more.'}
      </span>
      {model && <Button onClick={() => void openStored(model).catch(complain)}>Back to the lesson</Button>}
      <Button onClick={() => void endSession().catch(complain)}>End the lesson</Button>
    </section>
  );
}
