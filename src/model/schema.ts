import * as z from 'zod';
import { LIMITS } from './limits';
import { expectation, threat } from './schemas/checks';
import { lesson } from './schemas/lessons';
import { operation, position, role, user } from './schemas/organisation';
import { collection, named, time } from './schemas/parts';
import { accessEntry, adminRule, delegation, exclusion, regulation, systemAccess } from './schemas/policy';
import { accessFilter, accessValidator, resource, viewGrant } from './schemas/profiles';
import { layout, workflow } from './schemas/workflow';

export const modelSchema = z.strictObject({
  name: z.string().default('Untitled model'),
  description: z.string().optional(),
  asOf: time.optional().describe('The time that the studio starts from. Without it, the present.'),
  users: collection(user, LIMITS.users),
  groups: collection(z.strictObject(named)),
  positions: collection(position, LIMITS.positions),
  roles: collection(role, LIMITS.roles),
  operations: collection(operation, LIMITS.operations),
  systemAccess: systemAccess.prefault({ mechanism: 'login' }),
  accessList: collection(accessEntry),
  delegations: collection(delegation),
  exclusions: collection(exclusion),
  adminRules: collection(adminRule),
  regulations: collection(regulation),
  resources: collection(resource),
  filters: collection(accessFilter),
  validators: collection(accessValidator),
  grants: collection(viewGrant),
  workflows: collection(workflow),
  expectations: collection(expectation),
  threats: collection(threat),
  lessons: collection(lesson),
  layout: layout.prefault({}),
});
