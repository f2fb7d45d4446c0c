import { label, nameOf } from '../../model/lookup';
import type { AccessEntry, Delegation, Model } from '../../model/model';
import { describeScope } from '../../model/regulations';
import { describeAdminRule } from '../../model/threats';
import { describeTime, parseTime } from '../../model/time';
import { listed } from '../../model/words';
import { list, markup, type Markup } from './html';

const MOST_LISTED = 30;

function section<Item>(
  title: string,
  items: readonly Item[],
  describe: (item: Item) => string | Markup,
): Markup | false {
  const shown = items.slice(0, MOST_LISTED).map(describe);
  return (
    items.length > 0 &&
    markup`<h3>${title}</h3>${list('ul', shown, MOST_LISTED, 'The model file has them all.', items.length)}`
  );
}

function describeEntry(model: Model, { subject, effect, operation, standIn }: AccessEntry): string {
  const who = `${subject.kind === 'group' ? 'The group ' : ''}${nameOf(model, subject.kind, subject.id)}`;
  return `${who} ${effect === 'permit' ? 'may' : 'may not'} do “${nameOf(model, 'operation', operation)}”${standIn ? ', until roles are enforced' : ''}.`;
}

function describeDelegation(
  model: Model,
  { from, to, role, start, end, revokedAt, passOn }: Delegation,
): string {
  const dates = Object.entries({ from: start, until: end, 'revoked on': revokedAt }).flatMap(
    ([word, time]) => (time ? `, ${word} ${describeTime(parseTime(time)!)}` : []),
  );
  return `${nameOf(model, 'user', from)} lends ${nameOf(model, 'role', role)} to ${nameOf(model, 'user', to)}${dates.join('')}${passOn ? ', with leave to pass it on' : ''}.`;
}

/** The rules that the verdicts rest on, layer by layer. */
export function rules(model: Model): Markup {
  return markup`${[
    section(
      'Disabled accounts',
      model.users.filter(({ status }) => status !== 'active'),
      label,
    ),
    section('Access list', model.accessList, (each) => describeEntry(model, each)),
    section('Delegations', model.delegations, (each) => describeDelegation(model, each)),
    section('Exclusive roles', model.exclusions, ({ kind, roles }) => {
      const names = listed(roles.map((id) => nameOf(model, 'role', id)));
      return `Nobody may ${kind === 'static' ? 'hold' : 'use, in one case,'} two of ${names}.`;
    }),
    section('Administrative rules', model.adminRules, (each) => `${describeAdminRule(model, each)}.`),
    section(
      'Regulations',
      model.regulations,
      (each) =>
        markup`<b>${label(each)}.</b> ${each.wording}<br>${describeScope(model, each.scope, MOST_LISTED)}: ${each.xacml ? `the XACML policy ${each.xacml.files[0]!.name}` : markup`<code>${each.condition}</code>`}`,
    ),
  ]}`;
}
