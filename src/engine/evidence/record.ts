import { InputError } from '../../model/input-error';
import { label, nameOf } from '../../model/lookup';
import type { Attributes, ExecutionType, Model } from '../../model/model';
import { describeTime, isoTime, parseTime } from '../../model/time';
import { explain } from '../decision/decide';
import { covers, executionTypeOf, rolesOn } from '../decision/grants';
import type { Policy } from '../decision/policy';
import type { Request } from '../decision/request';
import { rule } from '../decision/rule';
import { canonicalJson, seal, sealFault, sha256, type KeyPair, type Seal } from './crypto';

export const EVIDENCE_FORMAT = 'fourfold-evidence';

/** Says under which authority an operation was done on a document. It stands alone: verifying needs no model. */
export interface EvidenceRecord extends Seal {
  format: typeof EVIDENCE_FORMAT;
  version: 1;
  document: { name: string; sha256: string };
  operation: { id: string; name: string };
  executionType: ExecutionType;
  user: { id: string; name: string };
  /** The role that permits the operation. Null for a grant from the access list. */
  role: { id: string; name: string } | null;
  delegations: {
    from: string;
    to: string;
    fromName?: string;
    toName?: string;
    role: string;
    start?: string;
    end?: string;
  }[];
  regulations: {
    id: string;
    name: string;
    wording?: string;
    condition: string;
    xacml?: { name: string; sha256: string }[];
  }[];
  attributes: Attributes;
  task?: { workflow: string; instance: string; id: string };
  policy: string;
  time: string;
}

export interface Verification {
  valid: boolean;
  reason: string;
}

const POLICY_PARTS = [
  'users',
  'groups',
  'positions',
  'roles',
  'operations',
  'systemAccess',
  'accessList',
  'delegations',
  'exclusions',
  'adminRules',
  'regulations',
  'workflows',
] as const;

/** The hash of all that bears on a decision. Moving a node, or saving an expectation, leaves it the same. */
export function policyHash(model: Model): Promise<string> {
  return sha256(canonicalJson(Object.fromEntries(POLICY_PARTS.map((part) => [part, model[part]]))));
}

/** Decides the request at depth 4, and signs for it only if it is permitted. @throws InputError */
export async function issueEvidence(
  policy: Policy,
  request: Request,
  attached: { name: string; bytes: Uint8Array },
  keys: KeyPair,
  instance = '',
): Promise<EvidenceRecord> {
  const ruling = rule(policy, request, 4);
  if (!ruling.permitted)
    throw new InputError(`no evidence is given for a denial. ${explain(policy, request, 4, ruling).reason}`);
  const [{ model }, grant] = [policy, ruling.grant!];
  const named = (kind: 'user' | 'role' | 'operation', id: string): { id: string; name: string } => ({
    id,
    name: nameOf(model, kind, id),
  });
  const role = rolesOn(grant).at(-1);
  return seal(
    {
      format: EVIDENCE_FORMAT,
      version: 1,
      document: { name: attached.name, sha256: await sha256(attached.bytes) },
      operation: named('operation', request.operation),
      executionType: executionTypeOf(grant),
      user: named('user', request.user),
      role: role === undefined ? null : named('role', role),
      delegations:
        grant.kind === 'delegated'
          ? grant.chain.map(({ from, to, role, start, end }) => ({
              from,
              to,
              fromName: named('user', from).name,
              toName: named('user', to).name,
              role,
              start,
              end,
            }))
          : [],
      regulations: await Promise.all(
        policy
          .regulationsFor(request.operation)
          .filter((regulation) => covers(regulation, grant))
          .map(async (regulation) => ({
            id: regulation.id,
            name: label(regulation),
            wording: regulation.wording,
            condition: regulation.condition,
            xacml:
              regulation.xacml &&
              (await Promise.all(
                regulation.xacml.files.map(async ({ name, text }) => ({ name, sha256: await sha256(text) })),
              )),
          })),
      ),
      attributes: request.attributes,
      task: request.instance && { workflow: request.instance.workflow, instance, id: request.instance.task },
      policy: await policyHash(model),
      time: isoTime(request.at),
    } satisfies Omit<EvidenceRecord, keyof Seal>,
    keys,
  );
}

/** Why this JSON is not a statement of that format, signed with this key, or nothing if it is. */
export async function statementFault(
  json: unknown,
  format: string,
  keys: KeyPair,
): Promise<string | undefined> {
  const statement = (typeof json === 'object' ? (json ?? {}) : {}) as Record<string, unknown>;
  if (statement.format !== format) return `it lacks "format": "${format}"`;
  if (statement.version !== 1)
    return `its version is ${JSON.stringify(statement.version)}, and this Fourfold reads version 1`;
  return sealFault(statement, keys);
}

/** Checks a record against the document and the issuer's public key, and against an operation if one is named. */
export async function verifyEvidence(
  bytes: Uint8Array,
  json: unknown,
  keys: KeyPair,
  operation?: string,
): Promise<Verification & { record?: EvidenceRecord }> {
  const fault = await statementFault(json, EVIDENCE_FORMAT, keys);
  if (fault) return { valid: false, reason: `The record cannot be trusted: ${fault}.` };
  const record = json as EvidenceRecord;
  const time = parseTime(String(record.time));
  if (
    time === undefined ||
    !record.document ||
    !record.operation ||
    !record.user ||
    !Array.isArray(record.delegations) ||
    !Array.isArray(record.regulations)
  ) {
    return { valid: false, reason: 'The record is signed with this key, but is not complete.' };
  }
  if (record.document.sha256 !== (await sha256(bytes))) {
    return {
      valid: false,
      reason: `The document is not the one that was signed for: its hash differs from that of “${record.document.name}”.`,
    };
  }
  if (operation !== undefined && operation !== record.operation.id && operation !== record.operation.name) {
    return {
      valid: false,
      reason: `The record is for “${record.operation.name}” (${record.operation.id}), and not for the operation that was asked for (${operation}).`,
    };
  }
  const how =
    record.executionType === 'delegated'
      ? `under a delegation from ${record.delegations[0]?.fromName ?? record.delegations[0]?.from}`
      : 'in their own right';
  return {
    valid: true,
    record,
    reason: `${record.user.name} did “${record.operation.name}” on this document on ${describeTime(time)}, ${how}.`,
  };
}
