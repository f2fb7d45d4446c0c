import { LAYERS } from '../../model/layers';
import { label } from '../../model/lookup';
import { FORMAT_VERSION } from '../../model/versions';
import { counted, formatNumber } from '../../model/words';
import { list, markup, table, type Markup } from './html';
import type { Survey } from './survey';
import { threatAssumptions } from './threats';

const ENDINGS = { reachable: 'reachable', unreachable: 'stopped', unknown: 'unknown' };

export function methodSection(survey: Survey, hash: string | undefined): Markup {
  const { budget, threats, workflows } = survey;
  const assumptions = [
    'Every verdict is about the model. Whether the institution’s systems enforce what the model says was not examined.',
    ...threatAssumptions(survey),
    ...(threats.length > 0
      ? ['Each attack that is shown was replayed on the whole model before it was reported.']
      : []),
    ...(workflows.length > 0
      ? ['Soundness is about the bare net: guards, people and policy play no part in it.']
      : []),
  ];
  const attacks = threats.map(({ results }, index) => [
    `T${index + 1}`,
    ...results.map(({ states, verdict }) => markup`${states} <small>(${ENDINGS[verdict]})</small>`),
  ]);
  const nets = workflows.map(({ workflow, net }, index) => [
    `W${index + 1}. ${label(workflow)}`,
    'missing' in net
      ? 'not searched'
      : markup`${net.states} <small>${{ bounded: 'all listed', unbounded: 'of infinitely many', unknown: 'not all listed' }[net.kind]}</small>`,
  ]);
  return markup`${list('ul', assumptions, Infinity, '')}
<h3>Bounds</h3>
<p>Each search had a budget of its own: ${counted(budget.maxStates, 'state')}, ${budget.seconds} s and
${formatNumber(Math.round(budget.maxBytes / 2 ** 20))} MB. What it could not settle within that is “unknown”. A proof may need no states.</p>
${attacks.length > 0 && table('numbers', ['States searched', ...LAYERS.map((depth) => `Depth ${depth}`)], attacks)}
${nets.length > 0 && table('numbers', ['Workflow', 'States searched'], nets)}
<div class="together"><h3>The model’s hash</h3>
<p>${hash ? markup`<code>${hash}</code>` : 'There is none here, since browsers offer SHA-256 only on https and localhost.'}</p>
<p>The hash is the SHA-256 of the model file as Fourfold writes it, in format version ${FORMAT_VERSION}. It changes with any edit, the layout
included. Export → Model file in the studio saves those very bytes. To work it out from any copy of the model:</p>
<p><code>fourfold export MODEL --to json | sha256sum</code></p>
<p>To run these searches again:</p>
<p><code>fourfold report MODEL -o report.html --max-states ${String(budget.maxStates)} --timeout ${String(budget.seconds)}</code></p></div>`;
}
