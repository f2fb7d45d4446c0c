import { installXacml } from '../../engine/decision/attached';
import type { Model } from '../../model/model';

export type Xacml = typeof import('./xacml');

export async function loadXacml(): Promise<Xacml> {
  const xacml = await import('./xacml');
  installXacml(xacml.readAttached);
  return xacml;
}

export function needsXacml({ regulations }: Model): boolean {
  return regulations.some(({ xacml }) => xacml);
}

/** Loads what deciding on this model needs. Until then, a regulation that is an XACML policy fails. */
export async function prepare(model: Model): Promise<Model> {
  if (needsXacml(model)) await loadXacml();
  return model;
}

/** By its root element alone, so that nothing has to be loaded to tell. */
export function isXacml(text: string): boolean {
  const start = text.slice(0, 20_000).replace(/<!--.*?-->/gs, '');
  return /^[^<]*(<\?[^>]*>[^<]*)*<([\w.-]+:)?(Policy|PolicySet|Request|Response)\s[^>]*(urn:oasis:names:tc:xacml:)/.test(
    start,
  );
}
