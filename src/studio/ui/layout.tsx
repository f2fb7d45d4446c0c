import { CircleAlert, CircleCheck, CircleHelp, CircleX, Info, type LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';

interface FrameProps {
  header?: ReactNode;
  inspector?: ReactNode;
  /** Under the centre. */
  dock?: ReactNode;
  wideInspector?: boolean;
  children: ReactNode;
}

/** The frame that every view shares: a centre, with an inspector on its right. */
export function ViewFrame({ header, inspector, dock, wideInspector, children }: FrameProps): ReactElement {
  return (
    <>
      <div className="centre">
        {header && <div className="view-header">{header}</div>}
        <div className="stage">{children}</div>
        {dock}
      </div>
      {inspector && (
        <aside className={`inspector ${wideInspector ? 'wide' : ''}`} aria-label="Inspector">
          {inspector}
        </aside>
      )}
    </>
  );
}

export function Section({
  title,
  icon: Icon,
  tools,
  children,
}: {
  title: string;
  icon?: LucideIcon;
  tools?: ReactNode;
  children?: ReactNode;
}): ReactElement {
  return (
    <section className="section" aria-label={title}>
      <header>
        {Icon && <Icon size={16} aria-hidden />}
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

export function EmptyState({
  icon: Icon,
  title,
  children,
  action,
}: {
  icon: LucideIcon;
  title: string;
  children: ReactNode;
  action?: ReactNode;
}): ReactElement {
  return (
    <div className="empty-state">
      <Icon size={28} aria-hidden />
      <h2>{title}</h2>
      <p>{children}</p>
      {action && <div className="row">{action}</div>}
    </div>
  );
}

const TONES = { good: CircleCheck, bad: CircleX, unsure: CircleHelp, warning: CircleAlert, info: Info };

export type Tone = keyof typeof TONES;

export function ToneIcon({ tone }: { tone: Tone }): ReactElement {
  const Icon = TONES[tone];
  return <Icon size={16} className={`tone-icon ${tone}`} aria-hidden />;
}

/** A sentence that gives an answer. While a newer one is being worked out, it fades. */
export function Note({
  tone,
  stale,
  children,
}: {
  tone: Tone;
  stale?: boolean;
  children: ReactNode;
}): ReactElement {
  return (
    <div className={`note ${tone}`} role="status" aria-busy={stale}>
      <ToneIcon tone={tone} />
      <div>{children}</div>
    </div>
  );
}
