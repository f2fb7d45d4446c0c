import {
  FileCheck2,
  GraduationCap,
  Grid3x3,
  Network,
  Scale,
  ScrollText,
  SearchCheck,
  Swords,
  Workflow,
  type LucideIcon,
} from 'lucide-react';
import { lazy, Suspense, useEffect, type ComponentType, type ReactElement } from 'react';
import { capitalised } from '../../model/words';
import { Commands } from '../commands/Commands';
import { Importer } from '../importing/Importer';
import { useDocument } from '../state/document';
import { useInLesson } from '../state/lesson';
import { destination, go, hashOf, useLocation, VIEWS, type View } from '../state/location';
import { useNotice } from '../state/notices';
import { WorkflowsView } from '../workflows/WorkflowsView';
import { ErrorBoundary } from './ErrorBoundary';
import { UpdateBanner } from './offline';
import { Problems } from './Problems';
import { RemovalDialog } from './RemovalDialog';
import { RunCopy } from './RunCopy';
import { SaveBanner, UnopenedDialog } from './safety';
import { TopBar } from './TopBar';

/** Unlike a panel that is loaded `onDemand`, a view is not fetched until it is opened. */
function fetched<Props>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  return lazy(async () => ({ default: await load() }));
}

const PAGES: Record<View, { icon: LucideIcon; Page: ComponentType }> = {
  organisation: {
    icon: Network,
    Page: fetched(async () => (await import('../organisation/OrganisationView')).OrganisationView),
  },
  policy: {
    icon: ScrollText,
    Page: fetched(async () => (await import('../policy/PolicyView')).PolicyView),
  },
  workflows: { icon: Workflow, Page: WorkflowsView },
  decide: {
    icon: Scale,
    Page: fetched(async () => (await import('../decide/DecideView')).DecideView),
  },
  matrices: {
    icon: Grid3x3,
    Page: fetched(async () => (await import('../matrices/MatricesView')).MatricesView),
  },
  findings: {
    icon: SearchCheck,
    Page: fetched(async () => (await import('../findings/FindingsView')).FindingsView),
  },
  attacks: {
    icon: Swords,
    Page: fetched(async () => (await import('../attacks/AttacksView')).AttacksView),
  },
  audit: {
    icon: FileCheck2,
    Page: fetched(async () => (await import('../audit/AuditView')).AuditView),
  },
  learn: {
    icon: GraduationCap,
    Page: fetched(async () => (await import('../learn/LearnView')).LearnView),
  },
};

const LessonFrame = fetched(async () => (await import('../learn/LessonFrame')).LessonFrame);

function Rail(): ReactElement {
  const location = useLocation();
  return (
    <nav className="rail" aria-label="Views">
      {VIEWS.map((view) => {
        const Icon = PAGES[view].icon;
        return (
          <a
            key={view}
            href={hashOf(destination(view))}
            aria-current={view === location.view ? 'page' : undefined}
            onClick={(event) => {
              if (event.ctrlKey || event.metaKey || event.shiftKey) return;
              event.preventDefault();
              go(destination(view));
            }}
          >
            <Icon size={20} aria-hidden />
            {capitalised(view)}
          </a>
        );
      })}
      <Commands />
    </nav>
  );
}

export function App(): ReactElement {
  const [id, name] = [useDocument((state) => state.id), useDocument((state) => state.history.model.name)];
  const [view, notice] = [useLocation((location) => location.view), useNotice((state) => state.text)];
  useEffect(() => void (document.title = `${name} · Fourfold`), [name]);
  const inLesson = useInLesson();
  const { Page } = PAGES[view];
  const page = (
    <div className="view">
      <ErrorBoundary key={view}>
        <Suspense>
          {view === 'organisation' || view === 'matrices' ? (
            <RunCopy>
              <Page />
            </RunCopy>
          ) : (
            <Page />
          )}
        </Suspense>
      </ErrorBoundary>
    </div>
  );
  return (
    <div className="app">
      <TopBar />
      <SaveBanner />
      <UpdateBanner />
      <div className="body">
        <Rail />
        <main key={id}>
          <h1 className="visually-hidden">{capitalised(view)}</h1>
          {inLesson ? (
            <ErrorBoundary>
              <Suspense fallback={<div className="view" />}>
                <LessonFrame>{page}</LessonFrame>
              </Suspense>
            </ErrorBoundary>
          ) : (
            page
          )}
          <Problems />
        </main>
      </div>
      <Importer />
      <UnopenedDialog />
      <RemovalDialog />
      <div className="notice" role="status">
        {notice && <p>{notice}</p>}
      </div>
    </div>
  );
}
