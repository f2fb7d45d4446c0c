import { FINDING_KINDS } from '../../analysis/findings/finding';
import { groupingOf } from '../../analysis/matrices/groups';
import { finish } from '../../analysis/search';
import { allNodes, heightsOf, untangledHeights } from '../../drawing/columns';
import { bandsOf, groupsPicture, MOST_DRAWN, pictureOf, sizeOf } from '../../drawing/organisation';
import { label, listOf } from '../../model/lookup';
import { MATRICES, MATRIX_TITLES } from '../../model/matrices';
import { groupBy } from '../../model/memo';
import type { Model } from '../../model/model';
import { formatNumber } from '../../model/words';
import { drawDiagram } from '../svg/diagram';
import { drawGrid } from '../svg/grid';
import { matrixGrid } from '../svg/matrix';
import { figure } from './figure';
import { cutNote, list, markup, table, type Markup } from './html';
import type { Survey } from './survey';

const MOST_LINKS = 800;
const MOST_FINDINGS = 10;
const MOST_LISTED = 30;
const MOST_CELLS = { rows: 60, columns: 40 };

export function organisationSection({ model }: Survey): Markup {
  if (sizeOf(model) === 0) return markup`<p>The model has no users, positions, roles or operations.</p>`;
  const stored = model.layout.organisation;
  const heights = (): Map<string, number> =>
    Object.keys(stored).length > 0 ? heightsOf(allNodes(model), stored) : untangledHeights(model);
  const whole = sizeOf(model) <= MOST_DRAWN ? pictureOf(model, heights()) : undefined;
  const drawn = whole && whole.edges.length <= MOST_LINKS ? whole : groupsPicture(groupingOf(model));
  const picture = drawDiagram({
    title: 'Organisation',
    ...drawn,
    scenery: { bands: bandsOf(model, drawn.nodes) },
  });
  const caption =
    drawn === whole
      ? 'Users hold positions, positions carry roles, and roles permit operations. A dashed arrow is inheritance.'
      : `Cut for size: the organisation is drawn in groups, by ${groupingOf(model).by}. Each gives the number of its members.`;
  return markup`${figure('organisation-picture', picture, caption)}${regulations(model)}`;
}

function regulations(model: Model): Markup | false {
  const items = model.regulations
    .slice(0, MOST_LISTED)
    .map(
      (each) =>
        markup`<b>${label(each)}.</b> ${each.wording}<br>${each.xacml ? `The XACML policy ${each.xacml.files[0]!.name}` : markup`<code>${each.condition}</code>`}`,
    );
  return (
    items.length > 0 &&
    markup`<h3>Regulations</h3>${list('ul', items, MOST_LISTED, 'The model file has them all.', model.regulations.length)}`
  );
}

export function findingsSection({ findings, problems }: Survey): Markup {
  const faults = problems
    .slice(0, MOST_LISTED)
    .map(({ severity, message }) => markup`<b>${severity === 'error' ? 'Error' : 'Warning'}.</b> ${message}`);
  const ofModel =
    problems.length > 0 &&
    markup`<h3>Problems in the model: ${problems.length}</h3>${list('ul', faults, MOST_LISTED, 'The command “fourfold check” lists them all.', problems.length)}`;
  if ('missing' in findings) return markup`<p>The findings are unknown: ${findings.missing}.</p>${ofModel}`;
  const kinds = [...groupBy(findings, ({ kind }) => kind)].map(([kind, all]) => {
    const { title, severity } = FINDING_KINDS[kind];
    const items = all
      .slice(0, MOST_FINDINGS)
      .map(({ text, details }) => markup`${text} <small>Fix: ${details().fix.title}</small>`);
    return markup`<h3>${title}: ${all.length} <small>${severity} severity</small></h3>
${list('ul', items, MOST_FINDINGS, 'The command “fourfold export --to csv --of findings” lists them all.', all.length)}`;
  });
  const sought = Object.values(FINDING_KINDS).map(({ title }) => title.toLowerCase());
  return markup`<p class="lead">${findings.length === 0 && markup`<b>Nothing was found.</b> `}The organisation was examined for ${sought.join(', ')}.</p>${kinds}${ofModel}`;
}

export function matricesSection({ model, matrices }: Survey): Markup {
  const rows = matrices.map(({ name, totals }) => {
    const shape = MATRICES[name];
    const size = [shape.rows, shape.columns]
      .map((kind) => formatNumber(listOf(model, kind).length))
      .join(' × ');
    const counts =
      'missing' in totals
        ? ['unknown', 'unknown', 'unknown']
        : [
            totals.nonZero,
            ...(shape.cells === 'paths' ? [totals.several, formatNumber(totals.largest)] : ['–', '–']),
          ];
    return [markup`${MATRIX_TITLES[name]} <small>${name}</small>`, size, ...counts];
  });
  const reasons = new Set(matrices.flatMap(({ totals }) => ('missing' in totals ? totals.missing : [])));
  return markup`<p class="lead">The matrices count what the organisation grants, before access lists, delegations and regulations. Where
several paths lead to a right, cutting one leaves it in place.</p>
<div class="together">${table('numbers', ['Matrix', 'Size', 'Filled cells', 'By several paths', 'Most paths'], rows)}</div>
${[...reasons].map((reason) => markup`<p>Some counts are unknown: ${reason}.</p>`)}${reasons.size === 0 && userOperations(model)}`;
}

function userOperations(model: Model): Markup | false {
  const { users, operations } = model;
  if (users.length * operations.length === 0) return false;
  if (users.length > MOST_CELLS.rows || operations.length > MOST_CELLS.columns)
    return cutNote(
      `T is drawn for up to ${MOST_CELLS.rows} users and ${MOST_CELLS.columns} operations. The command “fourfold matrix” lists its cells.`,
    );
  const picture = finish(
    drawGrid(
      matrixGrid(model, { matrix: 'T' }, { rows: [...users.keys()], columns: [...operations.keys()] }),
      'svg',
    ),
  );
  return figure('matrix-picture', picture, '');
}
