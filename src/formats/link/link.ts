import { Unzlib, zlibSync } from 'fflate';
import * as z from 'zod';
import { InputError } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import { listOf } from '../../model/lookup';
import { COLLECTIONS, type Kind, type Model } from '../../model/model';
import { VIEWS } from '../../model/views';
import { formatNumber } from '../../model/words';
import { modelFromJson } from '../model-file/read';
import { writeModelFile } from '../model-file/write';
import { parseJson } from '../text/json';

/** Of the link's own form. The model in it has the version of a file. */
const VERSION = 1;
const UNPACKED_LIMIT = `${LIMITS.linkBytes / 2 ** 20} MB`;
const SMALLEST_ENTITY = '{"id":"a"},'.length;
/** Deflate packs at most 1,032 bytes into one, so unpacking stops within about half a megabyte of the limit. */
const SLICE = 256;

/** A view that this Fourfold lacks is no reason to refuse the model. */
const viewSchema = z.object({
  view: z.enum(VIEWS).optional().catch(undefined),
  tab: z.string().max(1000).catch(''),
  selection: z.array(z.string().max(1000)).max(50).catch([]),
  depth: z.literal([1, 2, 3, 4]).catch(4),
  mode: z.enum(['draw', 'play', 'analyse']).catch('draw'),
  arranging: z
    .object({
      order: z.enum(['model', 'name', 'most', 'similar']),
      rowText: z.string().max(1000),
      columnText: z.string().max(1000),
    })
    .optional()
    .catch(undefined),
  lesson: z
    .object({ id: z.string().max(1000), step: z.string().max(1000) })
    .optional()
    .catch(undefined),
});

export type SharedView = z.output<typeof viewSchema>;

/** A link to `page` that carries the model and the view: `#/link/VERSION/LENGTH/DATA`. @throws InputError */
export function writeLink(page: string, model: Model, view: SharedView): string {
  const tooLarge = new InputError(
    `this model is too large for a link, which holds at most ${UNPACKED_LIMIT} once unpacked`,
  );
  const entities = (Object.keys(COLLECTIONS) as Kind[]).reduce(
    (sum, kind) => sum + listOf(model, kind).length,
    0,
  );
  if (entities * SMALLEST_ENTITY > LIMITS.linkBytes) throw tooLarge;
  const text = JSON.stringify({ view, model: JSON.parse(writeModelFile(model)) as unknown });
  if (/-----BEGIN [A-Z ]*PRIVATE KEY/.test(text))
    throw new InputError(
      'a private key has been pasted into this model’s text. Remove it before you share the model',
    );
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > LIMITS.linkBytes) throw tooLarge;

  const packed = Array.from(zlibSync(bytes, { level: 9 }), (byte) => String.fromCharCode(byte)).join('');
  const data = btoa(packed).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  const link = `${page}#/link/${VERSION}/${data.length}/${data}`;
  if (link.length <= LIMITS.linkLength) return link;
  throw new InputError(
    `this model is too large for a link: it would take ${formatNumber(link.length)} characters, and the limit is ${formatNumber(LIMITS.linkLength)}`,
  );
}

function damaged(): InputError {
  return new InputError(
    'the link is damaged: some of its characters were changed on the way. Ask for it again, or for the model file',
  );
}

/** @throws InputError */
export function readLink(link: string): { model: Model; view: SharedView } {
  // Mail programs break long lines, and a sentence's last mark often sticks to a link.
  const [, version = '', length = '', data = ''] =
    /#\/link\/?(\d*)\/?(\d*)\/?(.*)/.exec(link.replace(/\s|%(20|0A|0D|09)/gi, '')) ?? [];
  if (Number(version) > VERSION)
    throw new InputError(
      `the link is in version ${version}, and this Fourfold reads up to version ${VERSION}. Update Fourfold to open it`,
    );
  if (data !== '' && (Number(version) < 1 || length === '')) throw damaged();
  if (data === '' || data.length < Number(length)) {
    const arrived =
      data &&
      `: ${formatNumber(data.length)} of its ${formatNumber(Number(length))} characters of data arrived`;
    throw new InputError(`the link is cut off${arrived}. Copy all of it, or ask for the model file`);
  }
  const content = parseJson({ name: 'The link', text: unpacked(data.slice(0, Number(length))) });
  const { model, view } = (content ?? {}) as Record<string, unknown>;
  return { model: modelFromJson(model), view: viewSchema.safeParse(view).data ?? viewSchema.parse({}) };
}

function unpacked(data: string): string {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let [text, size, low, high] = ['', 0, 1, 0];
  const stream = new Unzlib((chunk, last) => {
    if ((size += chunk.length) > LIMITS.linkBytes)
      throw new InputError(
        `the link unpacks to more than the limit of ${UNPACKED_LIMIT}. Ask for the model file`,
      );
    // fflate does not verify zlib's Adler-32, and a changed character can unpack to another valid model.
    for (const byte of chunk) high = (high + (low = (low + byte) % 65521)) % 65521;
    text += decoder.decode(chunk, { stream: !last });
  });
  try {
    const bytes = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (byte) =>
      byte.charCodeAt(0),
    );
    for (let start = 0; start < bytes.length; start += SLICE) {
      // The last slice must hold the whole checksum.
      const last = start + 2 * SLICE > bytes.length;
      stream.push(bytes.subarray(start, last ? undefined : start + SLICE), last);
      if (last) break;
    }
    if (new DataView(bytes.buffer).getUint32(bytes.length - 4) === high * 65536 + low) return text;
  } catch (error) {
    if (error instanceof InputError) throw error;
  }
  throw damaged();
}
