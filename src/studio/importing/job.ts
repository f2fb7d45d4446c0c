import { create } from 'zustand';
import type { Imported } from '../../formats/source';
import type { TableMapping, TablePreview } from '../../formats/tables/mapping';
import { applyChanges } from '../../model/changes';
import { centresOf, placeNodes } from '../../model/edits/workflow';
import type { Model } from '../../model/model';
import type { ChangeGroup } from '../../model/update-summary';
import type { Prospect, Reading } from '../../worker/questions/files';
import { ask, noteOffers } from '../asking/client';
import { currentModel } from '../state/document';
import { messageOf } from '../state/notices';
import { pickFiles } from '../ui/files';

/** What the open model would become. */
export type Outcome = { model: Model; warnings: string[]; summary?: ChangeGroup[] } | { error: string };

export interface Preview {
  imported: Imported;
  base: Model;
  merge: Outcome;
  /** Only if the files are an export, and the open model has some of what is in it. */
  update?: Outcome;
}

export interface Job {
  files: File[];
  mappings: (Partial<TableMapping> | undefined)[];
  tables: TablePreview[];
  /** While it reads again, the earlier result stays on screen and cannot be taken. */
  reading: boolean;
  result?: Preview | Omit<Extract<Reading, { error: string }>, 'tables'>;
  stop: AbortController;
}

export const useImport = create<{ job?: Job; pasting?: boolean }>(() => ({}));

export function close(): void {
  useImport.getState().job?.stop.abort();
  useImport.setState({ job: undefined, pasting: false });
}

export function importFiles(files: File[]): void {
  if (files.length > 0) void read({ files, mappings: [], tables: [] });
}

export function importFromPicker(): void {
  pickFiles(importFiles, true);
}

export function askForCells(): void {
  useImport.setState({ pasting: true });
}

export function importCells(text: string): void {
  importFiles([new File([text], 'Pasted cells')]);
}

/** Reads the files again. What `mapping` leaves out is guessed anew. */
export function remap(table: number, mapping: Partial<TableMapping>): void {
  const job = useImport.getState().job!;
  void read({
    ...job,
    mappings: job.tables.map((_, index) => (index === table ? mapping : job.mappings[index])),
    tables: job.tables.map((each, index) =>
      index === table ? { ...each, mapping: { ...each.mapping, ...mapping } } : each,
    ),
  });
}

async function read(job: Omit<Job, 'reading' | 'stop'>): Promise<void> {
  useImport.getState().job?.stop.abort();
  const stop = new AbortController();
  const show = (patch: Partial<Job>): void => {
    if (!stop.signal.aborted)
      useImport.setState({ job: { ...job, reading: false, stop, ...patch }, pasting: false });
  };
  show({ reading: true });
  try {
    const base = currentModel();
    const reading = await ask(
      'readFiles',
      { files: job.files, mappings: job.mappings },
      { signal: stop.signal },
    );
    if (stop.signal.aborted) return;
    if (base !== currentModel()) return read(job);
    show({ tables: reading.tables, result: 'error' in reading ? reading : await preview(base, reading) });
  } catch (error) {
    show({ result: { error: messageOf(error) } });
  }
}

async function preview(base: Model, reading: Exclude<Reading, { error: string }>): Promise<Preview> {
  const outcome = (prospect: Prospect): Outcome =>
    'error' in prospect
      ? prospect
      : {
          model: applyChanges(base, prospect.changes),
          warnings: prospect.warnings,
          summary: prospect.summary,
        };
  const { imported, offers } = reading;
  const [merge, update] = [outcome(reading.merge), reading.update && outcome(reading.update)];
  noteOffers(
    base,
    ...[imported, merge, update].flatMap((each, index): [Model, number][] =>
      each && 'model' in each ? [[each.model, offers[index]!]] : [],
    ),
  );
  const model = await withLayouts(imported.model);
  if (model === imported.model) return { imported, base, merge, update };
  return { imported: { ...imported, model }, base, merge: outcome(await ask('previewMerge', model)), update };
}

/** Gives a drawing to each net that came without one. If that fails, the view's plain layering is used. */
async function withLayouts(model: Model): Promise<Model> {
  for (const workflow of model.workflows) {
    if (workflow.places.length === 0 || Object.keys(centresOf(model, workflow.id)).length > 0) continue;
    const centres = await import('../workflows/auto-layout')
      .then(({ layOutNet }) => layOutNet(workflow, 5))
      .catch(() => undefined);
    if (!centres) break;
    model = placeNodes(workflow.id, centres)(model);
  }
  return model;
}
