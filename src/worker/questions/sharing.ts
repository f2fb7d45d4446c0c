import type { Budget, Search } from '../../analysis/search';
import { readLink, writeLink, type SharedView } from '../../formats/link/link';
import type { Report } from '../../formats/report/report';
import type { PictureFormat } from '../../formats/svg/png';
import type { Subject, SvgFile } from '../../formats/svg/subjects';
import { applyStepEdits } from '../../model/edits/lessons';
import type { Model, StepEdit } from '../../model/model';

export async function svgFile(
  model: Model,
  { subject, format }: { subject: Subject; format: PictureFormat },
): Promise<Search<SvgFile>> {
  return (await import('../../formats/svg/subjects')).svgOf(model, subject, format);
}

/** `each` is the budget of each search. The worker would hold the whole report to one that was named `budget`. */
export async function report(model: Model, { each }: { each: Budget }): Promise<Search<Report>> {
  const { reportOn } = await import('../../formats/report/report');
  return reportOn(model, { budget: each, made: Date.now(), clock: () => performance.now() });
}

/** `back` takes a lesson's edits out of the model, since the lesson makes them again when the link is opened. */
export function link(
  model: Model,
  { page, view, back }: { page: string; view: SharedView; back: StepEdit[] },
): string {
  return writeLink(page, applyStepEdits(model, back).model, view);
}

export function openLink(_: Model, fragment: string): ReturnType<typeof readLink> {
  return readLink(fragment);
}
