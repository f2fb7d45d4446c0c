import { LAYER_NAMES, LAYERS } from '../../model/layers';
import { label, listOf } from '../../model/lookup';
import { COLLECTIONS, type Kind, type Model } from '../../model/model';
import { capitalised } from '../../model/words';
import { destination, go, VIEWS, type View } from '../state/location';
import { complain } from '../state/notices';
import { reveal, useWorkflowMode } from '../state/reveal';
import { openExample, openNew } from '../storage/open';
import { showKeys, type Action } from '../ui/actions';

export interface Entry {
  name: string;
  /** Its keys, or what it is. */
  detail?: string;
  run: () => void;
}

/** The parts of views, by name and tab. */
const PARTS: Partial<Record<View, Record<string, string>>> = {
  policy: {
    ...Object.fromEntries(LAYERS.map((layer) => [LAYER_NAMES[layer], String(layer)])),
    'Profiles: view as': 'profiles',
    XACML: 'xacml',
  },
  matrices: { 'Effective access': 'effective' },
  attacks: { Threats: 'threats', 'Blast radius': 'blast', Staffing: 'staffing', Diff: 'diff' },
  learn: { Lessons: 'lessons', 'Layers compared': 'layers', 'Record a lesson': 'record' },
  audit: { 'Event log': 'log', 'Verify evidence': 'verify', Keys: 'keys' },
};

const MODES = { draw: 'Draw the workflow', play: 'Run the workflow', analyse: 'Analyse soundness' } as const;

export function placeEntries(): Entry[] {
  return VIEWS.flatMap((view) => {
    const detail = capitalised(view);
    const modes = (view === 'workflows' ? Object.entries(MODES) : []).map(([mode, name]) => ({
      name,
      detail,
      run() {
        useWorkflowMode.setState({ mode: mode as keyof typeof MODES });
        go(destination(view));
      },
    }));
    const parts = Object.entries(PARTS[view] ?? {}).map(([name, tab]) => ({
      name,
      detail,
      run: () => go({ view, tab, selection: [] }),
    }));
    return [{ name: detail, run: () => go(destination(view)) }, ...modes, ...parts];
  });
}

export function actionEntries(actions: readonly Action[]): Entry[] {
  return [
    ...actions
      .filter(({ disabled, keys }) => !disabled && keys?.[0] !== 'Mod+K')
      .map(({ label: name, keys, run }) => ({ name, detail: keys?.[0] && showKeys(keys[0]), run })),
    { name: 'New model', run: () => void openNew().catch(complain) },
  ];
}

export function exampleEntries(examples: readonly { id: string; name: string }[]): Entry[] {
  return examples.map(({ id, name }) => ({
    name,
    detail: 'example',
    run: () => void openExample(id).catch(complain),
  }));
}

/** The first few things in the model whose name or id passes. A model may hold a million. */
export function modelEntries(model: Model, passes: (text: string) => boolean, most: number): Entry[] {
  const found: Entry[] = [];
  for (const kind of Object.keys(COLLECTIONS) as Kind[]) {
    for (const item of listOf(model, kind)) {
      if (found.length >= most) return found;
      if (passes(`${label(item)} ${item.id}`))
        found.push({ name: label(item), detail: kind, run: () => reveal({ kind, id: item.id }) });
    }
  }
  for (const workflow of model.workflows) {
    for (const [kind, parts] of [
      ['transition', workflow.transitions],
      ['place', workflow.places],
    ] as const) {
      for (const part of parts.filter((each) => passes(label(each))).slice(0, most - found.length)) {
        const run = (): void => reveal({ kind, id: part.id, workflow: workflow.id });
        found.push({ name: label(part), detail: `${kind} in ${label(workflow)}`, run });
      }
    }
  }
  return found;
}
