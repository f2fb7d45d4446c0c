import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { example, EXAMPLE_IDS } from '../../examples/examples';
import { changeNodeId, removeParts } from '../../model/edits/workflow';
import { emptyModel } from '../../model/model';
import { modelSchema } from '../../model/schema';
import { models, PLACES, TASKS } from '../../model/testing/arbitrary';
import { access, read } from '../testing/files';
import { parseXml } from '../xml/tree';
import { writePnml } from './write';

const pnml = (body) => `<pnml><net id="n">\n${body}\n</net></pnml>`;
const label = (name, text) => `<${name}><text>${text}</text></${name}>`;
const place = (id, labels = '') => `<place id="${id}">${labels}</place>`;
const transition = (id, labels = '', attributes = '') =>
  `<transition id="${id}" ${attributes}>${labels}</transition>`;
const arc = (source, target, labels = '') =>
  `<arc id="${source}-${target}" source="${source}" target="${target}">${labels}</arc>`;
const woped = (body) => `<toolspecific tool="WoPeD">${body}</toolspecific>`;
const at = (x, y) => `<graphics><position x="${x}" y="${y}"/></graphics>`;

const netOf = (body) => read(pnml(body)).model.workflows[0];
const arcsOf = ({ arcs }) =>
  arcs.map(({ place, kind, transition, weight }) => `${place} ${kind} ${transition} ${weight}`);
const flagged = ({ transitions }) => transitions.filter(({ unsupported }) => unsupported).map(({ id }) => id);

describe('what editors add', () => {
  test('a subprocess takes the place of its transition, on a frame of its own', () => {
    const border = place('a', at(0, 0)) + place('b', at(300, 0));
    const { model } = read(
      pnml(`${border}${transition('sub', at(150, 0))}${arc('a', 'sub')}${arc('sub', 'b')}
        <page id="sub"><net>${border}${transition('t', at(150, 0))}${arc('a', 't')}${arc('t', 'b')}</net></page>`),
    );
    expect(arcsOf(model.workflows[0])).toEqual(['a input t 1', 'b output t 1']);
    expect(model.workflows[0].drawing.backdrops).toMatchObject([
      { name: 'sub', centre: model.layout.workflows.n.t },
    ]);
  });

  test('a WoPeD task is for those in both its role and its unit', () => {
    const task = woped(
      '<operator id="t" type="104"/><transitionResource roleName="Clerk" organizationalUnitName="Sales"/>',
    );
    const members = ['Clerk Ann', 'Sales Ann', 'Clerk Bo', 'Sales Cy'].map((pair) =>
      pair.replace(/(.*) (.*)/, '<resourceMapping resourceClass="$1" resourceID="$2"/>'),
    );
    const { model } = read(
      pnml(
        transition('t_op_1', label('name', 'Check') + task) +
          transition('t_op_2', label('name', 'Check') + task) +
          woped(
            `<resources><role Name="Clerk"/><organizationUnit Name="Sales"/>${members.join('')}</resources>`,
          ),
      ),
    );
    expect(model.workflows[0].transitions.map(({ operation }) => operation)).toEqual(['check', 'check']);
    expect(access(model)).toEqual(['ann check']);
  });

  test('colours are added up, and flagged where they matter', () => {
    const net = netOf(
      place('mixed', label('initialMarking', 'Red,2,Blue,3')) +
        place('plain', label('initialMarking', 'Red,1,Blue,0')) +
        transition('t') +
        transition('u') +
        arc('mixed', 't', label('inscription', 'Red,1,Blue,0')) +
        arc('plain', 'u', label('inscription', 'Red,1')),
    );
    expect([net.places.map(({ tokens }) => tokens), flagged(net)]).toEqual([[5, 1], ['t']]);
  });

  test('a capacity becomes an inhibitor arc', () => {
    const net = netOf(
      place('p', label('capacity', 5)) + transition('t') + arc('t', 'p', label('inscription', 2)),
    );
    expect(arcsOf(net)).toEqual(['p output t 2', 'p inhibitor t 4']);
  });

  test.each([
    [transition('t', label('timed', true)) + transition('u'), ['t']],
    [transition('t', label('timed', true)) + transition('u', label('timed', true)), []],
    [transition('t', label('priority', 2)) + transition('u'), ['u']],
    [transition('t', '<delay><interval/></delay>'), ['t']],
    [`${place('p')}${transition('t')}<arc source="p" target="t" type="timed" inscription="[2,5]"/>`, ['t']],
    [`${place('p')}${transition('t')}<arc source="p" target="t" type="timed" inscription="[0,inf)"/>`, []],
    [place('p') + transition('t') + arc('p', 't', label('inscription', '#(p)')), ['t']],
    [
      place('p') + place('q') + transition('t', label('splitType', 'OR')) + arc('t', 'p') + arc('t', 'q'),
      ['t'],
    ],
  ])('case %# flags just the transitions whose firing differs', (body, ids) => {
    expect(flagged(netOf(body))).toEqual(ids);
  });

  test('an XOR task becomes a transition for each way', () => {
    const net = netOf(
      place('a') +
        place('b') +
        place('c') +
        transition('t', label('type', 'XOR')) +
        arc('a', 't') +
        arc('t', 'b') +
        arc('t', 'c'),
    );
    expect(arcsOf(net).sort()).toEqual(['a input t 1', 'a input t-2 1', 'b output t 1', 'c output t-2 1']);
  });

  test("ProM's final markings, invisible transitions, variables and guards are read", () => {
    const writes = '<writeVariable>y</writeVariable>';
    const net = netOf(
      place('p') +
        place('q') +
        transition('t', `<toolspecific tool="ProM" activity="$invisible$"/>${writes}`, 'guard="x &gt; 1"') +
        transition('u', writes, 'guard="y == 2"') +
        transition('v', '', `guard="x' &gt; 1"`) +
        '<finalmarkings><marking><place idref="p"><text>0</text></place><place idref="q"><text>2</text></place></marking><marking/></finalmarkings>' +
        `<variables>${['x', 'y'].map((name) => `<variable type="java.lang.Long"><name>${name}</name></variable>`).join('')}</variables>`,
    );
    expect(net.finalMarkings).toEqual([[{ place: 'q', tokens: 2 }]]);
    expect(net.fields).toMatchObject([{ id: 'x', type: 'number' }, { id: 'y' }]);
    expect(net.transitions.map(({ guard, silent }) => [guard, silent])).toEqual([
      ['x > 1', true],
      ['y == 2', undefined],
      [undefined, undefined],
    ]);
    expect(flagged(net)).toEqual(['u', 'v']);
  });

  test('final markings follow a renamed place, and lose a deleted one', () => {
    const { model } = read(pnml(place('p', label('finalMarking', 1))));
    const after = (edit) => edit(model).workflows[0].finalMarkings;
    expect(after(changeNodeId('n', { kind: 'place', id: 'p' }, 'q'))).toEqual([[{ place: 'q', tokens: 1 }]]);
    expect(after(removeParts('n', [{ kind: 'place', id: 'p' }]))).toBeUndefined();
  });
});

describe('export', () => {
  const odd = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1, maxLength: 4 }),
    fc.constantFrom(' a ', '1', 'page', 'w', '__proto__', ']]>&', '\ud800', '\uffff', 'a\r\nb'),
  );
  const coordinate = fc.oneof(fc.integer({ min: -500, max: 500 }), fc.constant(0.25));
  const ids = [...PLACES, ...TASKS];
  const awkward = fc
    .tuple(
      models,
      fc.array(
        fc.tuple(fc.option(odd), fc.option(odd), fc.option(fc.tuple(coordinate, coordinate)), fc.boolean()),
        { minLength: 8, maxLength: 8 },
      ),
      odd,
      fc.boolean(),
    )
    .map(([plain, changes, other, isBroken]) => {
      const [first] = plain.workflows;
      const dressed = (flag) => (node) => {
        const [, name, , on] = changes[ids.indexOf(node.id)];
        return { ...node, ...(name && { name }), ...(on && flag) };
      };
      const workflow = {
        ...first,
        places: first.places.map(dressed({ end: true })),
        transitions: first.transitions.map(dressed({ silent: true, unsupported: other })),
        arcs: isBroken ? first.arcs.with(1, { ...first.arcs[1], place: 'gone' }) : first.arcs,
        finalMarkings: [[{ place: 'a', tokens: 2 }]],
      };
      const centres = ids.flatMap((id, index) => (changes[index][2] ? [[id, changes[index][2]]] : []));
      const layout = { workflows: centres.length > 0 ? { w: Object.fromEntries(centres) } : {} };
      const model = modelSchema.parse({
        ...plain,
        name: other,
        layout,
        workflows: [workflow, { ...first, id: `${other}2`, name: '' }],
      });
      return ids.reduce(
        (current, id, index) =>
          changeNodeId(
            'w',
            { kind: index < 4 ? 'place' : 'transition', id },
            changes[index][0] ?? id,
          )(current),
        model,
      );
    });

  test('any model comes back as it was, from a file whose ids are legal XML ids', () => {
    fc.assert(
      fc.property(awkward, (model) => {
        const text = writePnml(model);
        expect(read(text).model).toEqual(model);
        const idsIn = ({ attributes, children }) => [attributes.id ?? [], children.map(idsIn)].flat(9);
        const written = idsIn(parseXml({ name: 'f', text }));
        expect([...new Set(written)].filter((id) => /^[a-z_][\w.-]*$/i.test(id))).toEqual(written);
      }),
    );
  });

  test('so does each example, and a model with no workflow', () => {
    for (const model of [...EXAMPLE_IDS.map((id) => example(id)), emptyModel('Empty')])
      expect(read(writePnml(model))).toMatchObject({ model, warnings: [] });
  });

  const model = modelSchema.parse({
    operations: [{ id: 'o' }],
    workflows: [
      {
        id: 'w',
        places: [{ id: 'in box' }, { id: 'out' }],
        transitions: [
          { id: 't', name: ' Old ', operation: 'o' },
          { id: 'u', operation: 'o' },
        ],
        arcs: [
          { id: 'a', place: 'in box', transition: 't', kind: 'input', weight: 2 },
          { id: 'b', place: 'out', transition: 't', kind: 'output' },
        ],
        constraints: [{ id: 'c', kind: 'separation', tasks: ['t', 'u'] }],
      },
    ],
    layout: { workflows: { w: { t: [-100, 50] } } },
  });
  const text = writePnml(model);

  test("another tool sees the net, with its first token, without Fourfold's data", () => {
    const [net] = read(text.replace(/<toolspecific[^]*?<\/toolspecific>/g, '')).model.workflows;
    expect(net.places).toEqual([
      { id: 'in_box', name: 'in box', tokens: 1 },
      { id: 'out', tokens: 0 },
    ]);
    expect(arcsOf(net)).toEqual(['in_box input t 2', 'out output t 1']);
    expect(read(text).model).toEqual(model);
  });

  test("another tool's changes count", () => {
    const edited = text
      .replace('<text>Old<', '<text>New<')
      .replace('<text>2<', '<text>3<')
      .replace('<text>1<', '<text>7<')
      .replace('x="40"', 'x="90"')
      .replace(/<transition id="u">[^]*?<\/transition>/, transition('v') + arc('out', 'v'));
    const { model: back, warnings } = read(edited);
    expect(back.workflows[0]).toMatchObject({
      places: [{ id: 'in box', tokens: 7 }, { id: 'out' }],
      transitions: [{ id: 't', name: 'New', operation: 'o' }, { id: 'v' }],
      constraints: [],
    });
    expect(arcsOf(back.workflows[0])).toEqual(['out input v 1', 'in box input t 3', 'out output t 1']);
    expect(back.layout.workflows.w).toEqual({ t: [-50, 50] });
    expect(warnings).toEqual([expect.stringContaining('has deleted “u”')]);
  });

  test('so do the roles that WoPeD gives a task', () => {
    const resource = woped('<transitionResource roleName="Clerk"/>');
    const back = read(text.replace('<transition id="u">', `$&${resource}`)).model;
    expect(back.workflows[0].transitions.map(({ operation }) => operation)).toEqual(['o', 'u']);
    expect(back.roles).toMatchObject([{ id: 'clerk', operations: ['u'] }]);
  });

  test('data that were dropped or damaged are reported', () => {
    const stripped = text.replace(/<toolspecific[^>]*>\s*<data>\{"operation":"o"\}[^]*?<\/toolspecific>/, '');
    expect(read(stripped).warnings).toEqual([expect.stringContaining("dropped Fourfold's data from “u”")]);
    expect(() => read(text.replace('{"operation":"o"}', '{'))).toThrow(/line \d+: .* damaged/);
    expect(() => read(text.replace('{"operation":"o"}', '{"operation":1}'))).toThrow(
      'transitions[1].operation',
    );
    expect(() => read(text.replace('version="1">', 'version="2">'))).toThrow('newer version');
  });
});
