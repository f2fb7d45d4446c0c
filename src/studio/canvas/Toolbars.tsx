import { Panel, useReactFlow } from '@xyflow/react';
import {
  ClipboardPaste,
  Copy,
  CopyPlus,
  Maximize,
  Maximize2,
  Minimize2,
  Minus,
  MoveRight,
  Pencil,
  Plus,
  Search,
  Spline,
  Trash2,
  WandSparkles,
} from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Diagram } from '../../drawing/diagram';
import { capitalised } from '../../model/words';
import { PictureMenu } from '../sharing/PictureMenu';
import { select } from '../state/location';
import { complain, notify } from '../state/notices';
import { useShortcuts, type Action } from '../ui/actions';
import { ActionButton, Button } from '../ui/Button';
import { Picker, type Option } from '../ui/Picker';
import type { Clip, DrawnNode, Editor } from './drawing';

export const TOOL_TYPE = 'application/x-fourfold-tool';

/** It outlives the open model, so that nodes can be copied from one model to another. */
const useClipboard = create<{ clip?: Clip }>(() => ({}));

interface ViewToolsProps {
  findable: () => readonly Option[];
  onFind: (key: string) => void;
  fit: () => void;
}

/** Finding and zooming, which every canvas has. */
export function ViewTools({ findable, onFind, fit }: ViewToolsProps): ReactElement {
  const flow = useReactFlow();
  const [open, setOpen] = useState(false);
  const find: Action = { label: 'Find', icon: Search, keys: ['/', 'Mod+F'], run: () => setOpen(true) };
  const zooming: Action[] = [
    { label: 'Zoom out', icon: Minus, keys: ['-'], run: () => void flow.zoomOut() },
    { label: 'Zoom in', icon: Plus, keys: ['='], run: () => void flow.zoomIn() },
    { label: 'Fit to window', icon: Maximize, keys: ['0'], run: fit },
  ];
  useShortcuts([find, ...zooming]);
  return (
    <Panel position="bottom-left" className="toolbar">
      <Picker title="Find" options={findable} onPick={onFind} control={{ open, setOpen }}>
        <Button icon={Search} label="Find" title="Find (/)" />
      </Picker>
      {zooming.map((action) => (
        <ActionButton key={action.label} action={action} />
      ))}
    </Panel>
  );
}

interface PictureToolProps extends Diagram {
  nodes: readonly DrawnNode[];
  selection: readonly string[];
  bare?: boolean;
}

/** Lets a small picture fill the window. */
export function EnlargeTool({ enlarged, toggle }: { enlarged: boolean; toggle: () => void }): ReactElement {
  const action: Action = enlarged
    ? { label: 'Make the picture small again', icon: Minimize2, keys: ['Escape'], run: toggle }
    : { label: 'Enlarge the picture', icon: Maximize2, run: toggle };
  useShortcuts([action]);
  return (
    <Panel position="bottom-right" className="enlarge">
      <ActionButton action={action} />
    </Panel>
  );
}

/** Saves the whole drawing, as it is now. */
export function PictureTool({
  title,
  nodes,
  edges,
  scenery,
  selection,
  bare,
}: PictureToolProps): ReactElement {
  const diagram = (): Diagram => {
    const chosen = new Set(selection);
    const marked = <Part extends { key: string; className?: string }>(part: Part): Part =>
      chosen.has(part.key) ? { ...part, className: `${part.className ?? ''} selected` } : part;
    // Elements cannot be sent to the worker.
    return {
      title,
      scenery,
      nodes: nodes.map((node) => marked({ ...node, content: undefined })),
      edges: edges.map(marked),
    };
  };
  return (
    <Panel
      position="top-right"
      className={bare ? undefined : 'toolbar'}
      style={bare ? { margin: 2 } : undefined}
    >
      <PictureMenu name={title} subject={() => ({ diagram: diagram() })} />
    </Panel>
  );
}

interface EditToolsProps {
  editor: Editor;
  nodes: readonly DrawnNode[];
  selection: readonly string[];
  findable: () => readonly Option[];
  /** Adds a node and starts naming it. */
  add: (kind: string, from?: string) => void;
  rename: (key: string) => void;
  fit: () => void;
  children?: ReactNode;
}

/** The palette, and the bar of what can be done with the selection. */
export function EditTools({
  editor,
  nodes,
  selection,
  findable,
  add,
  rename,
  fit,
  children,
}: EditToolsProps): ReactElement {
  const { clip } = useClipboard();
  const [connecting, setConnecting] = useState(false);
  const [layingOut, setLayingOut] = useState(false);
  const chosen = new Set(selection);
  const picked = nodes.filter(({ key }) => chosen.has(key)).map(({ key }) => key);
  const only = selection.length === 1 ? picked[0] : undefined;
  const next = only === undefined ? undefined : editor.appendKind(only);

  const paste = (what: Clip): void => {
    const added = editor.paste(what);
    if (added && added.length > 1) fit();
    if (added) select(added);
    else
      notify(
        `What was copied is part of ${what.kind === 'net' ? 'a workflow' : 'an organisation'}, and cannot go here.`,
      );
  };
  const copy = (): void => useClipboard.setState({ clip: editor.copy(picked) });
  const remove = (): void => {
    editor.remove(selection);
    select([]);
  };
  const layOut = (): void => {
    setLayingOut(true);
    void editor
      .autoLayout?.()
      .then(fit, complain)
      .finally(() => setLayingOut(false));
  };

  const tools = editor.tools.map(({ kind, icon, key }) => ({
    kind,
    icon,
    label: `Add ${kind}`,
    keys: [key],
    run: () => add(kind),
  }));
  const general: Action[] = [
    { label: 'Paste', icon: ClipboardPaste, keys: ['Mod+V'], disabled: !clip, run: () => paste(clip!) },
    {
      label: 'Auto-layout',
      icon: WandSparkles,
      keys: ['L'],
      disabled: !editor.autoLayout || layingOut || nodes.length === 0,
      run: layOut,
    },
  ];
  const onSelection: Action[] = [
    {
      label: `Append ${next ?? 'the next node'}`,
      icon: MoveRight,
      keys: ['A'],
      disabled: !next,
      run: () => add(next!, only),
    },
    { label: 'Rename', icon: Pencil, keys: ['F2'], disabled: !only, run: () => rename(only!) },
    { label: 'Copy', icon: Copy, keys: ['Mod+C'], disabled: picked.length === 0, run: copy },
    {
      label: 'Duplicate',
      icon: CopyPlus,
      keys: ['Mod+D'],
      disabled: picked.length === 0,
      run: () => paste(editor.copy(picked)),
    },
    {
      label: 'Delete',
      icon: Trash2,
      keys: ['Delete', 'Backspace'],
      disabled: selection.length === 0,
      run: remove,
    },
  ];
  useShortcuts([
    ...tools,
    ...general,
    ...onSelection,
    { label: 'Connect to', keys: ['C'], disabled: !only, run: () => setConnecting(true) },
    {
      label: 'Cut',
      keys: ['Mod+X'],
      disabled: picked.length === 0,
      run: () => [copy, remove].forEach((step) => step()),
    },
    { label: 'Select all', keys: ['Mod+A'], run: () => select(nodes.map(({ key }) => key)) },
    { label: 'Select nothing', keys: ['Escape'], disabled: selection.length === 0, run: () => select([]) },
  ]);

  return (
    <>
      <Panel position="top-center" className="toolbar" role="toolbar" aria-label="Palette">
        {tools.map(({ kind, icon, label, keys, run }) => (
          <Button
            key={kind}
            icon={icon}
            look="quiet"
            draggable
            aria-label={label}
            title={`${label} (${keys[0]}). Click, or drag onto the canvas.`}
            onDragStart={({ dataTransfer }) => dataTransfer.setData(TOOL_TYPE, kind)}
            onClick={run}
          >
            {capitalised(kind)}
          </Button>
        ))}
        {children}
        <hr />
        {general.map((action) => (
          <ActionButton key={action.label} action={action} />
        ))}
      </Panel>
      {selection.length > 0 && (
        <Panel position="bottom-center" className="toolbar" role="toolbar" aria-label="Selection">
          {only && (
            <Picker
              title="Connect to"
              options={() => findable().filter(({ id }) => id !== only && !editor.refusal(only, id))}
              onPick={(to) => editor.connect(only, to)}
              control={{ open: connecting, setOpen: setConnecting }}
            >
              <Button icon={Spline} label="Connect to" title="Connect to… (C)" />
            </Picker>
          )}
          {onSelection.map(
            (action) => !action.disabled && <ActionButton key={action.label} action={action} />,
          )}
        </Panel>
      )}
    </>
  );
}
