import type { Budget, Search } from '../../analysis/search';
import { readLink, writeLink, type SharedView } from '../../formats/link/link';
import type { Report } from '../../formats/report/report';
import type { PictureFormat } from '../../formats/svg/png';
import type { Subject, SvgFile } from '../../formats/svg/subjects';
import type { Model } from '../../model/model';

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

export function link(model: Model, { page, view }: { page: string; view: SharedView }): string {
  return writeLink(page, model, view);
}

export function openLink(_: Model, fragment: string): ReturnType<typeof readLink> {
  return readLink(fragment);
}
