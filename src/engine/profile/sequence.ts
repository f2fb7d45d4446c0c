import { label, nameOf } from '../../model/lookup';
import type { Model, Resource } from '../../model/model';
import { describeHandler } from '../../model/profiles';
import { describeTime } from '../../model/time';
import { counted, listed } from '../../model/words';
import { identityFault, profileOf } from './access-control';
import type { ProfileQuery } from './profile';
import { viewOf, type View, type ViewTable } from './view';

/** The messages of one request, in order. `handle` comes once for each filter. */
export type Message =
  'request' | 'identify' | 'identity' | 'ask' | 'profile' | 'handle' | 'combine' | 'deliver';

export interface CallStep {
  message: Message;
  /** A few words for the arrow. */
  title: string;
  text: string;
  failed: boolean;
  /** After a handler: that subject's view so far. */
  table?: ViewTable;
}

/** One request for a view of a sample table, as the calls that it takes. */
export function callSequence(
  model: Model,
  query: ProfileQuery,
  resource: Resource,
  permission: string,
): { steps: CallStep[]; view: View } {
  const [who, what] = [nameOf(model, 'user', query.principal), label(resource)];
  const steps: CallStep[] = [];
  const say = (message: Message, title: string, text: string, failed = false, table?: ViewTable): void =>
    void steps.push({ message, title, text, failed, table });
  const profile = profileOf(model, { ...query, resource: resource.id });
  const fault = identityFault(model, query);

  say('request', permission, `${who} asks the platform for ${what}, with the permission “${permission}”.`);
  say('identify', 'Who is this?', 'The platform has the identity provider check who is asking.');
  if (fault) say('identity', 'Denied', fault, true);
  else {
    const circumstances = `at ${describeTime(query.at)}${query.place === undefined ? '' : `, in ${query.place}`}`;
    const names = [...new Set(profile.subjects.map(({ name }) => name))];
    const withheld =
      profile.withheld.length > 0 ? ` It withholds ${counted(profile.withheld.length, 'view')}.` : '';
    const found = names.length > 0 ? `the filters and validators of ${listed(names)}` : 'an empty profile';
    say('identity', who, `The identity provider vouches for ${who}.`);
    say(
      'ask',
      'Which profile?',
      `The platform asks for the profile of ${who}, trimmed to ${what}, ${circumstances}.`,
    );
    say(
      'profile',
      counted(names.length, 'subject'),
      profile.refusal ?? `Access control answers with ${found}.${withheld}`,
      names.length === 0,
    );
  }

  const view = viewOf(profile, resource, permission, {
    observe({ name }, filter, result) {
      const failed = typeof result === 'string';
      const text = failed
        ? `The view of ${name} is denied: ${result}.`
        : `For ${name}, the platform applies “${describeHandler('filter', filter)}”.`;
      say('handle', filter.handler, text, failed, failed ? undefined : result);
    },
  });
  if (!view.permitted) say('deliver', 'Denied', `${who} is denied. ${view.denials.join(' ')}`, true);
  else {
    const { length } = view.subjects;
    const size = `${counted(view.rows.length, 'row')} and ${counted(view.columns.length, 'column')}`;
    if (length === 1) say('combine', '1 view', 'One subject has a view, so there is nothing to combine.');
    else say('combine', `Union of ${length}`, `The views of ${length} subjects are combined, cell by cell.`);
    if (view.columns.length === 0) say('deliver', 'Permitted', `${who} has “${permission}” on ${what}.`);
    else say('deliver', size, `${who} gets ${size} of ${what}.`);
  }
  return { steps, view };
}
