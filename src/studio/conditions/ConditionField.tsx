import { lazy, Suspense, useState, type ReactElement } from 'react';
import type { Rules } from '../../analysis/findings/rules';
import type { Setting } from '../../analysis/findings/vocabulary';
import { LIMITS } from '../../model/limits';
import { formatNumber } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { notify } from '../state/notices';
import { useDraft } from '../ui/draft';
import { ToneIcon } from '../ui/layout';
import { Segmented } from '../ui/Segmented';
import { RuleBuilder } from './RuleBuilder';
import { writeRules } from './rules';

const ExpressionEditor = lazy(() => import('./ExpressionEditor'));

interface Props {
  label: string;
  source: string;
  setting: Setting;
  onCommit: (source: string) => void;
}

/** A CEL condition, edited as rows of rules or as text. Both write the same expression. */
export function ConditionField({ label, source, setting, onCommit }: Props): ReactElement {
  const commit = (text: string): void => {
    // A longer one could be saved, but its file could not be opened again.
    if (text.length <= LIMITS.conditionLength) onCommit(text);
    else notify(`${label} is unchanged. The limit is ${formatNumber(LIMITS.conditionLength)} characters.`);
  };
  const draft = useDraft(source, commit);
  const [picked, setPicked] = useState<'builder' | 'expression'>();
  const [built, setBuilt] = useState<{ source: string; rules: Rules }>();
  const vocabulary = useAnswer('vocabulary', setting).value;
  const read = useAnswer('rules', source).value;
  const checked = draft.text.trim() !== '' || setting.kind === 'regulation';
  const diagnostics = useAnswer('diagnostics', { source: draft.text, setting }, checked).value ?? [];

  // What the builder has just written is known at once, so a quick second change never starts from old rules.
  const rules = built?.source === source ? built.rules : read?.rules;
  const mode = picked ?? (rules === null ? 'expression' : 'builder');
  return (
    <div className="field condition" role="group" aria-label={label}>
      <div className="row spread">
        <span className="label">{label}</span>
        <Segmented
          label="Edit as"
          className="segmented small"
          value={mode}
          onChange={setPicked}
          options={[
            { value: 'builder', content: 'Builder' },
            { value: 'expression', content: 'Expression' },
          ]}
        />
      </div>
      {mode === 'expression' && (
        <Suspense fallback={<div className="expression" />}>
          <div onFocus={() => setPicked('expression')}>
            <ExpressionEditor
              label={`${label} expression`}
              draft={draft}
              setting={setting}
              vocabulary={vocabulary}
            />
          </div>
        </Suspense>
      )}
      {mode === 'builder' && rules === null && (
        <p className="hint">This condition is more than the builder can show. Edit it as an expression.</p>
      )}
      {mode === 'builder' && rules && vocabulary && (
        <RuleBuilder
          value={rules}
          terms={vocabulary.terms}
          onChange={(next) => {
            const text = writeRules(next, vocabulary.terms);
            setBuilt({ source: text, rules: next });
            commit(text);
          }}
        />
      )}
      <div role="status">
        {diagnostics.slice(0, 3).map(({ severity, message }, index) => (
          <p key={index} className={`hint diagnostic ${severity}`}>
            <ToneIcon tone={severity === 'error' ? 'bad' : 'warning'} />
            {message}
          </p>
        ))}
      </div>
    </div>
  );
}
