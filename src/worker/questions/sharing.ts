import type { Search } from '../../analysis/search';
import type { Subject, SvgFile } from '../../formats/svg/subjects';
import type { Model } from '../../model/model';

// The first view needs none of this, so each question fetches its own code.

export async function svgFile(model: Model, subject: Subject): Promise<Search<SvgFile>> {
  return (await import('../../formats/svg/subjects')).svgOf(model, subject);
}
