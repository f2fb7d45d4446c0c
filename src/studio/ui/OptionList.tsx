import { Command } from 'cmdk';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { label } from '../../model/lookup';
import { formatNumber } from '../../model/words';
import type { Choices, Option } from './Picker';

const MOST_SHOWN = 50;

export function OptionList({
  options,
  refusal,
  other,
  onPick,
  close,
  title,
}: Choices & { close: () => void; title: string }): ReactElement {
  const [all] = useState(options);
  const [query, setQuery] = useState('');
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus({ preventScroll: true }), []);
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
        ref={input}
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
