import { ChevronDown, Plus, X } from 'lucide-react';
import { useState, type ComponentProps, type ReactElement, type ReactNode } from 'react';
import { byId, nameIn } from '../../model/lookup';
import type { Named } from '../../model/model';
import { formatNumber } from '../../model/words';
import { Button } from './Button';
import { Field } from './fields';
import { onDemand } from './on-demand';
import { Popover } from './Popover';

export interface Option extends Named {
  /** Shown beside the name. */
  detail?: string;
  /** Why it cannot be picked. */
  refusal?: string;
}

interface Other {
  describe: (text: string) => string;
  pick: (text: string) => void;
}

export interface Choices {
  /** As a function, a long list is built only when the picker opens. */
  options: readonly Option[] | (() => readonly Option[]);
  /** Asked only of the options on show. */
  refusal?: (id: string) => string | undefined;
  /** Offers the typed text itself when no option has that name. */
  other?: Other | Other[];
  onPick: (id: string) => void;
}

const OptionList = onDemand(async () => (await import('./OptionList')).OptionList, { takesFocus: true });

interface PickerProps extends Choices {
  title: string;
  /** The button that opens it. */
  children: ReactElement<ComponentProps<'button'>>;
  /** For a picker that a shortcut can open too. */
  control?: { open: boolean; setOpen: (open: boolean) => void };
}

/** A searchable list that opens from a button. */
export function Picker({ children, control, ...choices }: PickerProps): ReactElement {
  const [ownOpen, setOwnOpen] = useState(false);
  const { open, setOpen } = control ?? { open: ownOpen, setOpen: setOwnOpen };
  return (
    <Popover trigger={children} open={open} setOpen={setOpen} label={choices.title} className="picker">
      <OptionList {...choices} close={() => setOpen(false)} />
    </Popover>
  );
}

/** A button that asks for the name of something to add. */
export function NamePicker({
  title,
  onName,
  children,
}: {
  title: string;
  onName: (name: string) => void;
  children: ReactNode;
}): ReactElement {
  return (
    <Picker
      title={title}
      options={[]}
      onPick={onName}
      other={{ describe: (name) => `Add “${name}”`, pick: onName }}
    >
      <Button icon={Plus} look="quiet" className="inline">
        {children}
      </Button>
    </Picker>
  );
}

interface PickFieldProps extends Choices {
  label: string;
  hint?: ReactNode;
  options: readonly Option[];
}

export function PickField({
  label: title,
  hint,
  bare,
  value,
  placeholder = 'Choose…',
  ...choices
}: PickFieldProps & { value: string | undefined; placeholder?: string; bare?: boolean }): ReactElement {
  return (
    <Field label={title} hint={hint} bare={bare}>
      {(id) => (
        <Picker title={title} {...choices}>
          <button type="button" id={id} className={`pick ${value === undefined ? 'unset' : ''}`}>
            <span>{value === undefined ? placeholder : nameIn(choices.options, value)}</span>
            <ChevronDown size={14} aria-hidden />
          </button>
        </Picker>
      )}
    </Field>
  );
}

interface ChipsProps extends PickFieldProps {
  values: readonly string[];
  onRemove: (id: string) => void;
  /** What having none means. */
  empty?: string;
  /** Values need not be among the options. */
  free?: boolean;
}

const MOST_CHIPS = 24;

/** A set of things, each of which can be removed, with a picker to add one. */
export function ChipsField({
  label: title,
  hint,
  values,
  onRemove,
  empty,
  free,
  options,
  ...choices
}: ChipsProps): ReactElement {
  const [most, setMost] = useState(MOST_CHIPS);
  const remaining = (): Option[] => {
    const chosen = new Set(values);
    return options.filter(({ id }) => !chosen.has(id));
  };
  return (
    <div className="field" role="group" aria-label={title}>
      <span className="label">{title}</span>
      <div className="chips">
        {values.slice(0, most).map((id) => (
          <span key={id} className={`chip ${free || byId(options, id) ? '' : 'broken'}`}>
            <span>
              {nameIn(options, id)}
              {!free && !byId(options, id) && ' (missing)'}
            </span>
            <Button icon={X} label={`Remove ${nameIn(options, id)}`} onClick={() => onRemove(id)} />
          </span>
        ))}
        {values.length > most && (
          <Button look="quiet" onClick={() => setMost(most + 200)}>
            {formatNumber(values.length - most)} more
          </Button>
        )}
        {values.length === 0 && empty && <span className="hint">{empty}</span>}
        <Picker title={title} options={remaining} {...choices}>
          <Button icon={Plus} look="plain" label={`Add to ${title}`} className="add-chip" />
        </Picker>
      </div>
      {hint && <p className="hint">{hint}</p>}
    </div>
  );
}

/** The handlers of a `ChipsField` over a plain list of ids. */
export function listBinding(
  values: readonly string[],
  set: (values: string[]) => void,
): Pick<ChipsProps, 'values' | 'onPick' | 'onRemove'> {
  return {
    values,
    onPick: (id) => set([...new Set([...values, id])]),
    onRemove: (id) => set(values.filter((each) => each !== id)),
  };
}
