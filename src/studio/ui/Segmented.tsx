import { RadioGroup } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

interface Props<Value> {
  label: string;
  value: Value;
  options: readonly { value: Value; content: ReactNode; label?: string; className?: string }[];
  onChange: (value: Value) => void;
  className?: string;
}

/** A row of choices of which exactly one holds. */
export function Segmented<Value extends string | number>({
  label,
  value,
  options,
  onChange,
  className = 'segmented',
}: Props<Value>): ReactElement {
  return (
    <RadioGroup.Root
      className={className}
      aria-label={label}
      value={String(value)}
      onValueChange={(picked) => onChange(options.find((option) => String(option.value) === picked)!.value)}
    >
      {options.map((option) => (
        <RadioGroup.Item
          key={option.value}
          value={String(option.value)}
          className={option.className}
          aria-label={option.label}
          title={option.label}
        >
          {option.content}
        </RadioGroup.Item>
      ))}
    </RadioGroup.Root>
  );
}
