import type { PictureFormat } from '../../formats/svg/png';
import type { Subject, SvgFile } from '../../formats/svg/subjects';
import { formatNumber } from '../../model/words';
import { ask, type AskOptions } from '../asking/client';
import { notify } from '../state/notices';

export async function pictureFile(
  subject: Subject,
  format: PictureFormat,
  options: AskOptions,
): Promise<Blob> {
  const { text, size, notice } = await ask('svgFile', { subject, format }, options);
  const drawing = new Blob([text], { type: 'image/svg+xml' });
  const file = format === 'svg' ? drawing : await asPng(drawing, size);
  options.signal?.throwIfAborted();
  if (notice) notify(notice);
  return file;
}

async function asPng(drawing: Blob, size: SvgFile['size']): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(drawing) });
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(...size);
    canvas.getContext('2d')!.drawImage(image, 0, 0, ...size);
    return await canvas.convertToBlob({ type: 'image/png' });
  } catch (cause) {
    const pixels = size.map(formatNumber).join(' × ');
    throw new Error(`This browser could not make a PNG of ${pixels} pixels. Save it as SVG.`, { cause });
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
