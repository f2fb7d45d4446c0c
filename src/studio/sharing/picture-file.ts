import type { Subject, SvgFile } from '../../formats/svg/subjects';
import { LIMITS } from '../../model/limits';
import { formatNumber } from '../../model/words';
import { ask, type AskOptions } from '../asking/client';
import { notify } from '../state/notices';

/** Twice the size stays sharp on a dense screen and on paper. */
const BEST_SCALE = 2;

export async function pictureFile(
  subject: Subject,
  format: 'svg' | 'png',
  options: AskOptions,
): Promise<Blob> {
  const svg = await ask('svgFile', subject, options);
  const drawing = new Blob([svg.text], { type: 'image/svg+xml' });
  const file = format === 'svg' ? drawing : await asPng(drawing, svg);
  options.signal?.throwIfAborted();
  if (svg.cut) notify(svg.cut);
  return file;
}

async function asPng(drawing: Blob, { width, height }: SvgFile): Promise<Blob> {
  const { pngSide, pngPixels } = LIMITS;
  const scale = Math.min(
    BEST_SCALE,
    pngSide / Math.max(width, height),
    Math.sqrt(pngPixels / (width * height)),
  );
  const size = `${formatNumber(width)} × ${formatNumber(height)} pixels`;
  if (scale < 1) {
    throw new Error(
      `At ${size}, this is past a PNG's limit of ${formatNumber(pngSide)} a side and ${pngPixels / 1e6} million in all. Save it as SVG.`,
    );
  }
  const image = Object.assign(new Image(), { src: URL.createObjectURL(drawing) });
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(Math.floor(width * scale), Math.floor(height * scale));
    canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob({ type: 'image/png' });
  } catch (cause) {
    throw new Error(`This browser could not make a PNG of ${size}. Save it as SVG.`, { cause });
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
