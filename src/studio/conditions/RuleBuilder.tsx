import { Plus, X } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import type { Rule, Rules } from '../../analysis/findings/rules';
import type { Term } from '../../analysis/findings/vocabulary';
import { caseDataText } from '../../model/identifiers';
import { isoTime } from '../../model/time';
import { parseNumber } from '../../model/values';
import { formatNumber } from '../../model/words';
import { useClock } from '../state/clock';
import { Button } from '../ui/Button';
import { SelectField, TextField, TimeField } from '../ui/fields';
import { Picker, PickField, type Choices } from '../ui/Picker';
import { OPERATORS, startingRule, typeOf } from './rules';

interface Props {
  value: Rules;
  terms: readonly Term[];
  onChange: (rules: Rules) => void;
}

/** Rows of field, operator and value, for people who do not write expressions. */
export function RuleBuilder({ value: { joiner, rules }, terms, onChange }: Props): ReactElement {
  const now = isoTime(useClock());
  const set = (next: Rule[]): void => onChange({ joiner, rules: next });
  // A new rule is in force at once with a stand-in value, so that is what to type next.
  const [list, wanted] = [useRef<HTMLDivElement>(null), useRef(0)];
  useEffect(() => {
    if (wanted.current !== rules.length) return;
    wanted.current = 0;
    const input = [...list.current!.querySelectorAll('.rule')].at(-1)?.querySelector('input');
    input?.focus();
    input?.select();
  });
  const add = (rule: Rule): void => {
    wanted.current = rules.length + 1;
    set([...rules, rule]);
  };
  const options = terms.map(({ text, title }) => ({ id: text, name: title, detail: text }));
  const fieldChoices = (take: (rule: Rule) => void): Omit<Choices, 'options'> => ({
    onPick: (text) =>
      take(
        startingRule(
          terms.find((term) => term.text === text)!,
          now,
        ),
      ),
    other: (['number', 'text', 'yes-no'] as const).map((type) => ({
      describe: (name) => `“${name}” in the request, as ${type === 'yes-no' ? 'yes or no' : type}`,
      pick: (name) =>
        take(
          startingRule(
            {
              text: caseDataText(name),
              title: name,
              type,
            },
            now,
          ),
        ),
    })),
  });

  return (
    <div ref={list} className="rules">
      {rules.length > 1 && (
        <SelectField
          bare
          label="How the rules combine"
          value={joiner}
          options={[
            ['and', 'All of these must hold'],
            ['or', 'One of these must hold'],
          ]}
          onChange={(next) => onChange({ joiner: next, rules })}
        />
      )}
      {rules.map((rule, index) => {
        const term = terms.find(({ text }) => text === rule.field);
        const change = (patch: Partial<Rule>): void => set(rules.with(index, { ...rule, ...patch }));
        const operators = OPERATORS[typeOf(rule, term)];
        return (
          <div key={index} className="rule" role="group" aria-label={`Rule ${index + 1}`}>
            <PickField bare label="Field" options={options} value={rule.field} {...fieldChoices(change)} />
            <SelectField
              bare
              label="Operator"
              value={rule.operator}
              options={
                operators.some(([operator]) => operator === rule.operator)
                  ? operators
                  : [...operators, [rule.operator, rule.operator]]
              }
              onChange={(operator) => change({ operator })}
            />
            <ValueInput rule={rule} term={term} onChange={(value) => change({ value })} />
            <Button icon={X} label="Remove rule" onClick={() => set(rules.toSpliced(index, 1))} />
          </div>
        );
      })}
      {rules.length === 0 && <p className="hint">No rule yet, so this always holds.</p>}
      <Picker title="Field" options={options} {...fieldChoices(add)}>
        <Button icon={Plus} look="quiet" className="inline">
          Add rule
        </Button>
      </Picker>
    </div>
  );
}

function ValueInput({
  rule,
  term,
  onChange,
}: {
  rule: Rule;
  term?: Term;
  onChange: (value: Rule['value']) => void;
}): ReactElement {
  const { value } = rule;
  const field = { bare: true, label: 'Value' };
  if (typeof value === 'boolean') {
    return (
      <SelectField
        {...field}
        value={value ? 'yes' : 'no'}
        options={[
          ['yes', 'yes'],
          ['no', 'no'],
        ]}
        onChange={(word) => onChange(word === 'yes')}
      />
    );
  }
  if (typeof value === 'number') {
    const check = (text: string): string | undefined =>
      parseNumber(text) === undefined ? 'Give a number.' : undefined;
    return (
      <TextField
        {...field}
        value={formatNumber(value)}
        check={check}
        onCommit={(text) => onChange(parseNumber(text)!)}
      />
    );
  }
  if (term?.type === 'time')
    return <TimeField {...field} value={value} onCommit={(time) => time && onChange(time)} />;
  if (!term?.options) return <TextField {...field} value={value} onCommit={onChange} />;
  const options = term.options.map((option) => ({ id: option.value, name: option.title }));
  return <PickField {...field} options={options} value={value || undefined} onPick={onChange} />;
}
