import { Command } from 'cmdk';
import { ChevronDown, Plus, X } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useState, type ReactElement, type ReactNode } from 'react';
import { byId, label, nameIn } from '../../model/lookup';
import type { Named } from '../../model/model';
import { formatNumber } from '../../model/words';
import { Button } from './Button';
import { Field } from './fields';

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

const MOST_SHOWN = 50;

function OptionList({
  options,
  refusal,
  other,
  onPick,
  close,
  title,
}: Choices & { close: () => void; title: string }): ReactElement {
  const [all] = useState(options);
  const [query, setQuery] = useState('');
  const wanted = query.trim().toLowerCase();
  const isExact = (option: Option): boolean =>
    label(option).toLowerCase() === wanted || option.id.toLowerCase() === wanted;
  const matching = all.filter(
    (option) => label(option).toLowerCase().includes(wanted) || option.id.toLowerCase().includes(wanted),
  );
  const exact = matching.filter(isExact);
  const shown = [...new Set([...exact, ...matching.slice(0, MOST_SHOWN)])];
  const choose = (act: () => void) => (): void => {
    close();
    act();
  };
  return (
    <Command shouldFilter={false} label={title}>
      <Command.Input
        value={query}
        onValueChange={setQuery}
        placeholder={other ? 'Search, or type a new one' : 'Search'}
      />
      <Command.List>
        {shown.map((option) => {
          const why = option.refusal ?? refusal?.(option.id);
          const twinned = shown.some(
            (each) => each !== option && label(each) === label(option) && each.detail === option.detail,
          );
          const detail = why ?? (twinned ? option.id : option.detail);
          return (
            <Command.Item
              key={option.id}
              value={JSON.stringify(option.id)}
              disabled={!!why}
              onSelect={choose(() => onPick(option.id))}
            >
              <span>{label(option)}</span>
              {detail && <small>{detail}</small>}
            </Command.Item>
          );
        })}
        {wanted !== '' &&
          exact.length === 0 &&
          [other ?? []].flat().map(({ describe, pick }, index) => (
            <Command.Item key={index} value={`other ${index}`} onSelect={choose(() => pick(query.trim()))}>
              {describe(query.trim())}
            </Command.Item>
          ))}
      </Command.List>
      {matching.length > shown.length && (
        <p className="hint">{formatNumber(matching.length - shown.length)} more. Type to narrow the list.</p>
      )}
      {matching.length === 0 && !(other && wanted) && (
        <p className="hint">
          {all.length > 0 ? 'Nothing matches.' : other ? 'Type a name.' : 'There is nothing to pick yet.'}
        </p>
      )}
    </Command>
  );
}

interface PickerProps extends Choices {
  title: string;
  /** The button that opens it. */
  children: ReactNode;
  /** For a picker that a shortcut can open too. */
  control?: { open: boolean; setOpen: (open: boolean) => void };
}

/** A searchable list that opens from a button. */
export function Picker({ children, control, ...choices }: PickerProps): ReactElement {
  const [ownOpen, setOwnOpen] = useState(false);
  const { open, setOpen } = control ?? { open: ownOpen, setOpen: setOwnOpen };
  return (
    <Popover.Root open={open} onOpenChange={setOpen}>
      <Popover.Trigger asChild>{children}</Popover.Trigger>
      <Popover.Portal container={document.querySelector('dialog[open]') ?? undefined}>
        <Popover.Content
          onCloseAutoFocus={keepFocusInPicker}
          className="popover picker"
          align="start"
          sideOffset={4}
          collisionPadding={8}
          aria-label={choices.title}
        >
          <OptionList {...choices} close={() => setOpen(false)} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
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

/** Focus goes back a moment after a picker closes. By then a quick key may have opened another, which that would close. */
function keepFocusInPicker(event: Event): void {
  if (document.activeElement?.closest('.popover')) event.preventDefault();
}
