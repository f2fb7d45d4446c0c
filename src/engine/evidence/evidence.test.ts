import { createPublicKey, generateKeyPairSync, verify } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { parseTime } from '../../model/time';
import { policyOf } from '../decision/policy';
import { sealList, verifyList } from './chain';
import { canonicalJson, makeKeys, readKey } from './crypto';
import { issueEvidence, policyHash, verifyEvidence } from './record';

const purchase = example('purchase');
const [issuer, stranger] = [await makeKeys(), await makeKeys()];
const publicKey = await readKey(issuer.publicKey);
const bytes = new TextEncoder().encode('Order 17: 30,000');
const asSaved = (value) => JSON.parse(JSON.stringify(value));

async function issue(operation, amount = 30_000, keys = issuer) {
  const request = {
    user: 'deputy',
    operation,
    at: parseTime('2026-07-05'),
    attributes: { amount },
    credentials: { kind: 'valid' },
  };
  return asSaved(await issueEvidence(policyOf(purchase), request, { name: 'order.txt', bytes }, keys));
}

/** Copies of a value, each with one field changed, removed or added. */
function* tampered(value) {
  if (typeof value !== 'object' || value === null)
    return yield typeof value === 'number' ? value + 1 : `${value}0`;
  yield Array.isArray(value) ? [...value, 1] : { ...value, extra: 1 };
  for (const key of Object.keys(value)) {
    yield Array.isArray(value) ? value.toSpliced(Number(key), 1) : { ...value, [key]: undefined };
    for (const inner of tampered(value[key])) yield Object.assign(structuredClone(value), { [key]: inner });
  }
}

describe('evidence', () => {
  test('names the authority, and verifies with the public key alone', async () => {
    const record = await issue('approve-order');
    expect(record).toMatchObject({
      executionType: 'delegated',
      role: { id: 'approver' },
      delegations: [{ from: 'head', to: 'deputy', end: '2026-07-15' }],
      regulations: [{ id: 'delegated-limit' }],
      policy: await policyHash(purchase),
    });
    expect(publicKey.privateKey).toBeUndefined();
    expect(await verifyEvidence(bytes, record, publicKey, 'approve-order')).toMatchObject({ valid: true });
  });

  test('is not given for a denial', async () => {
    await expect(issue('approve-order', 80_000)).rejects.toThrow('Denied at layer 4');
  });

  test('fails if any byte of the document changes', async () => {
    const record = await issue('approve-order');
    for (const index of bytes.keys()) {
      expect(await verifyEvidence(bytes.with(index, bytes[index] ^ 1), record, publicKey)).toEqual({
        valid: false,
        reason: expect.stringContaining('its hash differs'),
      });
    }
  });

  test('fails if any field of the record changes', async () => {
    const record = await issue('approve-order');
    const copies = [...tampered(record)];
    expect(copies.length).toBeGreaterThan(60);
    for (const copy of copies)
      expect((await verifyEvidence(bytes, asSaved(copy), publicKey)).valid).toBe(false);
    expect((await verifyEvidence(bytes, { ...record, executionType: 'own' }, publicKey)).reason).toContain(
      'changed after it was signed',
    );
  });

  test("fails if another key signed it, even under the issuer's name", async () => {
    expect(
      (await verifyEvidence(bytes, await issue('approve-order', 1, stranger), publicKey)).reason,
    ).toContain('not signed with this key');
    const forged = await issue('approve-order', 1, { ...stranger, fingerprint: issuer.fingerprint });
    expect((await verifyEvidence(bytes, forged, publicKey)).valid).toBe(false);
  });

  test('of a personal signature does not verify as an approval', async () => {
    const signature = await issue('sign-document');
    expect((await verifyEvidence(bytes, signature, publicKey, 'sign-document')).valid).toBe(true);
    expect(await verifyEvidence(bytes, signature, publicKey, 'approve-order')).toEqual({
      valid: false,
      reason: expect.stringContaining('is for “Sign document”'),
    });
  });

  test('is plain Ed25519 over canonical JSON, which other software can check', async () => {
    const { signature, ...signed } = await issue('approve-order');
    expect(
      verify(
        null,
        Buffer.from(canonicalJson(signed)),
        createPublicKey(issuer.publicKey),
        Buffer.from(signature, 'hex'),
      ),
    ).toBe(true);
    expect(canonicalJson({ b: [1.5, 'é\n'], 10: null, 9: 1e21 })).toBe(
      '{"10":null,"9":1e+21,"b":[1.5,"é\\n"]}',
    );
  });

  test("the policy's hash follows its rules and not its drawing", async () => {
    expect(await policyHash({ ...purchase, name: 'x', layout: {} })).toBe(await policyHash(purchase));
    expect(await policyHash({ ...purchase, regulations: [] })).not.toBe(await policyHash(purchase));
  });
});

test('keys are read as PEM or JWK, and any other kind is refused', async () => {
  expect(await readKey(issuer.privateKey.replaceAll('\n', '\r\n'))).toEqual(issuer);
  expect(await readKey(JSON.stringify(createPublicKey(issuer.publicKey).export({ format: 'jwk' })))).toEqual(
    publicKey,
  );
  const other = generateKeyPairSync('ec', { namedCurve: 'P-256' }).publicKey.export({
    type: 'spki',
    format: 'pem',
  });
  await expect(readKey(other, 'k.pem')).rejects.toThrow('k.pem: this is not a readable Ed25519 key');
});

describe('a signed execution list', async () => {
  const entries = ['ann', 'bob', 'cy'].map((user) => ({ user, task: 't', outcome: 'done' }));
  const list = asSaved(await sealList(entries, issuer));
  const reason = async (change) => (await verifyList({ ...list, ...change }, publicKey)).reason;

  test('shows where it was edited, thinned or cut off', async () => {
    expect(await reason({})).toContain('as it was signed, with 3 entries');
    expect(await reason({ entries: list.entries.with(1, { ...list.entries[1], user: 'eve' }) })).toContain(
      'breaks at entry 2',
    );
    expect(await reason({ entries: list.entries.toSpliced(0, 1) })).toContain('breaks at entry 1');
    expect(await reason({ entries: list.entries.slice(0, 2) })).toContain('cut off');
    expect(await reason({ entries: (await sealList(entries.toReversed(), stranger)).entries })).toContain(
      'rewritten',
    );
  });

  test('fails after any change at all', async () => {
    for (const copy of tampered(list)) expect((await verifyList(asSaved(copy), publicKey)).valid).toBe(false);
  });
});
