import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { attack } from '../../analysis/attack/attack';
import { suggestThreats } from '../../analysis/attack/suggestions';
import { DEFAULT_BUDGET, finish } from '../../analysis/search';
import { staffWithReasons } from '../../analysis/staffing/explained';
import { fire, isEnabled, netOf } from '../../engine/net/net';
import { copyNet, pastingNet } from '../../model/edits/clipboard';
import { changeNodeId, removeParts } from '../../model/edits/workflow';
import { byId } from '../../model/lookup';
import { structuralProblems } from '../../model/problems';
import { modelSchema } from '../../model/schema';
import { importFiles, unpacked } from '../import';
import { writeModelFile } from '../model-file/write';
import { writePnml } from '../pnml/write';
import { access, read } from '../testing/files';
import { all, CLAIM, definitions, event, flows, lane, process } from './testing/diagrams';

const open = async (text, encoding: BufferEncoding = 'utf8') =>
  importFiles([await unpacked({ name: 'f', bytes: Buffer.from(text, encoding) })]);
const workflowOf = async (body) => (await open(definitions(body))).model.workflows[0];

/** The tasks of every run that goes on until nothing is enabled, with "!" if it leaves work undone. */
async function runsOf(body, longest = 6) {
  const workflow = await workflowOf(body);
  const net = netOf(workflow);
  const [runs, seen] = [new Set(), new Set()];
  const walk = (marking, tasks) => {
    const key = `${marking} ${tasks}`;
    if (seen.has(key) || tasks.length > longest) return;
    seen.add(key);
    const enabled = net.transitions.filter((each) => isEnabled(each, marking));
    const isOver = marking.every((tokens, place) => tokens === 0 || workflow.places[place].end);
    if (enabled.length === 0) runs.add(tasks.join('') + (isOver ? '' : '!'));
    for (const each of enabled)
      walk(
        fire(each, marking),
        byId(workflow.transitions, each.id).silent ? tasks : [...tasks, each.id.at(-1)],
      );
  };
  walk(net.initial, []);
  return [...runs].sort().join(' ');
}

const tasks = (ids) => all('task', ids);
const sub = (body, attributes = '') => `<subProcess id="sub" ${attributes}>${body}</subProcess>`;
const inner = all('startEvent', 's') + all('endEvent', 'e');
const boundary = (kind, host, attributes = '', about = '') =>
  event('boundaryEvent', 'on', kind, `attachedToRef="${host}" ${attributes}`, about);
const messages = (chains) =>
  `<collaboration id="c"><participant id="outside"/>${flows(chains, 'messageFlow')}</collaboration>`;
const conditional = (from, to) =>
  `<sequenceFlow id="if-${to}" sourceRef="${from}" targetRef="${to}"><conditionExpression>x</conditionExpression></sequenceFlow>`;

describe('the net has the runs of the diagram', () => {
  test.each([
    [
      'an exclusive gateway',
      process(tasks('A B') + all('exclusiveGateway', 'x') + flows('start>x>A>end x>B>end')),
      'A B',
    ],
    [
      'parallel gateways',
      process(tasks('A B C') + all('parallelGateway', 'x y') + flows('start>x>A>y>C>end x>B>y')),
      'ABC BAC',
    ],
    [
      'a choice before a parallel join',
      process(
        tasks('A') +
          all('exclusiveGateway', 'x') +
          all('parallelGateway', 'y') +
          flows('start>x>A>y>end x>y'),
      ),
      '! A!',
    ],
    ['an implicit split and merge', process(tasks('A B') + flows('start>A>B>end start>B')), 'ABB BAB'],
    ['no start or end event', `<process id="p">${tasks('A B C') + flows('A>B')}</process>`, 'ABC ACB CAB'],
    [
      'two start events',
      process(tasks('A B') + all('startEvent', 's') + flows('start>A>end s>B>end')),
      'A B',
    ],
    ['a task that nothing leads to', process(tasks('A B') + flows('start>A>end')), 'A'],
    [
      'a conditional and a default flow',
      process(
        `<task id="A" default="A-C"/>${tasks('B C')}` + conditional('A', 'B') + flows('start>A>C>end B>end'),
      ),
      'AB AC',
    ],
    [
      'a loop of flows',
      process(tasks('A B') + all('exclusiveGateway', 'x') + flows('start>A>B>x>A x>end')),
      'AB ABAB ABABAB',
    ],
    [
      'a loop that tests first',
      process(
        '<task id="A"><standardLoopCharacteristics testBefore="true"/></task>' +
          tasks('B') +
          flows('start>A>B>end'),
      ),
      'AAAAAB AAAAB AAAB AAB AB B',
    ],
    [
      'a subprocess waits for all its tokens',
      process(sub(inner + tasks('A B') + flows('s>A>e s>B')) + tasks('C') + flows('start>sub>C>end')),
      'ABC BAC',
    ],
    [
      'a boundary event on a task',
      process(tasks('A B') + boundary('timer', 'A') + flows('start>A>end on>B>end')),
      'A B',
    ],
    [
      'one that does not interrupt',
      process(tasks('A B') + boundary('timer', 'A', 'cancelActivity="false"') + flows('start>A>end on>B')),
      'A AB BA',
    ],
    [
      'a boundary event on a subprocess',
      process(
        sub(inner + tasks('A B') + flows('s>A>B>e')) +
          tasks('C') +
          boundary('timer', 'sub') +
          flows('start>sub>end on>C>end'),
      ),
      'AB ABC AC C',
    ],
    [
      'a caught error',
      process(
        sub(inner + tasks('A B') + event('endEvent', 'fail', 'error') + flows('s>A>fail s>B>e')) +
          tasks('C D') +
          boundary('error', 'sub') +
          flows('start>sub>D>end on>C>end'),
      ),
      'ABC AC BAC',
    ],
    [
      'an uncaught error',
      process(
        sub(inner + tasks('A') + event('endEvent', 'fail', 'error') + flows('s>A>fail')) +
          tasks('B') +
          flows('start>sub>B>end'),
      ),
      'A',
    ],
    [
      'an escalation',
      process(
        sub(inner + tasks('A') + event('intermediateThrowEvent', 'up', 'escalation') + flows('s>up>A>e')) +
          tasks('B') +
          boundary('escalation', 'sub', 'cancelActivity="false"') +
          flows('start>sub>end on>B'),
      ),
      'AB BA',
    ],
    [
      'a terminate end',
      process(tasks('A B') + event('endEvent', 'stop', 'terminate') + flows('start>A>stop start>B>end')),
      'A AB BA',
    ],
    [
      'one that ends only its subprocess',
      process(
        sub(inner + tasks('A') + event('endEvent', 'stop', 'terminate') + flows('s>stop s>A>e')) +
          tasks('B') +
          flows('start>sub>B>end'),
      ),
      'AB B',
    ],
    [
      'an event subprocess',
      process(
        tasks('A B') +
          sub(event('startEvent', 's', 'timer') + tasks('C') + flows('s>C'), 'triggeredByEvent="true"') +
          flows('start>A>B>end'),
      ),
      'AB ABC AC C',
    ],
    [
      'link events',
      process(
        tasks('A B') +
          event('intermediateThrowEvent', 'to', 'link', '', 'name="L"') +
          event('intermediateCatchEvent', 'from', 'link', '', 'name="L"') +
          flows('start>A>to from>B>end'),
      ),
      'AB',
    ],
    [
      'a process that is called twice',
      process(
        '<callActivity id="one" calledElement="process-s"/><callActivity id="two" calledElement="process-s"/>' +
          tasks('B') +
          flows('start>one>B>two>end'),
      ) + process(tasks('A') + flows('s>A>e'), 's', 'e'),
      'ABA',
    ],
    [
      'a pool that a message may never start',
      messages('A>s') +
        process(tasks('A B') + all('exclusiveGateway', 'x') + flows('start>x>A>end x>B>end')) +
        process(tasks('C') + flows('s>C>e'), 's', 'e'),
      'AC B',
    ],
    [
      'a message that may never come',
      messages('A>C') +
        process(tasks('A B') + all('exclusiveGateway', 'x') + flows('start>x>A>end x>B>end')) +
        process(tasks('C') + flows('s>C>e'), 's', 'e'),
      'AC B!',
    ],
    [
      'an event-based gateway',
      messages('A>B A>C') +
        process(tasks('A') + flows('start>A>end')) +
        process(all('receiveTask', 'B C') + all('eventBasedGateway', 'x') + flows('s>x>B>e x>C>e'), 's', 'e'),
      'AB AC',
    ],
    [
      'a request and its reply',
      messages('A>B B>A') +
        process(tasks('A C') + flows('start>A>C>end')) +
        process(tasks('B') + flows('s>B>e'), 's', 'e'),
      'ABC',
    ],
    [
      'a black-box pool',
      messages('outside>start A>outside outside>B') + process(tasks('A B') + flows('start>A>B>end')),
      'AB',
    ],
    [
      'a signal that can be missed',
      '<signal id="go"/>' +
        process(event('intermediateThrowEvent', 't', 'signal', '', 'signalRef="go"') + flows('start>t>end')) +
        process(
          tasks('A B') +
            event('intermediateCatchEvent', 'w', 'signal', '', 'signalRef="go"') +
            flows('s>A>w>B>e'),
          's',
          'e',
        ),
      'A! AB',
    ],
    [
      'an inclusive join',
      process(tasks('A B C') + all('inclusiveGateway', 'y') + flows('start>A>y>C>end start>B>y')),
      'ABC BAC',
    ],
  ])('%s', async (_, body, runs) => {
    expect(await runsOf(body)).toBe(runs);
  });
});

test.each([
  ['inclusive gateway', all('inclusiveGateway', 'x') + tasks('A') + flows('start>x>A x>end')],
  ['complex gateway', all('complexGateway', 'x') + tasks('A') + flows('start>x>A x>end')],
  ['multi-instance', '<task id="x"><multiInstanceLoopCharacteristics/></task>'],
  ['Compensation', event('intermediateThrowEvent', 'x', 'compensate')],
  ['ad hoc', `<adHocSubProcess id="x">${tasks('A')}</adHocSubProcess>`],
  ['already running', '<callActivity id="x" calledElement="process-start"/>'],
  ['conditional flows', tasks('x A B') + conditional('x', 'A') + conditional('x', 'B')],
  [
    'any number of times',
    tasks('A') + event('boundaryEvent', 'x', 'message', 'attachedToRef="A" cancelActivity="false"'),
  ],
])('what is only approximated is flagged and reported: %s', async (reason, body) => {
  const { model, warnings } = await open(definitions(process(body)));
  expect(model.workflows[0].transitions.filter(({ unsupported }) => unsupported)).toMatchObject([
    { id: 'x', unsupported: expect.stringContaining(reason) },
  ]);
  expect(warnings[0]).toMatch(new RegExp(`^f, line 3: only approximated “x”.*${reason}`));
});

describe('an imported diagram', () => {
  const verdict = (model, threat) =>
    finish(
      attack(model, modelSchema.parse({ threats: [{ id: 't', ...threat }] }).threats[0], 4, DEFAULT_BUDGET),
    );
  const end = { kind: 'place', workflow: 'diagram', place: 'end' };

  test('has a position, a role and a user for each lane, and can be attacked', async () => {
    const { model } = await open(CLAIM);
    expect(model.positions).toMatchObject([
      { id: 'clerk', name: 'Clerk', department: 'Insurer', roles: ['clerk'] },
      { id: 'manager' },
    ]);
    expect(access(model)).toEqual([
      'sample-clerk record',
      'sample-manager approve',
      'sample-manager escalate',
    ]);
    expect(suggestThreats(model).map((threat) => verdict(model, threat).verdict)).toEqual([
      'unreachable',
      'unreachable',
    ]);
  });

  test('gets no verdict that depends on an approximation', async () => {
    const { model } = await open(CLAIM);
    const both = { attackers: { kind: 'everyone' } };
    expect(verdict(model, { ...both, goal: { kind: 'operation', operations: ['approve'] } }).verdict).toBe(
      'reachable',
    );
    expect(verdict(model, { ...both, goal: end })).toMatchObject({
      verdict: 'unknown',
      reason: expect.stringContaining('“Notify”'),
    });
    expect(verdict(model, { ...both, goal: end, condition: 'false' }).verdict).toBe('unknown');

    const staffed = async (text) => {
      const { model } = await open(text);
      return finish(
        staffWithReasons(model, model.workflows[0], { depth: 4, at: 0, data: {} }, DEFAULT_BUDGET, false),
      ).verdict;
    };
    expect(await staffed(CLAIM)).toBe('staffable');
    expect(await staffed(CLAIM.replace(/serviceTask(?= id="Notify"|>)/g, 'userTask'))).toBe('unknown');
  });

  test('is laid out in its lanes if it has no drawing', async () => {
    const { model } = await open(CLAIM);
    const { backdrops } = model.workflows[0].drawing;
    const centres = model.layout.workflows.diagram;
    const around = (id) =>
      backdrops
        .filter(({ centre, size }) =>
          [0, 1].every((axis) => Math.abs(centres[id][axis] - centre[axis]) < size[axis] / 2),
        )
        .map(({ name }) => name);
    expect(['Record', 'Approve', 'Store'].map(around)).toEqual([
      ['Insurer', 'Clerk'],
      ['Insurer', 'Manager'],
      ['Archive'],
    ]);
    expect(centres.Record[0]).toBeLessThan(centres.Approve[0]);
  });

  test('keeps its coordinates, sizes and bends, and takes lanes from them', async () => {
    const shape = (id, x, y, width, height) =>
      `<di:BPMNShape bpmnElement="${id}"><dc:Bounds x="${x}" y="${y}" width="${width}" height="${height}"/></di:BPMNShape>`;
    const { model } = await open(
      definitions(
        process(
          `<laneSet><lane id="l" name="Desk"/></laneSet>${all('userTask', 'A')}${flows('start>A>end')}`,
        ) +
          `<di:BPMNDiagram><di:BPMNPlane>${shape('l', 0, 0, 600, 300)}${shape('start', 42, 42, 36, 36)}${shape('A', 200, 160, 120, 80)}${shape('end', 442, 182, 36, 36)}
          <di:BPMNEdge bpmnElement="start-A"><dd:waypoint x="60" y="78"/><dd:waypoint x="60" y="200"/><dd:waypoint x="200" y="200"/></di:BPMNEdge></di:BPMNPlane></di:BPMNDiagram>`,
      ),
    );
    const { drawing } = model.workflows[0];
    expect(model.layout.workflows.diagram).toEqual({ start: [60, 60], A: [260, 200], end: [460, 200] });
    expect(drawing.nodes.A).toEqual({ shape: 'task', size: [120, 80], icon: 'user' });
    expect(drawing.arcs['arc-1'].path.join(' ')).toBe('60,60 60,78 60,200 200,200 260,200');
    expect(access(model)).toEqual(['sample-desk a']);
  });

  test('keeps its looks through renaming, deleting and pasting', async () => {
    const { model } = await open(CLAIM);
    const drawingAfter = (edit) => edit(model).workflows[0].drawing;
    const [workflow] = model.workflows;
    const ref = { kind: 'transition', id: 'Record' } as const;
    expect(drawingAfter(changeNodeId('diagram', ref, 'r')).nodes.r).toBe(workflow.drawing.nodes.Record);
    const left = removeParts('diagram', [ref])(model).workflows[0];
    expect(Object.keys(left.drawing.arcs)).toEqual(left.arcs.map(({ id }) => id));
    expect(left.drawing.nodes).not.toHaveProperty('Record');
    const pasting = pastingNet(workflow, copyNet(workflow, {}, ['split']), [0, 0]);
    expect(drawingAfter(pasting.edit).nodes[pasting.added[0]].shape).toBe('exclusive');
  });

  test('keeps odd names and ids as text, in any encoding', async () => {
    const text = definitions(
      process(
        `<laneSet>${lane('__proto__', 'Prüfung')}</laneSet><userTask id="Prüfung" name="&lt;b&gt;Größe&#10;=1+1"/>${all('task', '__proto__')}${flows('start>Prüfung>__proto__>end')}`,
      ).replace('targetRef="end"', 'targetRef="tns:end"'),
    );
    const { model } = await open(`\ufeff${text}`, 'utf16le');
    expect(model.workflows[0].transitions).toMatchObject([
      { id: 'Prüfung', name: '<b>Größe =1+1' },
      { id: '__proto__' },
    ]);
    expect(model.roles).toMatchObject([{ name: '__proto__', operations: ['b-größe-1-1'] }]);
    expect(model).toEqual((await open(text)).model);
  });
});

test.each([
  [definitions(process(`${tasks('A')}\n${tasks('A')}`)), 'f, line 4: the id “A” is already used on line 3'],
  [definitions(process(tasks('1'))), 'f, line 3: this <task> cannot be read: illegal ID'],
  [definitions(process(flows('start>gone'))), 'f, line 3: this sequence flow has no target'],
  [definitions(process(sub(tasks('A')) + flows('start>A'))), 'crosses the border'],
  [definitions(process(boundary('timer', 'gone'))), 'attached to no activity'],
  [definitions('<process id="p"/>'), 'holds no process'],
  [definitions('<process>'), 'f, line 4: not well-formed XML'],
  [definitions('<subProcess>'.repeat(300)), 'nested deeper than the limit of 256'],
  ['<!DOCTYPE definitions [<!ENTITY e "x">]><definitions>&e;</definitions>', 'never expanded'],
  ['<definitions xmlns="https://www.omg.org/spec/DMN/20191111/MODEL/"/>', 'not BPMN 2.0'],
])('fault %# is refused with its cause', async (text, message) => {
  await expect(open(text)).rejects.toThrow(message);
});

test('any tangle of nodes gives a whole model, which survives PNML', async () => {
  const kinds = [
    'message',
    'timer',
    'signal',
    'error',
    'escalation',
    'terminate',
    'compensate',
    'link',
    'cancel',
  ];
  const tags =
    'userTask receiveTask subProcess loop watcher boundaryEvent startEvent endEvent intermediateCatchEvent intermediateThrowEvent exclusiveGateway parallelGateway inclusiveGateway eventBasedGateway';
  const node = fc.record({
    tag: fc.constantFrom(...tags.split(' ')),
    kind: fc.constantFrom(...kinds),
    flag: fc.boolean(),
  });
  const pairs = fc.uniqueArray(fc.tuple(fc.nat(6), fc.nat(6)), { maxLength: 8, selector: String });
  const scope = fc.tuple(fc.array(node, { minLength: 7, maxLength: 7 }), pairs);
  const write = ([[nodes, links], ...deeper], prefix) => {
    const host = nodes.findIndex(({ tag }) => /Task|subProcess|loop/.test(tag));
    const elements = nodes.map(({ tag, kind, flag }, index) => {
      const id = prefix + index;
      if (tag === 'subProcess')
        return `<subProcess id="${id}">${deeper[0] ? write(deeper, `${id}_`) : ''}</subProcess>`;
      if (tag === 'loop')
        return `<task id="${id}"><standardLoopCharacteristics testBefore="${flag}"/></task>`;
      if (tag === 'watcher')
        return `<subProcess id="${id}" triggeredByEvent="true">${event('startEvent', `${id}s`, kind, `isInterrupting="${flag}"`)}</subProcess>`;
      if (tag === 'boundaryEvent')
        return host < 0
          ? ''
          : event(tag, id, kind, `attachedToRef="${prefix + host}" cancelActivity="${flag}"`);
      return /Event$/.test(tag) && flag ? event(tag, id, kind) : all(tag, id);
    });
    const legal = links.filter(
      ([from, to]) =>
        elements[from] &&
        !/endEvent|watcher/.test(nodes[from].tag) &&
        !/start|boundary|watcher/.test(nodes[to].tag),
    );
    return (
      all('task', `${prefix}x`) +
      elements.join('') +
      legal.map(([from, to]) => flows(`${prefix + from}>${prefix + to}`)).join('')
    );
  };
  await fc.assert(
    fc.asyncProperty(scope, scope, scope, pairs, async (outer, nested, other, talk) => {
      const [a, b] = [write([outer, nested], 'a'), write([other], 'b')];
      const sent = talk.filter(([from, to]) => a.includes(`"a${from}"`) && b.includes(`"b${to}"`));
      const body = messages(sent.map(([from, to]) => `a${from}>b${to}`).join(' '));
      const { model } = await open(
        definitions(`${body}<process id="a">${a}</process><process id="b">${b}</process>`),
      );
      expect(structuralProblems(model).filter(({ severity }) => severity === 'error')).toEqual([]);
      expect(writeModelFile(read(writePnml(model)).model)).toBe(writeModelFile(modelSchema.parse(model)));
    }),
    { numRuns: 40 },
  );
});
