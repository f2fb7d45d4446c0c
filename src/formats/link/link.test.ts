import fc from 'fast-check';
import { strToU8, zlibSync } from 'fflate';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { makeKeys } from '../../engine/evidence/crypto';
import { example, EXAMPLE_IDS } from '../../examples/examples';
import { InputError } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import { modelFromJson } from '../model-file/read';
import { writeModelFile } from '../model-file/write';
import { awkwardModel, crowdFile } from '../testing/awkward';
import { readLink, writeLink, type SharedView } from './link';

const PAGE = 'https://example.org/studio/';
const VIEW: SharedView = {
  view: 'attacks',
  tab: 'threats',
  selection: ['threat:a'],
  depth: 2,
  mode: 'analyse',
};
const LINK = writeLink(PAGE, example('purchase'), VIEW);

function linkOf(content: unknown) {
  const text = typeof content === 'string' ? content : JSON.stringify(content);
  const data = Buffer.from(zlibSync(strToU8(text))).toString('base64url');
  return `#/link/1/${data.length}/${data}`;
}

test('every example, and one with awkward names, comes back with its view', () => {
  for (const model of [...EXAMPLE_IDS.map((id) => example(id)), awkwardModel()]) {
    const back = readLink(writeLink(PAGE, model, VIEW));
    expect(writeModelFile(back.model)).toBe(writeModelFile(model));
    expect(back.view).toEqual(VIEW);
  }
});

test('any text comes back, whatever length it packs to', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 900, size: 'max' }), (description) => {
      const model = modelFromJson({ format: 'fourfold', version: 1, description });
      expect(readLink(writeLink(PAGE, model, VIEW)).model.description).toBe(description);
    }),
  );
});

test('a link survives line breaks and the end of a sentence', () => {
  const mailed = `${LINK.replace(/.{72}/g, '$&%0D%0A')}).`;
  expect(readLink(mailed)).toEqual(readLink(LINK));
});

test('a link that is cut off anywhere says so', () => {
  for (let end = LINK.indexOf('#') + '#/link'.length; end < LINK.length; end++)
    expect(() => readLink(LINK.slice(0, end))).toThrow('the link is cut off');
});

test('a changed character never gives another model', () => {
  const right = readLink(LINK);
  for (let at = LINK.lastIndexOf('/') + 1; at < LINK.length; at += 7) {
    let back;
    try {
      back = readLink(LINK.slice(0, at) + (LINK[at] === 'A' ? 'B' : 'A') + LINK.slice(at + 1));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(String(error)).toContain('the link is damaged');
      continue;
    }
    expect(back).toEqual(right);
  }
});

test('a newer link, a newer model and an invalid model are refused as a file would be', () => {
  expect(() => readLink(LINK.replace('/link/1/', '/link/2/'))).toThrow('Update Fourfold');
  expect(() => readLink(linkOf({ model: { format: 'fourfold', version: 99 } }))).toThrow('format version 99');
  expect(() => readLink(linkOf({ model: { format: 'fourfold', version: 1, users: [{}] } }))).toThrow(
    'users[0].id: this is missing',
  );
  expect(() => readLink(linkOf('['.repeat(300)))).toThrow('limit of 256');
  expect(() => readLink(linkOf('null'))).toThrow('not a Fourfold model');
});

test('a view that makes no sense still opens the model', () => {
  const model = { format: 'fourfold', version: 1, name: 'A' };
  for (const view of [undefined, 7, { view: 'future', depth: 9, selection: [1], tab: {} }])
    expect(readLink(linkOf({ model, view })).view).toEqual({
      tab: '',
      selection: [],
      depth: 4,
      mode: 'draw',
    });
});

test('unpacking stops at the limit, before it gets to a fault further on', () => {
  const text = JSON.stringify({ model: { format: 'fourfold', version: 1 } });
  expect(readLink(linkOf(text.padEnd(LIMITS.linkBytes))).model.users).toEqual([]);
  expect(() => readLink(linkOf(text.padEnd(LIMITS.linkBytes + 1)))).toThrow('limit of 1 MB');
  const spoilt = `${linkOf(text.padEnd(8 * LIMITS.linkBytes)).slice(0, -400)}${'_'.repeat(400)}`;
  expect(() => readLink(spoilt)).toThrow('limit of 1 MB');
});

test('a model that is too large for a link is refused, by either limit', () => {
  const noise = Array.from({ length: 1000 }, (_, n) => createHash('sha256').update(String(n)).digest('hex'));
  const described = (description: string) => () =>
    writeLink(PAGE, { ...example('purchase'), description }, VIEW);
  expect(described(noise.join(''))).toThrow('the limit is 32,000');
  expect(described('a'.repeat(LIMITS.linkBytes))).toThrow('at most 1 MB');
  expect(() => writeLink(PAGE, modelFromJson(crowdFile(100_000)), VIEW)).toThrow('at most 1 MB');
});

test('a private key that was pasted into the model is not sent', async () => {
  const { privateKey } = await makeKeys();
  expect(() => writeLink(PAGE, { ...example('purchase'), description: privateKey }, VIEW)).toThrow(
    'private key',
  );
});
