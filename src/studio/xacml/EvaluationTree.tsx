import {
  Check,
  ChevronRight,
  CircleAlert,
  CircleCheck,
  CircleX,
  Minus,
  X,
  type LucideIcon,
} from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { TraceNode } from '../../engine/xacml/trace';
import { counted } from '../../model/words';

const ICONS: Partial<Record<TraceNode['tone'], LucideIcon>> = {
  permit: CircleCheck,
  deny: CircleX,
  true: Check,
  false: X,
  fault: CircleAlert,
  idle: Minus,
};

const PARTS = ['PolicySet', 'Policy', 'Rule'];

/** The way to the answer starts open. What did not apply stays folded, and so do the depths of an expression. */
function startsOpen({ kind, tone }: TraceNode, parent: TraceNode | undefined, depth: number): boolean {
  if (!parent || tone === 'fault') return true;
  if (PARTS.includes(kind)) return tone !== 'idle' || (kind !== 'Rule' && parent.children.length === 1);
  return kind === 'Target' ? tone === 'false' : depth < 4 && parent.children.length <= 4 && tone !== 'value';
}

function Step({
  node,
  parent,
  depth,
  all,
}: {
  node: TraceNode;
  parent?: TraceNode;
  depth: number;
  all?: boolean;
}): ReactElement {
  const [chosen, choose] = useState<boolean>();
  const { kind, title, id, note, outcome, tone, children, omitted } = node;
  const [open, Icon] = [chosen ?? all ?? startsOpen(node, parent, depth), ICONS[tone]];
  const content = (
    <>
      <ChevronRight size={14} className="twist" aria-hidden />
      <span className="what" title={[id, note].filter(Boolean).join('\n')}>
        {kind !== 'Apply' && <span className="kind">{kind === 'PolicySet' ? 'Policy set' : kind} </span>}
        {PARTS.includes(kind) ? <b>{title}</b> : <code>{title}</code>} <span className="hint">{note}</span>
      </span>
      <span className={`came-to is-${tone}`} title={outcome}>
        {Icon && <Icon size={14} aria-hidden />}
        <span>{outcome}</span>
      </span>
    </>
  );
  if (children.length === 0 && !omitted)
    return (
      <li>
        <div className="tree-row">{content}</div>
      </li>
    );
  return (
    <li>
      <button type="button" className="tree-row" aria-expanded={open} onClick={() => choose(!open)}>
        {content}
      </button>
      {open && (
        <ul>
          {children.map((child, index) => (
            <Step
              key={`${index} ${child.id}`}
              node={child}
              parent={node}
              depth={PARTS.includes(child.kind) ? 0 : depth + 1}
              all={all}
            />
          ))}
          {omitted && <li className="tree-row hint">and {counted(omitted, 'more step')}</li>}
        </ul>
      )}
    </li>
  );
}

/** With `all`, every step starts open. */
export function EvaluationTree({ tree, all }: { tree: TraceNode; all: boolean }): ReactElement {
  return (
    <ul className="evaluation" aria-label="Evaluation">
      <Step key={`${all} ${tree.id}`} node={tree} depth={0} all={all || undefined} />
    </ul>
  );
}
