import { Command } from 'cmdk';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { Dialog } from '../ui/Dialog';
import type { CommandsProps } from './Commands';
import { actionEntries, exampleEntries, modelEntries, placeEntries, type Entry } from './entries';

const MOST_THINGS = 30;

export function Palette({ actions, onClose }: CommandsProps): ReactElement {
  const [query, setQuery] = useState('');
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  const [model, examples] = [useModel(), useAnswer('listExamples', undefined).value ?? []];

  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const passes = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const matching = (entries: Entry[]): Entry[] =>
    entries.filter(({ name, detail }) => passes(`${name} ${detail ?? ''}`));
  const groups = Object.entries({
    'Go to': matching(placeEntries()),
    Do: matching(actionEntries(actions)),
    'In this model': words.length > 0 ? modelEntries(model, passes, MOST_THINGS) : [],
    Open: matching(exampleEntries(examples)),
  }).filter(([, entries]) => entries.length > 0);

  const choose = ({ run }: Entry): void => {
    // The dialog gives the focus back first, so that the command can take it.
    flushSync(onClose);
    run();
  };
  return (
    <Dialog title="Command palette" onClose={onClose}>
      <Command className="palette" shouldFilter={false} loop label="Command">
        <Command.Input
          ref={input}
          value={query}
          onValueChange={setQuery}
          placeholder="A command, a view, or a name in the model"
        />
        <Command.List hidden={groups.length === 0}>
          {groups.map(([heading, entries]) => (
            <Command.Group key={heading} heading={heading}>
              {entries.map((entry, index) => (
                <Command.Item
                  key={`${index} ${entry.name}`}
                  value={`${heading} ${index} ${entry.name}`}
                  onSelect={() => choose(entry)}
                >
                  <span>{entry.name}</span>
                  {entry.detail && <small>{entry.detail}</small>}
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
        {groups.length === 0 && (
          <p className="hint" role="status">
            Nothing matches.
          </p>
        )}
      </Command>
    </Dialog>
  );
}
