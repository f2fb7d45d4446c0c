import type { Directive } from '../../engine/xacml/combining';
import type { XacmlResult } from '../../engine/xacml/evaluate';
import type { RequestValue, XacmlRequest } from '../../engine/xacml/request';
import { attempt, Indeterminate } from '../../engine/xacml/status';
import { typeId } from '../../engine/xacml/values';
import { groupBy } from '../../model/memo';
import type { SourceText } from '../source';
import { writeXml, xml, type XmlNode } from '../xml/write';
import { Elements, NAMESPACE, rootOf } from './elements';

/** A request that breaks the standard has a `fault`, and is answered Indeterminate. @throws InputError for another kind of file */
export function readRequest(source: SourceText): XacmlRequest {
  const [root, elements] = [rootOf(source, 'Request'), new Elements(source.name)];
  const read = attempt((): XacmlRequest => {
    const groups = elements.children(root, ['Attributes'], ['RequestDefaults', 'MultiRequests']);
    const categories = new Set(groups.map((group) => elements.required(group, 'Category')));
    if (
      categories.size < groups.length ||
      root.children.some(({ name }) => name === 'MultiRequests') ||
      elements.flag(root, 'CombinedDecision')
    )
      throw elements.fault(
        root,
        'a request for several decisions, or that repeats a category, is not supported',
        'processing-error',
      );
    const values = groups.flatMap((group) =>
      elements.children(group, ['Attribute'], ['Content']).flatMap((attribute) =>
        elements.some(attribute, 'AttributeValue').map((value) => ({
          category: elements.required(group, 'Category'),
          id: elements.required(attribute, 'AttributeId'),
          issuer: attribute.attributes.Issuer,
          includeInResult: elements.flag(attribute, 'IncludeInResult'),
          type: elements.value(value).type,
          text: value.text,
        })),
      ),
    );
    return { values, returnPolicyIds: elements.flag(root, 'ReturnPolicyIdList') };
  });
  return read instanceof Indeterminate ? { values: [], fault: read.status } : read;
}

function attributeGroups(values: readonly RequestValue[]): XmlNode[] {
  return [...groupBy(values, ({ category }) => category)].map(([Category, members]) =>
    xml(
      'Attributes',
      { Category },
      [
        ...groupBy(members, ({ id, issuer, includeInResult }) =>
          JSON.stringify([id, issuer, !includeInResult]),
        ).values(),
      ].map((bag) =>
        xml(
          'Attribute',
          { AttributeId: bag[0]!.id, Issuer: bag[0]!.issuer, IncludeInResult: !!bag[0]!.includeInResult },
          bag.map(({ type, text }) => xml('AttributeValue', { DataType: typeId(type) }, text)),
        ),
      ),
    ),
  );
}

export function writeRequest({ values, returnPolicyIds }: XacmlRequest): string {
  return writeXml(
    xml(
      'Request',
      { xmlns: NAMESPACE, ReturnPolicyIdList: !!returnPolicyIds, CombinedDecision: false },
      attributeGroups(values),
    ),
  );
}

function directives(list: string, name: string, all: readonly Directive[]): XmlNode | false {
  const assignment = ({ id, category, issuer, type, text }: Directive['assignments'][number]): XmlNode =>
    xml(
      'AttributeAssignment',
      { AttributeId: id, Category: category, Issuer: issuer, DataType: typeId(type) },
      text,
    );
  return (
    all.length > 0 &&
    xml(
      list,
      {},
      all.map(({ id, assignments }) => xml(name, { [`${name}Id`]: id }, assignments.map(assignment))),
    )
  );
}

export function writeResponse({
  decision,
  status,
  obligations,
  advice,
  attributes,
  policies,
}: XacmlResult): string {
  const { code, message, missing } = status;
  const result = xml('Result', {}, [
    xml('Decision', {}, decision),
    xml('Status', {}, [
      xml('StatusCode', { Value: `urn:oasis:names:tc:xacml:1.0:status:${code}` }),
      message !== undefined && xml('StatusMessage', {}, message),
      missing &&
        xml('StatusDetail', {}, [
          xml('MissingAttributeDetail', {
            Category: missing.category,
            AttributeId: missing.id,
            DataType: typeId(missing.type),
            Issuer: missing.issuer,
          }),
        ]),
    ]),
    directives('Obligations', 'Obligation', obligations),
    directives('AssociatedAdvice', 'Advice', advice),
    ...attributeGroups(attributes),
    policies &&
      xml(
        'PolicyIdentifierList',
        {},
        policies.map(({ kind, id, version }) => xml(`${kind}IdReference`, { Version: version }, id)),
      ),
  ]);
  return writeXml(xml('Response', { xmlns: NAMESPACE }, [result]));
}
