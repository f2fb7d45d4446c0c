import { LIMITS } from '../../model/limits';

export type PictureFormat = 'svg' | 'png';

/** Twice the size stays sharp on a dense screen and on paper. */
const BEST_SCALE = 2;

/** How many pixels of a PNG go to one of the picture. */
export function pngScale(width: number, height: number): number {
  const { pngSide, pngPixels } = LIMITS;
  return Math.min(BEST_SCALE, pngSide / Math.max(width, height), Math.sqrt(pngPixels / (width * height)));
}
