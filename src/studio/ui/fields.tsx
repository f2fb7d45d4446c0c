import { Calendar } from 'lucide-react';
import { useId, useRef, useState, type KeyboardEvent, type ReactElement, type ReactNode } from 'react';
import { describeTime, isoTime, parseTime } from '../../model/time';
import { parseNumber } from '../../model/values';
import { formatNumber } from '../../model/words';
import { notify } from '../state/notices';
import { Button } from './Button';
import { useDraft } from './draft';

interface FieldProps {
  label: string;
  hint?: ReactNode;
  error?: string;
  /** The label is for screen readers alone. */
  bare?: boolean;
}

/** A label above a control. The control is given the id that the label points at. */
export function Field({
  label,
  hint,
  error,
  bare,
  children,
}: FieldProps & { children: (id: string) => ReactNode }): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id} className={bare ? 'visually-hidden' : undefined}>
        {label}
      </label>
      {children(id)}
      {error ? (
        <p className="hint error" role="alert">
          {error}
        </p>
      ) : (
        hint && <p className="hint">{hint}</p>
      )}
    </div>
  );
}

interface TextProps extends FieldProps {
  value: string;
  onCommit: (text: string) => void;
  /** Says what is wrong with a text. Such a text is not committed. */
  check?: (text: string) => string | undefined;
  placeholder?: string;
  multiline?: boolean;
  /** Shown inside the field, at its end. */
  children?: ReactNode;
}

/** Commits on Enter or on leaving, so that typing is one undo step. Escape drops what was typed. */
export function TextField({
  value,
  onCommit,
  check,
  placeholder,
  multiline,
  children,
  ...field
}: TextProps): ReactElement {
  const draft = useDraft(value, (text) => {
    const fault = check?.(text);
    if (fault) notify(`${field.label} is unchanged. ${fault}`);
    else onCommit(text);
  });
  const error = draft.text === value ? undefined : check?.(draft.text);
  const shared = {
    value: draft.text,
    placeholder,
    'aria-invalid': !!error,
    onChange: (event: { target: { value: string } }) => draft.change(event.target.value),
    onBlur: draft.commit,
    onKeyDown({ key }: KeyboardEvent) {
      if (key === 'Escape') draft.discard();
      else if (key === 'Enter' && !multiline && !error) draft.commit();
    },
  };
  return (
    <Field {...field} error={error}>
      {(id) =>
        multiline ? (
          <textarea id={id} rows={3} {...shared} />
        ) : (
          <div className={children ? 'adorned' : undefined}>
            <input id={id} autoComplete="off" spellCheck={false} {...shared} />
            {children}
          </div>
        )
      }
    </Field>
  );
}

export function WholeNumberField({
  value,
  onCommit,
  min,
  max,
  ...field
}: FieldProps & {
  value: number;
  onCommit: (value: number) => void;
  min: number;
  max: number;
}): ReactElement {
  const check = (text: string): string | undefined => {
    const number = parseNumber(text) ?? NaN;
    const fits = Number.isInteger(number) && number >= min && number <= max;
    return fits ? undefined : `Give a whole number from ${formatNumber(min)} to ${formatNumber(max)}.`;
  };
  return (
    <TextField
      {...field}
      value={formatNumber(value)}
      check={check}
      onCommit={(text) => onCommit(parseNumber(text)!)}
    />
  );
}

interface TimeProps extends FieldProps {
  value: string | undefined;
  onCommit: (time: string | undefined) => void;
}

/** Times are shown and entered in UTC and in ISO order, as the engine reads them. A date alone means midnight. */
export function TimeField({ value, onCommit, label, ...field }: TimeProps): ReactElement {
  const calendar = useRef<HTMLInputElement>(null);
  const time = parseTime(value ?? '');
  const text = time === undefined ? '' : describeTime(time).replace(' UTC', '');
  const commit = (typed: string): void =>
    onCommit(typed.trim() === '' ? undefined : isoTime(parseTime(typed)!));
  const check = (typed: string): string | undefined =>
    typed.trim() === '' || parseTime(typed) !== undefined
      ? undefined
      : 'Write it as 2026-07-05, or as 2026-07-05 09:30.';
  return (
    <TextField
      {...field}
      label={`${label} (UTC)`}
      placeholder="yyyy-mm-dd hh:mm"
      value={text}
      check={check}
      onCommit={commit}
    >
      <Button
        icon={Calendar}
        label={`Pick a day for ${label}`}
        onClick={() => calendar.current?.showPicker()}
      />
      <input
        ref={calendar}
        type="date"
        tabIndex={-1}
        aria-hidden
        max="9999-12-31"
        value={text.slice(0, 10)}
        onChange={({ target }) => commit(target.value && target.value + text.slice(10))}
      />
    </TextField>
  );
}

interface SelectProps<Value> extends FieldProps {
  value: Value;
  options: readonly (readonly [Value, string])[];
  onChange: (value: Value) => void;
}

export function SelectField<Value extends string>({
  value,
  options,
  onChange,
  ...field
}: SelectProps<Value>): ReactElement {
  return (
    <Field {...field}>
      {(id) => (
        <select id={id} value={value} onChange={({ target }) => onChange(target.value as Value)}>
          {options.map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function CheckField({
  label,
  hint,
  checked,
  onChange,
}: FieldProps & { checked: boolean; onChange: (checked: boolean) => void }): ReactElement {
  return (
    <div className="field">
      <label className="check">
        <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
        {label}
      </label>
      {hint && <p className="hint">{hint}</p>}
    </div>
  );
}

/** Reports every keystroke, and keeps the user's own spelling while the field has the focus. */
export function LiveField({
  value,
  onChange,
  placeholder,
  ...field
}: FieldProps & { value: string; onChange: (text: string) => void; placeholder?: string }): ReactElement {
  const [typed, setTyped] = useState<string>();
  return (
    <Field {...field}>
      {(id) => (
        <input
          id={id}
          autoComplete="off"
          placeholder={placeholder}
          aria-invalid={!!field.error}
          value={typed ?? value}
          onBlur={() => setTyped(undefined)}
          onChange={({ target }) => {
            setTyped(target.value);
            onChange(target.value);
          }}
        />
      )}
    </Field>
  );
}
