import { ChevronDown, ChevronUp } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { describeContents } from '../../model/contents';
import { counted, formatNumber } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { reveal } from '../state/reveal';
import { PathLine } from '../ui/DecisionParts';
import { ToneIcon } from '../ui/layout';

export function Problems(): ReactElement {
  const model = useModel();
  const { value, stale, error } = useAnswer('problems', undefined);
  const [open, setOpen] = useState(false);
  const { first = [], total = 0, errors = 0 } = value ?? {};
  const contents = describeContents(model);
  const Chevron = open ? ChevronDown : ChevronUp;
  return (
    <section className="problems" aria-label="Problems">
      <div className="status-bar">
        <button
          type="button"
          aria-expanded={open}
          className={errors > 0 ? 'has-errors' : undefined}
          onClick={() => setOpen(!open)}
        >
          <ToneIcon tone={error || errors > 0 ? 'bad' : total > 0 ? 'warning' : value ? 'good' : 'info'} />
          {error
            ? 'Not checked'
            : !value
              ? 'Checking…'
              : total === 0
                ? 'No problems'
                : counted(total, 'problem')}
          <Chevron size={14} aria-hidden />
        </button>
        <span className="hint">
          {error ??
            first[0]?.message ??
            (contents === 'nothing' ? 'This model is empty.' : `This model has ${contents}.`)}
        </span>
      </div>
      {open && (
        <ul aria-busy={stale}>
          {first.map(({ severity, message, target, paths }, index) => (
            <li key={index}>
              <button type="button" className="list-row compact" onClick={() => reveal(target)}>
                <ToneIcon tone={severity === 'error' ? 'bad' : 'warning'} />
                <span className="visually-hidden">{severity}:</span>
                {message}
              </button>
              {paths?.map((path, each) => (
                <PathLine key={each} path={path} />
              ))}
            </li>
          ))}
          {total > first.length && <li className="none">And {formatNumber(total - first.length)} more.</li>}
          {total === 0 && (
            <li className="none">
              Broken references, cycles, faulty conditions, expectations that fail and plainly unsound
              workflows are listed here. Soundness is checked in full under Workflows, and threats under
              Attacks.
            </li>
          )}
        </ul>
      )}
    </section>
  );
}
