import { find, nameOf } from './lookup';
import type { AccessFilter, AccessValidator, Model, Ref, ViewGrant } from './model';
import type { Problem } from './problems';
import { GRANT, HANDLER_FORMS, parameterFault, type HandlerKind } from './profiles';
import { describeRef } from './references';
import { parseTime } from './time';
import { capitalised, suggestion } from './words';

type Fault = [Problem['severity'], string] | false | undefined;

/** What is wrong with filters, validators and grants, besides broken references and conditions. */
export function profileProblems(model: Model): Problem[] {
  const about = (target: Ref, faults: Fault[]): Problem[] =>
    faults
      .filter((fault) => !!fault)
      .map(([severity, text]) => ({
        severity,
        target,
        message: `${capitalised(describeRef(model, target))} ${text}`,
      }));
  const views = new Set(
    model.filters.flatMap(({ role, resource, permission }) => [
      JSON.stringify([role, resource, permission]),
      JSON.stringify([role, resource, undefined]),
    ]),
  );
  return [
    ...model.filters.flatMap((filter) =>
      about({ kind: 'filter', id: filter.id }, [
        handlerFault(model, 'filter', filter),
        filter.among &&
          filter.permission !== GRANT && [
            'warning',
            'limits who may receive, which counts only for the permission “grant”.',
          ],
      ]),
    ),
    ...model.validators.flatMap((validator) => {
      const { id, role, resource, permission } = validator;
      return about({ kind: 'validator', id }, [
        handlerFault(model, 'validator', validator),
        !views.has(JSON.stringify([role, resource, permission])) && [
          'warning',
          `checks nothing: no filter gives ${nameOf(model, 'role', role)} a ${permission === undefined ? '' : `“${permission}” `}view of ${nameOf(model, 'resource', resource)}.`,
        ],
      ]);
    }),
    ...model.grants.flatMap((grant) => about({ kind: 'grant', id: grant.id }, grantFaults(model, grant))),
  ];
}

function handlerFault(model: Model, kind: HandlerKind, item: AccessFilter | AccessValidator): Fault {
  const form = HANDLER_FORMS[kind].get(item.handler);
  if (!form) {
    const hint = suggestion(item.handler, HANDLER_FORMS[kind].keys());
    return [
      'warning',
      `names the handler “${item.handler}”, which is not built in. It denies unless the platform adds it.${hint}`,
    ];
  }
  const resource = find(model, 'resource', item.resource);
  const fault = resource && parameterFault(form, item.parameters, resource.columns);
  return fault !== undefined && ['error', `denies, as ${fault}.`];
}

function grantFaults(model: Model, { to, permissions, start, end }: ViewGrant): Fault[] {
  return [
    to.users.length + to.outsiders.length === 0 && ['warning', 'is given to nobody yet.'],
    permissions.length === 0 && ['warning', 'gives no permission yet.'],
    permissions.includes(GRANT) && ['warning', 'cannot pass on the permission “grant” itself.'],
    !!start && !!end && parseTime(end)! <= parseTime(start)! && ['warning', 'ends before it starts.'],
    ...to.outsiders.map(
      (name): Fault =>
        find(model, 'user', name) && [
          'warning',
          `names “${name}” as an outsider, but a user has that id and gets nothing by it.`,
        ],
    ),
  ];
}
