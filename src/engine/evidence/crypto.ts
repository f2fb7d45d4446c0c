import { InputError } from '../../model/input-error';

const ED25519 = { name: 'Ed25519' };

/** JSON with sorted keys and no spaces, as in RFC 8785. A value has one such text, however its file is laid out. */
export function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join()}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${canonicalJson(item)}`).join()}}`;
}

function toHex(buffer: ArrayBuffer): string {
  return Array.from(new Uint8Array(buffer), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export async function sha256(content: string | Uint8Array): Promise<string> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return toHex(await crypto.subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>));
}

/** Keys as PEM text, which OpenSSL reads and writes too. */
export interface KeyPair {
  /** The SHA-256 of the public key's 32 bytes. */
  fingerprint: string;
  publicKey: string;
  /** Absent for a key that can only verify. */
  privateKey?: string;
}

function toPem(label: string, der: ArrayBuffer): string {
  return `-----BEGIN ${label}-----\n${btoa(String.fromCharCode(...new Uint8Array(der)))}\n-----END ${label}-----\n`;
}

async function describeKeys(publicKey: CryptoKey, privateKey?: CryptoKey): Promise<KeyPair> {
  return {
    fingerprint: await sha256(new Uint8Array(await crypto.subtle.exportKey('raw', publicKey))),
    publicKey: toPem('PUBLIC KEY', await crypto.subtle.exportKey('spki', publicKey)),
    ...(privateKey && {
      privateKey: toPem('PRIVATE KEY', await crypto.subtle.exportKey('pkcs8', privateKey)),
    }),
  };
}

export async function makeKeys(): Promise<KeyPair> {
  const { publicKey, privateKey } = (await crypto.subtle.generateKey(ED25519, true, [
    'sign',
    'verify',
  ])) as CryptoKeyPair;
  return describeKeys(publicKey, privateKey);
}

async function importKey(text: string): Promise<CryptoKey> {
  if (text.trimStart().startsWith('{')) {
    const { kty, crv, x, d } = JSON.parse(text) as JsonWebKey;
    return crypto.subtle.importKey('jwk', { kty, crv, x, d }, ED25519, true, [d ? 'sign' : 'verify']);
  }
  const [, kind, body] = /-----BEGIN (PUBLIC|PRIVATE) KEY-----([^-]*)-----END/.exec(text)!;
  const der = Uint8Array.from(atob(body!.replace(/\s/g, '')), (character) => character.charCodeAt(0));
  return kind === 'PUBLIC'
    ? crypto.subtle.importKey('spki', der, ED25519, true, ['verify'])
    : crypto.subtle.importKey('pkcs8', der, ED25519, true, ['sign']);
}

/** Reads a public or private Ed25519 key, as PEM or JWK. @throws InputError */
export async function readKey(text: string, file?: string): Promise<KeyPair> {
  const key = await importKey(text).catch(() => {
    const hint = text.includes('ENCRYPTED') ? 'Remove its passphrase first' : 'Give a PEM or JWK file';
    throw new InputError(`this is not a readable Ed25519 key. ${hint}`, { file });
  });
  if (key.type === 'public') return describeKeys(key);
  const { kty, crv, x } = await crypto.subtle.exportKey('jwk', key);
  return describeKeys(await crypto.subtle.importKey('jwk', { kty, crv, x }, ED25519, true, ['verify']), key);
}

export interface Seal {
  /** The signer's fingerprint. It only helps to find the key: a signature is checked with the key one is given. */
  issuer: string;
  signature: string;
}

/** Signs every field of `body`. Its `format` is one of them, so one kind of statement cannot pose as another. */
export async function seal<Body extends { format: string }>(body: Body, keys: KeyPair): Promise<Body & Seal> {
  if (keys.privateKey === undefined)
    throw new InputError('this key can only verify. Signing needs its private half');
  const signed = { ...body, issuer: keys.fingerprint };
  const message = new TextEncoder().encode(canonicalJson(signed));
  return {
    ...signed,
    signature: toHex(await crypto.subtle.sign(ED25519, await importKey(keys.privateKey), message)),
  };
}

/** Why the statement is not one that this key signed, or nothing if it is. */
export async function sealFault(
  { signature, ...signed }: Record<string, unknown>,
  keys: KeyPair,
): Promise<string | undefined> {
  if (typeof signature !== 'string' || !/^[0-9a-f]{128}$/.test(signature))
    return 'its signature is missing or malformed';
  const bytes = Uint8Array.from(signature.match(/../g)!, (pair) => parseInt(pair, 16));
  const message = new TextEncoder().encode(canonicalJson(signed));
  if (await crypto.subtle.verify(ED25519, await importKey(keys.publicKey), bytes, message)) return undefined;
  if (signed.issuer === keys.fingerprint) return 'it was changed after it was signed';
  return `it was not signed with this key: it names the key ${String(signed.issuer).slice(0, 16)}, and this is ${keys.fingerprint.slice(0, 16)}`;
}
