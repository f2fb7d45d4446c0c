import { assumptionsOf } from '../../analysis/attack/assumptions';
import type { AttackResult } from '../../analysis/attack/attack';
import { checkExpectation } from '../../engine/decision/expectations';
import type { Action } from '../../engine/workflow/simulation';
import { EMPTY_LIST, listPermitsNothing } from '../../model/access-list';
import { caseDataOf } from '../../model/case-data';
import { LAYER_NAMES, LAYERS } from '../../model/layers';
import { byId, find } from '../../model/lookup';
import type { Model } from '../../model/model';
import { describeHolding, describeThreat } from '../../model/threats';
import { describeTime } from '../../model/time';
import { counted, listed } from '../../model/words';
import { badge, cutNote, list, markup, table, type Markup } from './html';
import { MOST, type Survey } from './survey';

const VERDICTS = {
  reachable: badge('bad', 'Reachable'),
  unreachable: badge('good', 'Stopped'),
  unknown: badge('unsure', 'Unknown'),
};
const MOST_STEPS = 60;
const MOST_BLOCKERS = 12;
const ELSEWHERE = 'The command “fourfold attack” lists them all.';

const DEPTH_HEADS = LAYERS.map((layer) => markup`Depth ${layer}<br>${LAYER_NAMES[layer]}`);

function outcome(model: Model, result: AttackResult): Markup {
  if (result.verdict === 'unknown')
    return markup`<p>No verdict: ${result.reason}. The threat may be reachable.</p>`;
  if (result.verdict === 'unreachable') {
    const blockers = result.blockers.map(({ text }) => text);
    return markup`<p class="lead">${result.proof}</p>${list('ul', blockers, MOST_BLOCKERS, ELSEWHERE)}`;
  }
  const { scenario, sentences, attackers, at } = result.witness;
  if (sentences.length === 0)
    return markup`<p>It takes no step. ${describeHolding(model, result.witness.holding)}</p>`;
  const isAutomatic = (action: Action): boolean => {
    if (action.kind !== 'fire') return false;
    const { transitions } = find(model, 'workflow', byId(scenario.cases, action.instance)!.workflow)!;
    return byId(transitions, action.transition)!.operation === undefined;
  };
  const steps = scenario.actions.map((action, index) => {
    const who =
      'user' in action &&
      !isAutomatic(action) &&
      (attackers.includes(action.user) ? 'attacker' : 'colleague');
    return markup`${sentences[index]}${who && markup` <small>(${who})</small>`}`;
  });
  const data = caseDataOf(model, scenario).map((each) => each.join(' = '));
  return markup`<p class="lead">In ${counted(steps.length, 'step')}, by ${describeTime(at)}${data.length > 0 && `, with ${listed(data)}`}.
${result.shortest ? 'No attack is shorter.' : 'A shorter attack may exist.'}</p>${list('ol', steps, MOST_STEPS, ELSEWHERE)}`;
}

/** Neighbouring depths with the same outcome share a row. */
function outcomes(model: Model, results: readonly AttackResult[]): Markup {
  const texts = results.map((result) => outcome(model, result));
  const starts = [...texts.keys()].filter((index) => texts[index]!.text !== texts[index - 1]?.text);
  const rows = starts.map((start, index) => {
    const end = starts[index + 1] ?? results.length;
    const depths = end - start > 1 ? `Depths ${start + 1}–${end}` : `Depth ${end}`;
    return [markup`${depths}<br>${VERDICTS[results[start]!.verdict]}`, texts[start]];
  });
  return table('outcomes', [], rows);
}

/** What each depth costs: the saved permits that it refuses. */
function lawfulWork(model: Model): (string | Markup)[][] {
  const lawful = model.expectations.filter(({ expect }) => expect === 'permit');
  const refused = LAYERS.map(
    (depth) => lawful.filter((each) => !checkExpectation(model, each, depth).holds).length,
  );
  return lawful.length > 0
    ? [
        [
          markup`<b>Lawful work that is denied</b>`,
          ...refused.map((count) => markup`${count} of ${lawful.length}`),
        ],
      ]
    : [];
}

export function threatsSection({ model, threats, suggested, unsearched }: Survey): Markup {
  if (threats.length === 0)
    return markup`<p>The model has no threats and none can be suggested, so no attack was searched for.</p>`;
  const rows = threats.map(({ threat, results }, index) => [
    markup`<a href="#threat-${index + 1}">T${index + 1}. ${describeThreat(model, threat)}</a>`,
    ...results.map(({ verdict }) => VERDICTS[verdict]),
  ]);
  const details = threats.map(
    (
      { threat, results },
      index,
    ) => markup`<h3 id="threat-${index + 1}">T${index + 1}. ${describeThreat(model, threat)}</h3>
${!!threat.name && markup`<p class="lead quiet">${describeThreat(model, { ...threat, name: undefined })}</p>`}
${outcomes(model, results)}`,
  );
  return markup`<p class="lead">${suggested && 'The model has no threats, so these are the ones that Fourfold suggests. '}Each
depth enforces the layers up to its own. “Stopped” is said only after a proof or a search of every run.</p>
<div class="${rows.length <= 15 && 'together'}">${table('grid', ['Threat', ...DEPTH_HEADS], [...rows, ...lawfulWork(model)])}</div>
${listPermitsNothing(model) && markup`<p class="quiet">${EMPTY_LIST}</p>`}
${unsearched > 0 && cutNote(`${counted(unsearched, 'threat')} after the first ${MOST.threats} went unsearched, and may be reachable. ${ELSEWHERE}`)}
${details}`;
}

/** Each assumption once, with the threats whose verdicts rest on it. */
export function threatAssumptions({ model, threats }: Survey): Markup[] {
  const each = threats.map(({ threat }) => assumptionsOf(model, threat));
  return [...new Set(each.flat())].map((assumption) => {
    const names = each.flatMap((own, index) => (own.includes(assumption) ? `T${index + 1}` : []));
    return markup`${assumption} <small>(${names.length === threats.length ? 'every threat' : names.join(', ')})</small>`;
  });
}
