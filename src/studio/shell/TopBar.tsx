import { Check, ClipboardList, FolderOpen, Redo2, SunMoon, TriangleAlert, Undo2, Upload } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { setProperties } from '../../model/edits/entities';
import { LAYER_NAMES, LAYERS } from '../../model/layers';
import { askForCells, importFromPicker } from '../importing/job';
import { edit, redo, undo, useDocument } from '../state/document';
import { setDepth, useDepth } from '../state/location';
import { useSaveState } from '../storage/autosave';
import { downloadModel } from '../storage/download';
import { useShortcuts, type Action } from '../ui/actions';
import { ActionButton } from '../ui/Button';
import { TextField } from '../ui/fields';
import { onDemand } from '../ui/on-demand';
import { Segmented } from '../ui/Segmented';
import { ExportsMenu } from './ExportsMenu';
import { toggleTheme } from './theme';

const ModelsDialog = onDemand(async () => (await import('./ModelsDialog')).ModelsDialog, {
  takesFocus: true,
});

const SAVE_WORDS = { saved: 'Saved', saving: 'Saving…', failed: 'Not saved', outdated: 'Not saved' };

function DepthSwitch(): ReactElement {
  const depth = useDepth();
  useShortcuts(
    LAYERS.map((layer) => ({ label: `Depth ${layer}`, keys: [String(layer)], run: () => setDepth(layer) })),
  );
  const options = LAYERS.map((layer) => ({
    value: layer,
    label: `Depth ${layer}: enforce up to ${LAYER_NAMES[layer]}`,
    className: `layer-${layer} ${layer <= depth ? 'enforced' : ''}`,
    content: (
      <>
        <span className={`layer-badge ${layer > depth ? 'off' : ''}`}>{layer}</span>
        <span className="name">{LAYER_NAMES[layer]}</span>
      </>
    ),
  }));
  return (
    <div className="depth">
      <span className="label" aria-hidden>
        Depth
      </span>
      <Segmented className="depth-switch" label="Depth" value={depth} options={options} onChange={setDepth} />
    </div>
  );
}

export function TopBar(): ReactElement {
  const { id, history } = useDocument();
  const { kind } = useSaveState();
  const [browsing, setBrowsing] = useState(false);
  const [undone, redone] = [history.past.at(-1), history.future.at(-1)];
  const actions = {
    models: { label: 'Models', icon: FolderOpen, run: () => setBrowsing(true) },
    undo: {
      label: undone ? `Undo: ${undone.label}` : 'Undo',
      icon: Undo2,
      keys: ['Mod+Z'],
      disabled: !undone,
      run: undo,
    },
    redo: {
      label: redone ? `Redo: ${redone.label}` : 'Redo',
      icon: Redo2,
      keys: ['Mod+Shift+Z', 'Mod+Y'],
      disabled: !redone,
      run: redo,
    },
    import: { label: 'Import', icon: Upload, keys: ['Mod+O'], evenInFields: true, run: importFromPicker },
    cells: { label: 'Paste cells from a spreadsheet', icon: ClipboardList, run: askForCells },
    export: {
      label: 'Export the model file',
      keys: ['Mod+S'],
      evenInFields: true,
      run: () => void downloadModel(),
    },
    theme: { label: 'Switch between light and dark', icon: SunMoon, run: toggleTheme },
  } satisfies Record<string, Action>;
  useShortcuts(Object.values(actions));

  return (
    <header className="top-bar">
      <div className="side">
        <img src="./icon.svg" alt="Fourfold" width={24} height={24} />
        <ActionButton action={actions.models} text look="quiet" />
        <div className="model-name">
          <TextField
            key={id}
            bare
            label="Model name"
            value={history.model.name}
            onCommit={(name) => name.trim() && edit('Rename model', setProperties({ name: name.trim() }))}
          />
        </div>
        <span
          className={`save-state ${kind}`}
          role="status"
          title="Models are kept in this browser, and never leave it."
        >
          {kind === 'saved' ? (
            <Check size={14} aria-hidden />
          ) : (
            kind !== 'saving' && <TriangleAlert size={14} aria-hidden />
          )}
          {SAVE_WORDS[kind]}
        </span>
      </div>
      <DepthSwitch />
      <div className="side end">
        <ActionButton action={actions.undo} />
        <ActionButton action={actions.redo} />
        <ActionButton action={actions.cells} />
        <ActionButton action={actions.import} text look="quiet" />
        <ExportsMenu />
        <ActionButton action={actions.theme} />
      </div>
      {browsing && <ModelsDialog onClose={() => setBrowsing(false)} />}
    </header>
  );
}
