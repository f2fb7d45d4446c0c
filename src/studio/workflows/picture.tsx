import { Diamond, Lock, Play, TriangleAlert, UserRoundCog } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Figure, PlaceFace, TransitionFace } from '../../drawing/diagram';
import { netFigures, type Scene } from '../../drawing/net';
import { memo } from '../../model/memo';
import type { Point, Workflow } from '../../model/model';
import type { DrawnNode } from '../canvas/drawing';
import { LayerBadge } from '../ui/LayerBadge';
import { Caption, figureClasses, Sign } from './figures';

export { netEdges, type Scene } from '../../drawing/net';

function Tokens({ count, room }: { count: number; room: number }): ReactElement {
  if (count > room)
    return (
      <b className={count > 999 ? 'many' : undefined}>{count > 99_999 ? count.toExponential(0) : count}</b>
    );
  return (
    <>
      {Array.from({ length: count }, (_, index) => (
        <i key={index} className={count === 1 ? 'token single' : 'token'} />
      ))}
    </>
  );
}

function transitionContent(
  name: string,
  { look, task, routing, guard, effects, unsupported, layers, choice }: TransitionFace,
): ReactElement {
  const isBox = look ? look.shape === 'task' : task;
  return (
    <div
      className={`net-node ${task ? 'task' : look ? '' : 'silent'} ${look ? figureClasses(look) : ''} ${routing && !look ? 'routing' : ''}`}
      title={choice && choice.outcome !== 'fired' ? choice.text : guard ? `${name}, if ${guard}` : name}
    >
      <span className="badges">
        {guard && <Diamond size={12} role="img" aria-label="Has a guard" />}
        {effects && <UserRoundCog size={13} role="img" aria-label="Changes the organisation" />}
        {layers.map(({ layer, off }) => (
          <LayerBadge key={layer} layer={layer} off={off} />
        ))}
      </span>
      {look && <Sign look={look} />}
      {unsupported !== undefined && (
        <span className="approximated" title={`Only approximated. ${unsupported}`}>
          <TriangleAlert size={12} strokeWidth={2.5} aria-hidden />
        </span>
      )}
      {choice?.outcome === 'fired' && (isBox || !look) && (
        <Play size={11} fill="currentColor" className="go" aria-hidden />
      )}
      {isBox ? <span className="inside">{name}</span> : <Caption look={look}>{name}</Caption>}
      {choice?.layer && (
        <span className={`refusal layer-${choice.layer}`}>
          <Lock size={10} aria-hidden /> Denied at layer {choice.layer}
        </span>
      )}
    </div>
  );
}

function placeContent(name: string, { look, tokens, final }: PlaceFace): ReactElement {
  return (
    <div className={`net-node round ${look ? figureClasses(look) : ''} ${final ? 'final' : ''}`} title={name}>
      {look && tokens === 0 && <Sign look={look} />}
      <Tokens count={tokens} room={look ? 1 : 4} />
      <Caption look={look}>{name}</Caption>
    </div>
  );
}

const withContent = memo((figure: Figure<PlaceFace | TransitionFace>): DrawnNode => {
  const { name, face } = figure;
  return face.type === 'place'
    ? { ...figure, marked: face.tokens > 0, content: placeContent(name, face) }
    : { ...figure, content: transitionContent(name, face) };
});

export function netNodes(workflow: Workflow, centres: ReadonlyMap<string, Point>, scene: Scene): DrawnNode[] {
  return netFigures(workflow, centres, scene).map((figure) => withContent(figure));
}
