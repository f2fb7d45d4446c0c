import { isOutsider } from '../../model/ids';
import { LAYER_NAMES } from '../../model/layers';
import { subjectOf, timeOf, type Subject } from '../../model/lessons';
import { byId, find, nameIn, nameOf } from '../../model/lookup';
import { MATRICES } from '../../model/matrices';
import type { Credentials, Model, Scene } from '../../model/model';
import { describeAttackers, describeGoal } from '../../model/threats';
import { describeTime, parseTime } from '../../model/time';
import { fieldsFor, namedData } from '../../model/values';
import { capitalised, counted } from '../../model/words';

type Fact = [name: string, text: string];
type Run = NonNullable<Scene['run']>;

const PRESENTS = { valid: '', none: 'Nothing', password: 'A password only', ticket: 'A ticket' };

function who(model: Model, id: string): string {
  return isOutsider(model, id) ? 'An outsider' : nameOf(model, 'user', id);
}

function presents(credentials: Credentials): Fact {
  const issued = credentials.kind === 'ticket' ? ` from ${describeTime(parseTime(credentials.issued)!)}` : '';
  return ['Presents', PRESENTS[credentials.kind] + issued];
}

function requestFacts(model: Model, request: NonNullable<Scene['request']>): Fact[] {
  const { user, operation, credentials, attributes } = request;
  return [
    ['Who', who(model, user)],
    presents(credentials),
    ['Operation', nameOf(model, 'operation', operation)],
    ...namedData(model, fieldsFor(model, operation), attributes),
  ];
}

function describeMove(model: Model, { cases }: Run, action: Run['actions'][number]): string {
  if (action.kind === 'revoke') return 'A delegation is revoked';
  const actor = who(model, action.user);
  if (action.kind === 'perform') return `${actor}: ${nameOf(model, 'operation', action.operation)}`;
  if (action.kind === 'administer') return `${actor}: change the roles of ${who(model, action.target)}`;
  if (action.kind === 'delegate')
    return `${actor}: delegate ${nameOf(model, 'role', action.role)} to ${who(model, action.target)}`;
  const workflow = find(model, 'workflow', byId(cases, action.instance)?.workflow ?? '');
  const task = nameIn(workflow?.transitions ?? [], action.transition);
  return `${actor}: ${action.passOff ? `${nameOf(model, 'operation', action.passOff)}, in place of ${task}` : task}`;
}

function subjectFacts(model: Model, subject: Subject): Fact[] {
  switch (subject.kind) {
    case 'decision':
      return requestFacts(model, subject.request);
    case 'move': {
      const { run, cursor } = subject;
      const action = run.actions[cursor - 1]!;
      const instance = action.kind === 'fire' ? byId(run.cases, action.instance) : undefined;
      const earlier = run.actions.slice(0, cursor - 1).map((each) => describeMove(model, run, each));
      return [
        ['Tried so far', (earlier.length > 3 ? ['…', ...earlier.slice(-3)] : earlier).join(' → ')],
        ['Now', describeMove(model, run, action)],
        action.kind === 'fire' ? presents(action.credentials) : ['', ''],
        ...namedData(
          model,
          find(model, 'workflow', instance?.workflow ?? '')?.fields ?? [],
          instance?.data ?? {},
        ),
      ];
    }
    case 'threat': {
      const threat = find(model, 'threat', subject.threat);
      if (!threat) return [];
      return [
        ['Attackers', capitalised(describeAttackers(model, threat))],
        ['Goal', capitalised(describeGoal(model, threat))],
      ];
    }
    case 'paths':
    case 'access': {
      const { rows, columns } = MATRICES[subject.kind === 'paths' ? subject.matrix : 'T'];
      return [
        ['From', nameOf(model, rows, subject.row)],
        ['To', nameOf(model, columns, subject.column)],
      ];
    }
    case 'view':
    case 'action': {
      const { principal, resource, permission, place = '', row, column, value = '' } = subject.viewAs;
      const where = row === undefined ? '' : ` in row ${row + 1}`;
      return [
        ['Who', nameOf(model, 'user', principal)],
        ['Asks to', `${permission}: ${nameOf(model, 'resource', resource)}`],
        ['Change', column === undefined ? '' : `${column}${where} to ${value}`],
        ['Place', place],
      ];
    }
    case 'evidence': {
      const { otherKey, operation } = subject.evidence;
      return [
        ...requestFacts(model, subject.request),
        ['Verifier’s key', otherKey ? 'Not the signer’s' : 'The signer’s'],
        ['Must be for', operation === undefined ? '' : nameOf(model, 'operation', operation)],
      ];
    }
  }
}

/** What a learner needs in order to predict. It is read off the scene, so it holds no answer. */
export function factsOf(model: Model, scene: Scene, subject: Subject): Fact[] {
  const moved = subject.kind === 'move' ? subject.run.actions[subject.cursor - 1]!.at : undefined;
  const at = parseTime(moved ?? '') ?? timeOf(model, scene);
  const facts = subjectFacts(model, subject);
  if (at !== undefined && subject.kind !== 'paths' && subject.kind !== 'threat')
    facts.push(['When', describeTime(at)]);
  if (subject.kind !== 'paths' && subject.kind !== 'evidence')
    facts.push(['Enforced', `Up to layer ${scene.depth}: ${LAYER_NAMES[scene.depth]}`]);
  return facts.filter(([, text]) => text !== '');
}

/** "Decide at depth 2 · Deputy · Approve order". */
export function describeScene(model: Model, scene: Scene): string {
  const subject = subjectOf(scene);
  const facts = subject
    ? subjectFacts(model, subject).filter(
        ([name, text]) => text && name !== 'Tried so far' && name !== 'Presents',
      )
    : [];
  return [
    `${capitalised(scene.view)} at depth ${scene.depth}`,
    ...(subject?.kind === 'move' ? [counted(subject.cursor, 'move')] : []),
    ...facts.slice(0, 3).map(([, text]) => text),
  ].join(' · ');
}

/** What a question on such a subject has the learner predict. */
export const PREDICTED: Record<Subject['kind'], string> = {
  decision: 'the decision',
  move: 'what comes of the latest move',
  threat: 'whether the threat is reachable',
  paths: 'the number in the cell',
  access: 'the access in the cell',
  view: 'how much is shown',
  action: 'whether the action is permitted',
  evidence: 'whether the record is valid',
};

export const ASKABLE =
  'To ask one, show a request, a move of a run, a threat, a matrix cell, a profile’s view or a record in Verify.';
