import { writePnml } from '../../formats/pnml/write';
import type { Model } from '../../model/model';

export function pnmlFile(model: Model): string {
  return writePnml(model);
}
