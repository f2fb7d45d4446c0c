import type { ReactElement } from 'react';
import { showKeys } from '../ui/actions';
import { Dialog } from '../ui/Dialog';
import type { CommandsProps } from './Commands';

type Row = [what: string, keys: readonly string[]];

/** Keys that a canvas or a matrix handles itself while it has the focus. */
const WITH_FOCUS: Record<string, Row[]> = {
  'On a canvas': [
    ['Go to the next node', ['Tab']],
    ['Select a node, or fire it in a run', ['Enter']],
    ['Move the selection', ['Arrows']],
    ['Pan, zoom', ['Scroll', 'Mod+Scroll']],
    ['Add to the selection', ['Shift+Click']],
  ],
  'In a matrix': [
    ['Move the cursor', ['Arrows', 'Page keys']],
    ['First or last column', ['Home', 'End']],
    ['First or last row', ['Mod+Home', 'Mod+End']],
  ],
};

export function ShortcutSheet({ actions, onClose }: CommandsProps): ReactElement {
  const bound = actions.flatMap(({ label, keys }): Row[] =>
    keys ? [[label.replace(/:.*/s, ''), keys]] : [],
  );
  return (
    <Dialog wide title="Keyboard shortcuts" onClose={onClose}>
      <div className="shortcut-sheet" tabIndex={0} role="group" aria-label="Shortcuts">
        {Object.entries({ 'In this view': bound, ...WITH_FOCUS }).map(([title, rows]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {[...new Map(rows)].map(([what, keys]) => (
                <div key={what}>
                  <dt>{what}</dt>
                  <dd>
                    {keys.map((each) => (
                      <kbd key={each}>{showKeys(each)}</kbd>
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
