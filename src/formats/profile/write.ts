import type { Profile, ProfileFilter, ProfileValidator, SubjectProfile } from '../../engine/profile/profile';
import type { Attributes } from '../../model/model';
import { writeXml, xml, type XmlNode } from '../xml/write';

export function writeProfileJson(profile: Profile): string {
  return `${JSON.stringify(profile, null, 2)}\n`;
}

/** The same facts as the JSON. Every name that a user chose is a value, never a tag. */
export function writeProfileXml({ principal, at, place, refusal, subjects, withheld }: Profile): string {
  return writeXml(
    xml('profile', { principal, at, place }, [
      refusal !== undefined && xml('refusal', {}, refusal),
      ...subjects.map(subjectNode),
      ...withheld.map(({ reason, ...view }) => xml('withheld', view, reason)),
    ]),
  );
}

function valueNodes(tag: string, values: Attributes): XmlNode[] {
  return Object.entries(values).map(([name, value]) =>
    Array.isArray(value)
      ? xml(
          tag,
          { name, type: 'list' },
          value.map((item) => xml('item', {}, item)),
        )
      : xml(tag, { name, type: typeof value }, String(value)),
  );
}

function subjectNode({ id, name, source, actor, filters, validators }: SubjectProfile): XmlNode {
  return xml('subject', { id, name }, [
    xml('source', source),
    ...filters.map(filterNode),
    ...validators.map(validatorNode),
    xml('actor', {}, valueNodes('attribute', actor)),
  ]);
}

function filterNode(filter: ProfileFilter): XmlNode {
  const { id, resource, handler, permission, parameters, hours, places = [], condition } = filter;
  return xml('accessFilter', { id, resource, handler, permission }, [
    ...valueNodes('parameter', parameters),
    hours && xml('hours', hours),
    ...places.map((place) => xml('place', {}, place)),
    condition !== undefined && xml('condition', {}, condition),
  ]);
}

function validatorNode(validator: ProfileValidator): XmlNode {
  const { id, resource, handler, permission, parameters, hint, exception } = validator;
  return xml('accessValidator', { id, resource, handler, permission }, [
    ...valueNodes('parameter', parameters),
    hint !== undefined && xml('hint', {}, hint),
    exception !== undefined && xml('exception', {}, exception),
  ]);
}
