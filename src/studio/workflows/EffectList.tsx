import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { LIMITS } from '../../model/limits';
import { label, listOf } from '../../model/lookup';
import type { Effect, Workflow } from '../../model/model';
import { capitalised } from '../../model/words';
import { useModel } from '../state/document';
import { idIn } from '../state/location';
import { Button } from '../ui/Button';
import { SelectField, WholeNumberField } from '../ui/fields';
import { PickField, type Option } from '../ui/Picker';

type Operand = Effect['user'];
type Assignment = Exclude<Effect, { kind: 'disable' }>;

const KINDS = [
  ['give position', 'Give a position'],
  ['take position', 'Take a position'],
  ['give role', 'Give a role'],
  ['take role', 'Take a role'],
  ['disable', 'Disable the account'],
] as const;

const keyOf = (operand: Operand): string =>
  operand.from === 'actor' ? 'actor' : `${operand.from}:${operand.id}`;

function operandIn(key: string): Operand {
  const from = (['field', 'model'] as const).find((each) => idIn(key, each) !== undefined);
  return from ? { from, id: idIn(key, from)! } : { from: 'actor' };
}

interface Props {
  workflow: Workflow;
  effects: Effect[];
  onChange: (effects: Effect[]) => void;
}

/** What a task does to the organisation. Whom and what can be fixed, or come from the case data. */
export function EffectList({ workflow, effects, onChange }: Props): ReactElement {
  const model = useModel();
  const options = (kind: 'user' | 'position' | 'role'): Option[] => [
    ...workflow.fields
      .filter(({ type }) => type === kind)
      .map((field) => ({ id: `field:${field.id}`, name: `The case's ${label(field)}` })),
    ...(kind === 'user' ? [{ id: 'actor', name: 'The actor' }] : []),
    ...listOf(model, kind).map((item) => ({ id: `model:${item.id}`, name: label(item) })),
  ];
  const make = (choice: string, user: Operand): Effect => {
    const [kind, what] = choice.split(' ') as [Effect['kind'], Assignment['what']];
    return kind === 'disable'
      ? { kind, user }
      : { kind, user, what, target: operandIn(options(what)[0]!.id) as Assignment['target'] };
  };
  const kinds = KINDS.filter(
    ([choice]) => choice === 'disable' || options(choice.endsWith('role') ? 'role' : 'position').length > 0,
  );

  return (
    <div className="field" role="group" aria-label="Effects">
      <span className="label">Effects</span>
      {effects.map((effect, index) => {
        const set = (next: Effect): void => onChange(effects.with(index, next));
        return (
          <div key={index} className="effect" role="group" aria-label={`Effect ${index + 1}`}>
            <div className="removable">
              <SelectField
                bare
                label="Effect"
                value={effect.kind === 'disable' ? 'disable' : `${effect.kind} ${effect.what}`}
                options={kinds}
                onChange={(choice) =>
                  set(
                    effect.kind !== 'disable' && choice.endsWith(effect.what)
                      ? { ...effect, kind: choice.startsWith('give') ? 'give' : 'take' }
                      : make(choice, effect.user),
                  )
                }
              />
              <Button icon={X} label="Remove effect" onClick={() => onChange(effects.toSpliced(index, 1))} />
            </div>
            <PickField
              label="User"
              options={options('user')}
              value={keyOf(effect.user)}
              onPick={(key) => set({ ...effect, user: operandIn(key) })}
            />
            {effect.kind !== 'disable' && (
              <>
                <PickField
                  label={capitalised(effect.what)}
                  options={options(effect.what)}
                  value={keyOf(effect.target)}
                  onPick={(key) => set({ ...effect, target: operandIn(key) as Assignment['target'] })}
                />
                <Duration workflow={workflow} effect={effect} onChange={set} />
              </>
            )}
          </div>
        );
      })}
      <Button
        icon={Plus}
        look="quiet"
        className="inline"
        onClick={() => onChange([...effects, make(kinds[0]![0], operandIn(options('user')[0]!.id))])}
      >
        Add effect
      </Button>
    </div>
  );
}

function Duration({
  workflow,
  effect: { until, ...forGood },
  onChange,
}: {
  workflow: Workflow;
  effect: Assignment;
  onChange: (effect: Effect) => void;
}): ReactElement {
  const fields = workflow.fields
    .filter(({ type }) => type === 'time')
    .map((field) => [`field:${field.id}`, `Until the case's ${label(field)}`] as const);
  const pick = (key: string): void => {
    if (key === 'good') onChange(forGood);
    else
      onChange({
        ...forGood,
        until:
          key === 'firing' ? { from: 'firing', minutes: 60 } : { from: 'field', id: idIn(key, 'field')! },
      });
  };
  return (
    <div className="pair">
      <SelectField
        label="Lasts"
        value={!until ? 'good' : until.from === 'firing' ? 'firing' : `field:${until.id}`}
        options={[['good', 'For good'], ['firing', 'For a time'], ...fields]}
        onChange={pick}
      />
      {until?.from === 'firing' && (
        <WholeNumberField
          label="Minutes"
          min={1}
          max={LIMITS.minutes}
          value={until.minutes}
          onCommit={(minutes) => onChange({ ...forGood, until: { ...until, minutes } })}
        />
      )}
    </div>
  );
}
