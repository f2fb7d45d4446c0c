import { CATEGORIES, type RequestValue, type XacmlRequest } from '../../engine/xacml/request';
import { Indeterminate } from '../../engine/xacml/status';
import { valueOf } from '../../engine/xacml/values';
import { nameIn, termFor, TERMS } from '../../engine/xacml/vocabulary';
import { groupBy } from '../../model/memo';
import type { Attributes, AttributeValue } from '../../model/model';

type Place = Pick<RequestValue, 'category' | 'id'>;

export const INSTANCE_ID: Place = { category: CATEGORIES.resource, id: 'urn:fourfold:instance:id' };
export const RESOURCE_ID: Place = {
  category: CATEGORIES.resource,
  id: 'urn:oasis:names:tc:xacml:1.0:resource:resource-id',
};

export const isAt = (value: Place, { category, id }: Place): boolean =>
  value.category === category && value.id === id;

/** @throws Indeterminate if there are several */
export function optional({ values }: XacmlRequest, place: Place): string | undefined {
  const [text, other] = new Set(values.filter((each) => isAt(each, place)).map((each) => each.text));
  if (other !== undefined) throw new Indeterminate(`${place.id} has more than one value`);
  return text;
}

/** @throws Indeterminate */
export function required(request: XacmlRequest, place: Place): string {
  const text = optional(request, place);
  if (text !== undefined) return text;
  const missing = { category: place.category, id: place.id, type: 'string' };
  throw new Indeterminate(`the request has no ${place.id}`, 'missing-attribute', missing);
}

/** One value may come in several types, as a time does, or a number as both integer and double. */
function attributeOf(bag: RequestValue[], isList: boolean): AttributeValue {
  const type = bag.some((each) => each.type === 'string') ? 'string' : bag[0]!.type;
  const texts = bag.filter((each) => each.type === type).map(({ text }) => text);
  if (isList || texts.length > 1) return texts;
  if (type === 'boolean') return valueOf(type, texts[0]!) as boolean;
  if (type !== 'integer' && type !== 'double') return texts[0]!;
  const number = Number(valueOf(type, texts[0]!));
  return Number.isFinite(number) ? number : texts[0]!;
}

/** The case data in a request: the reverse of `toXacmlRequest`. @throws Indeterminate */
export function caseDataIn({ values }: XacmlRequest): Attributes {
  const about = (value: RequestValue): string | undefined => termFor({ ...value, issuer: undefined })?.about;
  const lists = new Set(values.filter((each) => isAt(each, TERMS.lists)).map(({ text }) => text));
  const data = values.filter((each) => about(each) === 'case' && !isAt(each, TERMS.lists));
  // Passing over a history would skip the duties that the caller wants checked.
  if (values.some((each) => about(each) === 'instance')) {
    throw new Indeterminate(`the service keeps the history itself. Name the instance by ${INSTANCE_ID.id}`);
  }
  return Object.fromEntries([
    ...[...lists].map((name) => [name, []]),
    ...[...groupBy(data, ({ id }) => nameIn(id))].map(([name, bag]) => [
      name,
      attributeOf(bag, lists.has(name)),
    ]),
  ]);
}
