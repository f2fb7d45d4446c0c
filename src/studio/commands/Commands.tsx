import { Command, Keyboard } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { boundActions, useShortcuts, type Action } from '../ui/actions';
import { ActionButton } from '../ui/Button';
import { onDemand } from '../ui/on-demand';

const DIALOGS = {
  palette: onDemand(async () => (await import('./Palette')).Palette, { takesFocus: true }),
  sheet: onDemand(async () => (await import('./ShortcutSheet')).ShortcutSheet, { takesFocus: true }),
};

export interface CommandsProps {
  /** All that the screen offered when the dialog was opened. */
  actions: Action[];
  onClose: () => void;
}

/** The buttons that open the command palette and the shortcut sheet. */
export function Commands(): ReactElement {
  const [open, setOpen] = useState<{ name: keyof typeof DIALOGS; actions: Action[] }>();
  const show = (name: keyof typeof DIALOGS) => (): void => setOpen({ name, actions: boundActions() });
  const own: Action[] = [
    { label: 'Command palette', icon: Command, keys: ['Mod+K'], evenInFields: true, run: show('palette') },
    { label: 'Keyboard shortcuts', icon: Keyboard, keys: ['?'], run: show('sheet') },
  ];
  useShortcuts(own);
  const Open = open && DIALOGS[open.name];
  return (
    <div className="commands">
      {own.map((action) => (
        <ActionButton key={action.label} action={action} />
      ))}
      {Open && <Open actions={open.actions} onClose={() => setOpen(undefined)} />}
    </div>
  );
}
