import { PenLine, Play, Plus, Stethoscope, Swords, Workflow as WorkflowIcon } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { allCentres } from '../../drawing/placement';
import { add, newId } from '../../model/edits/entities';
import { byId, label, own } from '../../model/lookup';
import { BLANK, type Workflow } from '../../model/model';
import { Canvas } from '../canvas/Canvas';
import type { DrawnNode } from '../canvas/drawing';
import { useAnswer } from '../asking/answers';
import { AnalysisPanel, FaultButton } from '../soundness/AnalysisPanel';
import { useBareGame } from '../soundness/bare-game';
import { withMarks } from '../soundness/marks';
import { setClock } from '../state/clock';
import { currentModel, edit, useModel } from '../state/document';
import { useInLesson } from '../state/lesson';
import { go, idIn, setDepth, useDepth, useLocation } from '../state/location';
import { notify } from '../state/notices';
import { useWorkflowMode } from '../state/reveal';
import { playMoves } from '../state/run';
import { lastingKey } from '../state/renames';
import { Button } from '../ui/Button';
import { SelectField } from '../ui/fields';
import { EmptyState, ViewFrame } from '../ui/layout';
import { onDemand } from '../ui/on-demand';
import { PickField } from '../ui/Picker';
import { Segmented } from '../ui/Segmented';
import { netBackdrop } from './backdrops';
import { CONSTRAINT_KINDS } from './constraints';
import { DrawInspector } from './DrawInspector';
import { netEditor, type Pen } from './editor';
import { netEdges, netNodes, type Scene } from './picture';
import { usePlayer, type Player } from './player';

const AnalysisDock = onDemand(async () => (await import('../soundness/AnalysisDock')).AnalysisDock);
const GoalPanel = onDemand(async () => (await import('../soundness/GoalPanel')).GoalPanel);
const CaseFields = onDemand(async () => (await import('./CaseFields')).CaseFields);
const Commentary = onDemand(async () => (await import('./Commentary')).Commentary);
const ReachPanel = onDemand(async () => (await import('./ReachPanel')).ReachPanel);
const Instances = onDemand(async () => (await import('./Instances')).Instances);
const Timeline = onDemand(async () => (await import('./Timeline')).Timeline);

const PENS = [
  ['arc', 'Arc'],
  ...Object.entries(CONSTRAINT_KINDS).map(([kind, { name }]) => [kind, name]),
] as [Pen, string][];

const MODES = [
  {
    value: 'draw',
    content: (
      <>
        <PenLine size={14} aria-hidden /> Draw
      </>
    ),
  },
  {
    value: 'play',
    content: (
      <>
        <Play size={14} aria-hidden /> Run
      </>
    ),
  },
  {
    value: 'analyse',
    content: (
      <>
        <Stethoscope size={14} aria-hidden /> Analyse
      </>
    ),
  },
] as const;

function addWorkflow(): void {
  const id = newId(currentModel(), 'workflow');
  edit('Add workflow', add('workflow', BLANK.workflow(id)));
  useWorkflowMode.setState({ mode: 'draw' });
  go({ tab: id, selection: [] });
}

export function WorkflowsView(): ReactElement {
  const [{ workflows }, tab] = [useModel(), useLocation((location) => location.tab)];
  const workflow = byId(workflows, tab) ?? workflows[0];
  if (workflow) return <WorkflowEditor key={lastingKey(`workflow:${workflow.id}`)} workflow={workflow} />;
  return (
    <ViewFrame>
      <EmptyState
        icon={WorkflowIcon}
        title="No workflow yet"
        action={
          <Button icon={Plus} look="primary" onClick={addWorkflow}>
            New workflow
          </Button>
        }
      >
        A workflow is a net of places and transitions whose tasks need permission. Draw one, or drop a PNML or
        BPMN file here.
      </EmptyState>
    </ViewFrame>
  );
}

function WorkflowEditor({ workflow }: { workflow: Workflow }): ReactElement {
  const [model, depth, { mode }] = [useModel(), useDepth(), useWorkflowMode()];
  const [pen, setPen] = useState<Pen>('arc');
  const [goal, setGoal] = useState<string>();
  const [running, analysing] = [mode === 'play', mode === 'analyse'];
  const player = usePlayer(workflow, running);
  const game = useBareGame(workflow, analysing);
  const { firing } = analysing ? game : player;
  const state = player.answer.value;
  const layers = useAnswer('governance', workflow.id).value;

  const stored = own(model.layout.workflows, workflow.id);
  const centres = useMemo(() => allCentres(workflow, stored ?? {}), [workflow, stored]);
  const tokens = analysing ? game.tokens : state?.tokens;
  const { marks } = game;
  const choices = useShownChoices(player);
  const nodes = useMemo(
    () =>
      withMarks(
        netNodes(workflow, centres, {
          depth,
          layers: analysing ? undefined : layers,
          firing,
          tokens,
          choices,
        }),
        marks,
      ),
    [workflow, centres, depth, analysing, layers, firing, tokens, choices, marks],
  );
  const edges = useMemo(() => netEdges(workflow, centres, firing), [workflow, centres, firing]);
  const editor = useMemo(() => netEditor(workflow.id, centres, pen), [workflow.id, centres, pen]);

  const activate = ({ key, name }: DrawnNode): void => {
    const transition = idIn(key, 'transition');
    if (transition === undefined) setGoal(idIn(key, 'place'));
    else if (analysing && game.canFire(transition)) game.fire(transition);
    else if (running && (player.answer.stale || state?.choices.has(transition))) player.attempt(transition);
    else notify(`${name} is not enabled: the tokens it needs are not there.`);
  };

  const header = (
    <>
      <div className="workflow-pick">
        <PickField
          bare
          label="Workflow"
          options={model.workflows}
          value={workflow.id}
          onPick={(tab) => go({ tab, selection: [] })}
        />
      </div>
      <Button icon={Plus} label="New workflow" onClick={addWorkflow} />
      <Segmented
        label="Mode"
        value={mode}
        options={MODES}
        onChange={(next) => useWorkflowMode.setState({ mode: next })}
      />
      {running && <Instances player={player} />}
      {mode === 'draw' && <FaultButton workflow={workflow} />}
      <span className="spacer" />
      <AttackButton workflow={workflow} />
    </>
  );
  const states = nodes.length > 0 && <AnalysisPanel workflow={workflow} whole={analysing} />;
  const inspector = analysing ? (
    nodes.length > 0 && (
      <>
        {states}
        <GoalPanel workflow={workflow} />
      </>
    )
  ) : running ? (
    <>
      <CaseFields player={player} />
      <ReachPanel player={player} place={goal} onPlace={setGoal} />
      {states}
    </>
  ) : (
    <DrawInspector workflow={workflow}>{states}</DrawInspector>
  );

  return (
    <ViewFrame
      header={header}
      inspector={inspector}
      dock={
        running ? <Timeline player={player} /> : analysing && nodes.length > 0 && <AnalysisDock game={game} />
      }
    >
      {running && nodes.length > 0 && <Commentary player={player} />}
      <Canvas
        label={`Workflow ${label(workflow)}`}
        nodes={nodes}
        edges={edges}
        frame={
          nodes.length < 4 && mode === 'draw'
            ? [
                [-80, -140],
                [720, 140],
              ]
            : undefined
        }
        {...netBackdrop(workflow)}
        editor={mode === 'draw' ? editor : undefined}
        onActivate={mode === 'draw' ? undefined : activate}
        paletteExtra={
          <SelectField
            bare
            label="Dragging between nodes draws"
            value={pen}
            options={PENS}
            onChange={setPen}
          />
        }
      >
        {nodes.length === 0 && (
          <EmptyState icon={WorkflowIcon} title="Draw the workflow">
            {mode !== 'draw'
              ? 'Switch to Draw, and add a place.'
              : 'Add a place from the palette above, then drag from its + to append a transition, and from that a place.'}
          </EmptyState>
        )}
      </Canvas>
    </ViewFrame>
  );
}

/** While a run is being shown, a refusal of a move that nobody tried would take the eye from those that were made. */
function useShownChoices({ run, answer: { value } }: Player): Scene['choices'] {
  const shown = useInLesson() || run.breaks !== undefined;
  return useMemo(() => {
    if (!value || !shown) return value?.choices;
    const action = value.steps[value.cursor - 1]?.action;
    const tried = action?.kind === 'fire' ? action.transition : undefined;
    return new Map([...value.choices].filter(([id, { outcome }]) => outcome === 'fired' || id === tried));
  }, [value, shown]);
}

/** Shown when some depth lets through, in this workflow, what a saved expectation forbids. */
function AttackButton({ workflow }: { workflow: Workflow }): ReactElement | null {
  const { value: breach, stale } = useAnswer('breach', workflow.id);
  if (!breach) return null;
  const play = (): void => {
    const { user, credentials, at } = breach.moves.at(-1)!;
    setDepth(breach.depth);
    setClock(at);
    playMoves(workflow, breach.data, breach.moves, {
      user,
      credentials,
      breaks: `it breaks “${breach.expectation}”`,
    });
  };
  return (
    <Button
      icon={Swords}
      look="primary"
      disabled={stale}
      title={`Break “${breach.expectation}” at depth ${breach.depth}`}
      onClick={play}
    >
      Play an attack
    </Button>
  );
}
