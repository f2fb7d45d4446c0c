import { ChevronRight } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import type { Check, Decision } from '../../engine/decision/decide';
import type { NodeRef } from '../../model/links';
import { find, nameOf } from '../../model/lookup';
import { useModel } from '../state/document';
import { useLocation } from '../state/location';
import { reveal } from '../state/reveal';
import { tryRegulation } from '../xacml/bench';
import { KIND_ICONS } from './icons';
import { LayerBadge } from './LayerBadge';
import { ToneIcon } from './layout';

/** A path through the organisation. Each step leads to that node. */
export function PathLine({ path }: { path: readonly NodeRef[] }): ReactElement {
  const model = useModel();
  return (
    <div className="path-line">
      {path.map((node, index) => {
        const Icon = KIND_ICONS[node.kind];
        return (
          <Fragment key={index}>
            {index > 0 && <ChevronRight size={12} aria-hidden />}
            <button type="button" title={`Show this ${node.kind}`} onClick={() => reveal(node)}>
              <Icon size={12} aria-hidden />
              <span>{nameOf(model, node.kind, node.id)}</span>
            </button>
          </Fragment>
        );
      })}
    </div>
  );
}

export function CheckList({ checks }: { checks: readonly Check[] }): ReactElement | null {
  const [model, view] = [useModel(), useLocation((location) => location.view)];
  // The XACML page shares its request with Decide alone.
  const hasTree = ({ kind, id }: NonNullable<Check['rule']>): boolean =>
    view === 'decide' && kind === 'regulation' && !!find(model, kind, id)?.xacml;
  if (checks.length === 0) return null;
  return (
    <ul className="checks">
      {checks.map(({ name, passed, rule, failure }, index) => (
        <li key={index} title={failure?.text}>
          <ToneIcon tone={passed ? 'good' : 'bad'} />
          <span className="visually-hidden">{passed ? 'Met:' : 'Not met:'}</span>
          <div>
            {rule ? (
              <button type="button" className="link" onClick={() => reveal(rule)}>
                {name}
              </button>
            ) : (
              name
            )}
            {rule && hasTree(rule) && (
              <button type="button" className="link to-tree" onClick={() => tryRegulation(rule.id)}>
                See the evaluation
              </button>
            )}
          </div>
        </li>
      ))}
    </ul>
  );
}

/** What each layer said, one under another. */
export function TraceList({ decision }: { decision: Decision }): ReactElement {
  return (
    <ol className="trace" aria-label="Trace">
      {decision.trace.map(({ layer, outcome, text, checks }) => (
        <li key={layer} className={outcome}>
          <LayerBadge layer={layer} off={outcome === 'not-enforced'} />
          <div>
            {text}
            <CheckList checks={checks} />
            {checks.map(
              ({ failure }, index) =>
                failure &&
                !text.includes(failure.text) && (
                  <p key={index} className="hint">
                    {failure.text}
                  </p>
                ),
            )}
          </div>
        </li>
      ))}
    </ol>
  );
}

export function PathList({ paths }: { paths: readonly NodeRef[][] }): ReactElement {
  return (
    <ol className="paths" aria-label="Paths">
      {paths.map((path, index) => (
        <li key={index}>
          <PathLine path={path} />
        </li>
      ))}
    </ol>
  );
}
