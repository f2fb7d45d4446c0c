import { BpmnModdle, type BpmnElement, type Warning } from 'bpmn-moddle';
import type { Remarks } from '../remarks';
import type { SourceText } from '../source';
import { scanXml } from '../xml/tree';

export interface Parsed {
  definitions: BpmnElement;
  lineOf: (element: BpmnElement) => number | undefined;
  /** A name or an id as the file has it, on one line. */
  text: (written: string | undefined) => string;
}

/** Without one of these, the flow of tokens would be another. */
const ESSENTIAL = /(task|event|gateway|process|flow|activity|transaction|participant|lane|definition)$/i;

/** Reads the XML into bpmn-moddle's elements, and is strict where that library only warns. @throws InputError */
export async function parseBpmn(source: SourceText, remarks: Remarks): Promise<Parsed> {
  const lines = linesById(source, remarks);
  // An XML id may hold any letter, but bpmn-moddle drops an element whose id is not ASCII.
  const disguised = [...lines.keys()].some((id) => /\P{ASCII}/u.test(id));
  const xml = disguised
    ? source.text.replace(/\P{ASCII}/gu, (letter) => `_u${letter.codePointAt(0)}u_`)
    : source.text;
  const plain = (written = ''): string =>
    disguised
      ? written.replace(/_u(\d{3,6})u_/g, (_, code: string) => String.fromCodePoint(Number(code)))
      : written;

  const { rootElement, elementsById, warnings } = await new BpmnModdle().fromXML(xml).catch(() => {
    throw remarks.fault('this XML starts with <definitions>, but is not BPMN 2.0');
  });
  const lineOf = ({ id }: BpmnElement): number | undefined => lines.get(plain(id));
  for (const warning of warnings) {
    if (warning.message.startsWith('unresolved reference')) resolve(warning, elementsById);
    const [, tag, line, cause] =
      /^unparsable content <(?:[^:>]*:)?([^>/]*).*line: (\d+).*nested error: (.*)/s.exec(warning.message) ??
      [];
    if (tag === undefined) continue;
    if (ESSENTIAL.test(tag))
      throw remarks.fault(`this <${plain(tag)}> cannot be read: ${plain(cause)}`, Number(line) + 1);
    remarks.leftOut(`<${plain(tag)}>, which is not valid here`, Number(line) + 1);
  }
  return { definitions: rootElement, lineOf, text: (written) => plain(written).replace(/\s+/g, ' ').trim() };
}

/** Some editors put a namespace prefix or white space around a reference, as the standard allows. */
function resolve({ element, property, value }: Warning, byId: Record<string, BpmnElement | undefined>): void {
  const target = byId[(value ?? '').trim().replace(/^[^:]*:/, '')];
  if (!element || !property || !target) return;
  const old = element.get(property);
  element.set(property, Array.isArray(old) ? [...old, target] : target);
}

/** This pass also holds the file to the limits of any other XML. */
function linesById(source: SourceText, remarks: Remarks): Map<string, number> {
  const lines = new Map<string, number>();
  // Other tools' extensions have ids of their own.
  let extensionDepth = 0;
  const scan = scanXml(source, {
    open(name, { id }, line) {
      if (extensionDepth > 0 || name === 'extensionElements') extensionDepth++;
      else if (id && lines.has(id))
        throw remarks.fault(`the id “${id}” is already used on line ${lines.get(id)}`, line);
      else if (id) lines.set(id, line);
    },
    close: () => void (extensionDepth = Math.max(0, extensionDepth - 1)),
  });
  while (!scan.next().done);
  return lines;
}
