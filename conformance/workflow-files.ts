import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fourfold } from '../e2e/cli';
import { withStudio } from '../e2e/served';
import { expect } from '../e2e/studio';
import { importFiles, unpacked } from '../src/formats/import';
import { writeModelFile } from '../src/formats/model-file/write';
import { writePnml } from '../src/formats/pnml/write';
import { parseXml, type Element } from '../src/formats/xml/tree';
import { isGateway } from '../src/model/looks';
import type { Model } from '../src/model/model';
import { dataFile, table, type Case } from './harness';

type Row = Record<string, string>;

const patiently = expect.configure({ timeout: 30_000 });
const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0);
const isIllegal = ({ note }: Row) => /ILLEGAL/.test(note ?? '');

export function workflowFileCases(): Case[] {
  const folders = [
    ['pnml-dialects', checkPnml],
    ['bpmn', checkBpmn],
  ] as const;
  return folders.flatMap(([folder, check]): Case[] => {
    const rows = table(folder, 'expected.tsv');
    const legal = rows.filter((row) => !isIllegal(row)).map(({ file }) => dataFile(folder, file));
    return [
      ...rows.map((row) => ({
        name: `${folder}/${row.file}`,
        run: () => check(dataFile(folder, row.file), row),
      })),
      { name: `studio/${folder}: each file opens and plays`, slow: true, run: () => playAll(legal) },
    ];
  });
}

/** Every file must also come back from PNML as it went in. */
async function open(name: string): Promise<Model> {
  const { model } = importFiles([await unpacked({ name, bytes: readFileSync(name) })]);
  const back = importFiles([{ name: 'export', bytes: Buffer.from(writePnml(model)) }]);
  assert.equal(writeModelFile(back.model), writeModelFile(model));
  return model;
}

function elementsOf(name: string): Element[] {
  const walk = (element: Element): Element[] => [element, ...element.children.flatMap(walk)];
  return walk(parseXml({ name, text: readFileSync(name, 'utf8').replace(/^\ufeff/, '') }));
}

async function checkPnml(file: string, row: Row): Promise<void> {
  if (isIllegal(row)) {
    const { status, stderr } = fourfold('net', file);
    assert.equal(status, 2);
    return assert.match(stderr, /line \d+: reference nodes refer to each other in a cycle/);
  }
  const { workflows } = await open(file);
  const [places, arcs] = [workflows.flatMap((each) => each.places), workflows.flatMap((each) => each.arcs)];
  // A subprocess replaces its transition, which has one arc in and one out. A start place implies a token.
  const elements = elementsOf(file);
  const refined = elements.filter(({ name }) => name === 'subprocess').length;
  const started = elements.filter(({ text }) => text === 'START').length;
  const [, kind = 'reset', special = 0] = /(\w+)\(.*:(\d+)/.exec(row.special_arcs) ?? [];
  assert.deepEqual(
    [
      workflows.length + refined,
      places.length,
      sum(workflows.map(({ transitions }) => transitions.length)) + refined,
      arcs.length + 2 * refined,
      sum(places.map(({ tokens }) => tokens)) - started,
      arcs.filter((arc) => arc.kind === kind.toLowerCase()).length,
    ],
    [row.nets, row.distinct_place_ids, row.transitions, row.arcs, row.initial_tokens, special].map(Number),
  );
  const answer = fourfold('net', file, '--workflow', workflows[0].id, '--json').json();
  if (row.soundness.startsWith('sound')) assert.equal(answer.sound, true);
  if (row.note.startsWith('unbounded')) assert.equal(answer.bounded, false);
}

async function checkBpmn(file: string, row: Row): Promise<void> {
  const model = await open(file);
  const [{ id, transitions, drawing }] = model.workflows;
  const looks = Object.values(drawing!.nodes);
  const userTasks = transitions.filter((each) => drawing!.nodes[each.id].icon === 'user');
  assert.deepEqual(
    [
      drawing!.backdrops.filter(({ kind }) => kind === 'lane').length,
      userTasks.filter(({ operation }) => model.roles.some((role) => role.operations.includes(operation!)))
        .length,
      transitions.filter(({ silent }) => !silent).length,
      looks.filter(({ shape }) => isGateway(shape)).length,
    ],
    [row.lanes, row.user_tasks, row.all_tasks, sum((row.gateways.match(/\d+/g) ?? []).map(Number))].map(
      Number,
    ),
  );

  const shapes = elementsOf(file).find(({ name }) => name === 'BPMNPlane')!.children;
  for (const { name, attributes, children } of shapes) {
    const look = drawing!.nodes[attributes.bpmnElement!];
    if (name !== 'BPMNShape' || !look || look.shape === 'helper') continue;
    const { x, y, width, height } = children.find((each) => each.name === 'Bounds')!.attributes;
    const centre = [Number(x) + Number(width) / 2, Number(y) + Number(height) / 2].map(Math.round);
    assert.deepEqual(model.layout.workflows[id][attributes.bpmnElement!], centre);
  }

  const { safe, soundness } = fourfold('net', file, '--json').json();
  const verdicts = {
    safe,
    option_to_complete: soundness.canComplete,
    proper_completion: soundness.completesCleanly,
    no_dead_activities: soundness.noDeadTask,
  };
  for (const [column, verdict] of Object.entries(verdicts))
    if (row[column]) assert.equal(verdict, row[column] === 'yes', column);
  if (Number(row.user_tasks) > 0) assert.ok(fourfold('attack', file, '--json').json().threats.length > 1);
}

function playAll(files: string[]): Promise<void> {
  return withStudio(async (studio) => {
    const errors: unknown[] = [];
    studio.page.on('pageerror', (error) => errors.push(error));
    for (const file of files) {
      await studio.open({ [file.replace(/.*\//, '')]: readFileSync(file) });
      await studio.choose('Run');
      await studio.page.locator('.react-flow__node.ready').first().click();
      await patiently(
        studio.page.getByRole('list', { name: 'Steps' }).getByRole('listitem'),
        file,
      ).toHaveCount(1);
      await patiently(studio.page.getByLabel('Did not fire'), file).toHaveCount(0);
    }
    assert.deepEqual(errors, []);
  });
}
