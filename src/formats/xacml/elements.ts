import { Indeterminate, type StatusCode } from '../../engine/xacml/status';
import { parseAs, typeNamed, valueOf, type Value } from '../../engine/xacml/values';
import { InputError, located } from '../../model/input-error';
import { listed, suggestion } from '../../model/words';
import type { SourceText } from '../source';
import { parseXml, type Element } from '../xml/tree';

export const NAMESPACE = 'urn:oasis:names:tc:xacml:3.0:core:schema:wd-17';

/** @throws InputError if the file is not well-formed, or is another kind of document */
export function rootOf(source: SourceText, ...names: string[]): Element {
  const file = source.name;
  const wanted = `an XACML ${listed(names, 'or')}`;
  if (!source.text.trimStart().startsWith('<'))
    throw new InputError(source.text.trim() ? `this is not XML, and so not ${wanted}` : 'the file is empty', {
      file,
    });
  const root = parseXml(source);
  const place = { file, line: root.line };
  if (!names.includes(root.name)) throw new InputError(`this is <${root.name}>, not ${wanted}`, place);
  const spaces = Object.entries(root.attributes).flatMap(([key, value]) =>
    key.startsWith('xmlns') ? [value!] : [],
  );
  const old = spaces.map((space) => /:xacml:([12]\.0):(policy|context)/.exec(space)?.[1]).find(Boolean);
  if (old && !spaces.some((space) => space.includes(':xacml:3.0:core')))
    throw new InputError(`this is XACML ${old}, and only 3.0 can be read`, place);
  return root;
}

/** Reads the elements of one file. What breaks the standard is thrown as an Indeterminate that names its place. */
export class Elements {
  constructor(private readonly file: string) {}

  fault({ line }: Element, reason: string, code: StatusCode = 'syntax-error'): Indeterminate {
    return new Indeterminate(located(reason, { file: this.file, line }), code);
  }

  required(element: Element, name: string): string {
    const value = element.attributes[name];
    if (value === undefined) throw this.fault(element, `<${element.name}> lacks ${name}`);
    return value.trim();
  }

  flag(element: Element, name: string): boolean {
    const value = parseAs('boolean', element.attributes[name] ?? 'false');
    if (value === undefined) throw this.fault(element, `${name} must be true or false`);
    return value === true;
  }

  /** An element that is passed over could be a misspelt condition, so only the `allowed` ones may occur. */
  children(element: Element, allowed: readonly string[], once: readonly string[] = []): Element[] {
    const seen = new Set<string>();
    for (const child of element.children) {
      const { name } = child;
      if (!allowed.includes(name) && !once.includes(name))
        throw this.fault(
          child,
          `<${name}> cannot stand in <${element.name}>.${suggestion(name, [...allowed, ...once])}`.replace(
            /\.$/,
            '',
          ),
        );
      if (once.includes(name) && seen.has(name))
        throw this.fault(child, `<${element.name}> has a second <${name}>`);
      seen.add(name);
    }
    return element.children.filter(({ name }) => allowed.includes(name));
  }

  /** The children, all of one name, of which there must be at least one. */
  some(element: Element, name: string): Element[] {
    if (element.children.length === 0)
      throw this.fault(element, `<${element.name}> needs at least one <${name}>`);
    return this.children(element, [name]);
  }

  value(element: Element): { type: string; value: Value } {
    const type = typeNamed(this.required(element, 'DataType'));
    try {
      return { type, value: valueOf(type, element.text) };
    } catch (error) {
      throw error instanceof Indeterminate ? this.fault(element, error.status.message!) : error;
    }
  }
}
