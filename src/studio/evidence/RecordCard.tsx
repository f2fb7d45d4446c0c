import { Fragment, type ReactElement } from 'react';
import type { EvidenceRecord } from '../../engine/evidence/record';
import { describeTime, parseTime } from '../../model/time';
import { describeValue } from '../../model/values';

export function RecordCard({ record }: { record: EvidenceRecord }): ReactElement {
  const { operation, user, role, delegations, regulations, attributes } = record;
  const facts = {
    Document: `${record.document.name} (SHA-256 ${record.document.sha256.slice(0, 16)}…)`,
    Operation: `${operation.name} (${operation.id})`,
    'Done by': `${user.name}${role ? `, in the role ${role.name}` : ', by the access list'}`,
    'Execution type': record.executionType,
    Delegations: delegations
      .map(
        ({ from, to, fromName = from, toName = to, end }) =>
          `${fromName} → ${toName}${end ? ` until ${end}` : ''}`,
      )
      .join('; '),
    'Regulations met': regulations.map(({ name }) => name).join('; ') || 'None applied',
    'Case data': Object.entries(attributes ?? {})
      .map(([name, value]) => `${name}: ${describeValue(value)}`)
      .join('; '),
    Time: describeTime(parseTime(record.time)!),
    Policy: `SHA-256 ${String(record.policy).slice(0, 16)}…`,
    Key: `${record.issuer.slice(0, 16)}…`,
  };
  return (
    <dl className="facts">
      {Object.entries(facts).map(
        ([name, text]) =>
          text && (
            <Fragment key={name}>
              <dt>{name}</dt>
              <dd>{text}</dd>
            </Fragment>
          ),
      )}
    </dl>
  );
}
