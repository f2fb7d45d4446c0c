import { FINDING_KINDS } from '../../analysis/findings/finding';
import { groupingOf } from '../../analysis/matrices/groups';
import { finish } from '../../analysis/search';
import { allNodes, heightsOf, untangledHeights } from '../../drawing/columns';
import { bandsOf, groupsPicture, MOST_DRAWN, pictureOf, sizeOf } from '../../drawing/organisation';
import { directGrants } from '../../model/access-list';
import { listOf } from '../../model/lookup';
import { MATRICES, MATRIX_TITLES, type MatrixName } from '../../model/matrices';
import { groupBy } from '../../model/memo';
import type { Model } from '../../model/model';
import { counted, formatNumber } from '../../model/words';
import { drawDiagram } from '../svg/diagram';
import { drawGrid } from '../svg/grid';
import { matrixGrid } from '../svg/matrix';
import { figure } from './figure';
import { cutNote, list, markup, table, type Markup } from './html';
import { rules } from './rules';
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
  return markup`${figure('organisation-picture', picture, caption)}${rules(model)}`;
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

function symbol(name: MatrixName): Markup {
  const [letter, below] = name.split('_');
  return below === 'hat' ? markup`${letter}\u0302` : markup`${letter}${below && markup`<sub>${below}</sub>`}`;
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
    return [markup`${MATRIX_TITLES[name]} <small>${symbol(name)}</small>`, size, ...counts];
  });
  const direct = directGrants(model.accessList);
  const reasons = new Set(matrices.flatMap(({ totals }) => ('missing' in totals ? totals.missing : [])));
  return markup`<p class="lead">The matrices count what the organisation grants, before access lists, delegations and regulations. Where
several paths lead to a right, cutting one leaves it in place.${direct > 0 && ` The access list has ${counted(direct, 'grant')} that these figures leave out.`}</p>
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
