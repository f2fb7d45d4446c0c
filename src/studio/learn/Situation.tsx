import { ArrowRight } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { allNodes, heightsOf } from '../../drawing/columns';
import { bandsOf, pictureOf } from '../../drawing/organisation';
import { actionsOf, timeOf, type Subject } from '../../model/lessons';
import { NODE_KINDS, nodeKey, parseNodeKey, type NodeRef } from '../../model/links';
import { byId, find, listOf } from '../../model/lookup';
import { MATRICES } from '../../model/matrices';
import type { Scene } from '../../model/model';
import { useAnswer } from '../asking/answers';
import { NetPicture } from '../attacks/NetPicture';
import { useArena } from '../attacks/ThreatDock';
import { Canvas } from '../canvas/Canvas';
import { COLUMN_FRAME, columnsBackdrop, withContent } from '../organisation/picture';
import { unhandled, ViewGrid } from '../profiles/ViewGrid';
import { useClock } from '../state/clock';
import { useModel } from '../state/document';

const MOST_IN_COLUMN = 6;

function Arena({ threat }: { threat: string }): ReactElement | undefined {
  const arena = useArena(threat);
  return arena && <NetPicture workflow={arena} />;
}

/** A picture of what a question is about, with no verdict in it. */
export function Situation({ scene, subject }: { scene: Scene; subject: Subject }): ReactElement | undefined {
  const model = useModel();
  switch (subject.kind) {
    case 'decision':
      return <Ends from={`user:${subject.request.user}`} to={`operation:${subject.request.operation}`} />;
    case 'paths':
    case 'access': {
      const { rows, columns } = MATRICES[subject.kind === 'paths' ? subject.matrix : 'T'];
      return <Ends from={`${rows}:${subject.row}`} to={`${columns}:${subject.column}`} />;
    }
    case 'move':
      return <BeforeMove scene={scene} subject={subject} />;
    case 'threat':
      return <Arena threat={subject.threat} />;
    case 'view':
    case 'action': {
      const resource = find(model, 'resource', subject.viewAs.resource)!;
      if (resource.columns.length === 0) return <Ends from={`user:${subject.viewAs.principal}`} />;
      return (
        <figure className="exhibit">
          <figcaption>As the platform holds it</figcaption>
          <ViewGrid table={unhandled(resource)} />
        </figure>
      );
    }
    case 'evidence': {
      const { text, original = text } = subject.evidence;
      return (
        <div className="exhibits">
          <Paper title="As it was signed" text={original} />
          <ArrowRight size={28} aria-hidden />
          <Paper title="As it arrives" text={text} />
        </div>
      );
    }
  }
}

function Paper({ title, text }: { title: string; text: string }): ReactElement {
  return (
    <figure className="exhibit">
      <figcaption>{title}</figcaption>
      <pre tabIndex={0}>{text}</pre>
    </figure>
  );
}

/** The organisation, or in a larger one what lies round the two ends, which are ringed. No path is lit. */
function Ends({ from, to = from }: { from: string; to?: string }): ReactElement {
  const model = useModel();
  const small = NODE_KINDS.every((kind) => listOf(model, kind).length <= MOST_IN_COLUMN);
  const ends = [from, to].map((key) => parseNodeKey(key)!);
  const { value: around } = useAnswer('neighbourhood', { nodes: ends, most: MOST_IN_COLUMN }, !small);
  const { heights, nodes, edges } = useMemo(() => {
    const near = [...new Set([...(around?.downstream ?? []), ...(around?.upstream ?? [])])]
      .map((key): NodeRef => parseNodeKey(key)!)
      .filter(({ kind, id }) => find(model, kind, id));
    const heights = heightsOf(small ? allNodes(model) : near, {});
    const picture = withContent(pictureOf(model, heights));
    const ringed = picture.nodes.map((node) =>
      node.key === from || node.key === to ? { ...node, className: `${node.className} lit` } : node,
    );
    return { heights, nodes: ringed, edges: picture.edges };
  }, [model, small, around, from, to]);
  return (
    <Canvas
      bare
      label="Organisation"
      nodes={nodes}
      edges={edges}
      frame={COLUMN_FRAME}
      scene={`${ends.map(nodeKey).join()} ${heights.size}`}
      {...columnsBackdrop(bandsOf(model, nodes))}
    />
  );
}

/** The workflow as it stands just before the move in question. */
function BeforeMove({
  scene,
  subject,
}: {
  scene: Scene;
  subject: Subject & { kind: 'move' };
}): ReactElement | undefined {
  const [model, clock, { run, cursor }] = [useModel(), useClock(), subject];
  const at = timeOf(model, scene) ?? clock;
  const actions = actionsOf(run, at).slice(0, cursor);
  const move = actions.at(-1)!;
  const instance = move.kind === 'fire' ? byId(run.cases, move.instance) : run.cases[0];
  const actor = { user: 'user' in move ? move.user : '', credentials: { kind: 'valid' }, at } as const;
  const { value } = useAnswer(
    'run',
    {
      scenario: { cases: run.cases, actions },
      depth: scene.depth,
      cursor: cursor - 1,
      instance: instance?.id ?? '',
      actor,
    },
    !!instance,
  );
  const next = move.kind === 'fire' ? move.transition : '';
  const marks = useMemo(
    () => new Map([[`transition:${next}`, { className: 'firing', state: 'tried next' }]]),
    [next],
  );
  const workflow = find(model, 'workflow', instance?.workflow ?? '');
  return workflow && <NetPicture workflow={workflow} tokens={value?.tokens} marks={marks} />;
}
