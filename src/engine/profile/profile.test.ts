import { describe, expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { add, remove, sequence, update } from '../../model/edits/entities';
import { parseTime } from '../../model/time';
import { modelAccessControl, profileOf } from './access-control';
import { validateAction } from './action';
import { HandlerRegistry } from './handlers';
import { protect } from './protect';
import { callSequence } from './sequence';
import { viewOf } from './view';

const records = example('records');
const [staff, room, accounts] = records.resources;
const at = parseTime('2026-07-06T10:00');
const AUDITOR = 'auditor@example.com';

const profile = (principal, more = {}, model = records) => profileOf(model, { principal, at, ...more });
const lines = ({ rows }) => rows.map(({ cells }) => cells.map(({ value = '-' }) => value).join(' '));
const read = (principal, more = {}, model = records, handlers = undefined) =>
  viewOf(profile(principal, more, model), staff, 'read', { handlers });
const change = (principal, row, changes, model = records, handlers = undefined) =>
  validateAction(profile(principal, {}, model), staff, { permission: 'write', row, changes }, handlers);

describe('views', () => {
  test("a manager's views combine without showing the salaries of other departments", () => {
    const view = read('maya');
    expect(lines(view)).toEqual([
      'Maya Sales 555-0141 82000 ••••5521',
      'Omar Sales 555-0156 54000 ••••0467',
      'Ines Sales 555-0119 56500 ••••9930',
      'Hana Personnel 555-0172 - -',
      'Tom IT 555-0188 - -',
    ]);
    expect(JSON.stringify(view)).not.toMatch(/68000|71000|4417|1204/);
  });

  test('naming a subject gives that view alone, and nothing if it is not held', () => {
    expect(read('maya', { subject: 'employee' }).columns).toEqual(['name', 'department', 'phone']);
    expect(read('maya', { subject: 'manager' }).rows).toHaveLength(3);
    expect(read('maya', { subject: 'personnel' }).permitted).toBe(false);
  });

  test('a profile can be trimmed to a resource', () => {
    const { subjects, withheld } = profile('tom', { resource: 'server-room' });
    expect([subjects.map(({ id }) => id), withheld]).toEqual([['technician'], []]);
  });

  test('a delegated role brings its views while the delegation lasts', () => {
    expect(read('ines').subjects).toEqual(['employee']);
    expect(profile('ines', { at: parseTime('2026-08-05') }).subjects.at(-1)).toMatchObject({
      id: 'manager',
      source: { kind: 'delegated', from: 'maya' },
    });
  });

  test.each([
    ['victor', {}, 'Victor is disabled.'],
    ['nobody', {}, 'nobody has no account, and no grant names them.'],
    ['maya', { credentials: { kind: 'none' } }, 'Maya is not logged in.'],
    [AUDITOR, { credentials: { kind: 'none' } }, `${AUDITOR} is not logged in.`],
  ])('%s gets nothing', (principal, more, reason) => {
    const model = update('user', 'victor', { roles: ['personnel'] })(records);
    expect(read(principal, more, model)).toMatchObject({
      permitted: false,
      rows: [],
      columns: [],
      denials: [reason],
    });
  });

  test('a cycle of roles gives nothing', () => {
    const model = update('role', 'employee', { inherits: ['manager'] })(records);
    expect(profile('maya', {}, model)).toMatchObject({
      subjects: [],
      refusal: expect.stringContaining('Roles cannot'),
    });
  });

  test('each depth adds its part', () => {
    const night = { at: parseTime('2026-07-06T23:00') };
    const enters = (user, depth) => viewOf(profile(user, { ...night, depth }), room, 'enter').permitted;
    expect([1, 2, 3, 4].map((depth) => enters('tom', depth))).toEqual([true, false, true, false]);
    expect([1, 2, 3, 4].map((depth) => enters('omar', depth))).toEqual([true, false, false, false]);
    expect(lines(read('omar', { depth: 1 }))[0]).toBe('Maya Sales 555-0141 82000 4417 2093 5521');
    expect(read(AUDITOR, { depth: 1 }).permitted).toBe(false);
  });

  test('a mask never shows the whole of a short value', () => {
    const table = { ...staff, rows: [['Maya', 'Sales', '', 1, 1234]] };
    expect(lines(viewOf(profile('maya'), table, 'read'))).toEqual(['Maya Sales  1 ••••']);
  });
});

describe('conditions', () => {
  test.each([
    ['07:59:59', undefined, false],
    ['08:00', undefined, true],
    ['17:00', undefined, true],
    ['17:00:00.001', undefined, false],
    ['12:00', 'America/New_York', true],
    ['11:59', 'America/New_York', false],
    ['12:00', 'Nowhere/Land', false],
  ])('at %s UTC, hours in %s open the server room: %s', (clock, zone, open) => {
    const model = update('filter', 'office-hours', { hours: { from: '08:00', to: '17:00', zone } })(records);
    const tom = profile('tom', { at: parseTime(`2026-07-06T${clock}`) }, model);
    expect(validateAction(tom, room, { permission: 'enter' }).permitted).toBe(open);
  });

  test('an account opens only in its place', () => {
    const from = (place) => viewOf(profile('omar', { place }), accounts, 'read');
    expect(lines(from(' princeton'))).toEqual(['omar omar@example.org 3 GB']);
    expect(from('Paris').denials[0]).toContain('only in Princeton, and the request comes from Paris');
    expect(from(undefined).permitted).toBe(false);
  });

  test.each(['false', 'actor.clearance > 2', '1 +'])(
    'the condition %s shuts the view and not just its filter',
    (condition) => {
      const model = update('filter', 'masked-accounts', { condition })(records);
      expect(read('maya', {}, model).subjects).toEqual(['employee']);
    },
  );
});

describe('handlers', () => {
  const using = (handler, parameters = {}) => update('filter', 'directory', { handler, parameters })(records);

  test.each([
    ['shred', {}, 'there is no handler “shred”'],
    ['constructor', {}, 'there is no handler “constructor”'],
    ['hide-column', { columns: ['Salary'] }, 'no column “Salary”'],
    ['hide-column', { column: 'salary' }, 'no parameter “column”'],
    ['hide-column', { columns: 'salary' }, 'must be a list of columns'],
    ['hide-column', {}, 'names no columns'],
    ['mask-value', { columns: ['salary'], keep: -1 }, 'whole number'],
    ['filter-rows', { condition: 'row.' }, 'its rule is not valid'],
  ])('%s with %j denies', (handler, parameters, reason) => {
    expect(read('omar', {}, using(handler, parameters))).toMatchObject({
      permitted: false,
      rows: [],
      denials: [expect.stringContaining(reason)],
    });
  });

  test("a host's handlers are found by id, and applied in order", () => {
    const handlers = new HandlerRegistry().addFilter('round', (view, { parameters }) =>
      view.mask('salary', (value) => Math.round(value / parameters.to) * parameters.to),
    );
    const mask = {
      ...records.filters[0],
      id: 'then',
      handler: 'mask-value',
      parameters: { columns: ['salary'], keep: 4 },
    };
    const model = using('round', { to: 10_000 });
    expect(lines(read('omar', {}, model, handlers))[0]).toContain(' 80000 ');
    expect(lines(read('omar', {}, add('filter', mask)(model), handlers))[0]).toContain(' ••••0000 ');
    expect(read('omar', {}, model).permitted).toBe(false);
    expect(() => handlers.addFilter('hide-column', () => {})).toThrow('already');
  });

  test('a handler that throws or is asynchronous denies', () => {
    const handlers = new HandlerRegistry()
      .addFilter('late', async (view) => view.hide(await 'salary'))
      .addFilter('broken', (view) => view.hide('wage'))
      .addValidator('late', async () => false);
    for (const id of ['late', 'broken']) expect(read('omar', {}, using(id), handlers).permitted).toBe(false);
    const model = update('validator', 'pay-band', { handler: 'late' })(records);
    expect(change('maya', 1, { salary: 60_000 }, model, handlers).exception).toContain('asynchronous');
    expect(change('maya', 1, { salary: 60_000 }, model).exception).toBe(
      'There is no validator handler “late”.',
    );
  });

  test('a handler that counts rows limits actions to the rows that it shows', () => {
    const handlers = new HandlerRegistry().addFilter('first-two', (view) => {
      let count = 0;
      view.keepRows(() => count++ < 2);
    });
    const model = update('filter', 'upkeep', { handler: 'first-two' })(records);
    expect([1, 2].map((row) => change('hana', row, { phone: '1' }, model, handlers).permitted)).toEqual([
      true,
      false,
    ]);
  });
});

describe('actions', () => {
  test('hints come with the view', () => {
    expect(viewOf(profile('maya'), staff, 'write').hints).toEqual([
      'A salary lies between 30,000 and 90,000.',
      'You cannot change your own salary.',
    ]);
    expect(read('maya').hints).toEqual([]);
  });

  test.each([
    ['maya', 1, { salary: 90_000 }, undefined],
    ['maya', 0, { phone: '555-0100' }, undefined],
    ['maya', 1, { salary: 90_001 }, 'That salary is outside the pay band.'],
    ['maya', 1, { salary: '60000' }, 'That salary is outside the pay band.'],
    ['maya', 0, { salary: 83_000 }, 'Nobody sets their own salary.'],
    ['maya', 1, { name: 'O' }, '“name” is read only.'],
    ['maya', 1, { account: '1' }, 'The view has no column “account”.'],
    ['maya', 1, { bonus: 1 }, 'The view has no column “bonus”.'],
    ['maya', 1, { phone: {} }, '“phone” takes text, a number, true, false or null.'],
    ['maya', 3, { phone: '1' }, 'That row is not in the view.'],
    ['maya', -1, { phone: '1' }, 'That row is not in the view.'],
    ['maya', undefined, { phone: '1' }, 'A change needs a row.'],
    ['hana', 1, { name: ' ' }, 'The name and the department cannot be left empty.'],
    ['omar', 1, { phone: '1' }, 'No subject has “write” on this resource.'],
  ])('%s, in row %s, writes %j', (user, row, changes, exception) => {
    const result = change(user, row, changes);
    expect([result.permitted, result.exception]).toEqual([exception === undefined, exception]);
  });

  test('two subjects do not add up to one action', () => {
    const model = update('user', 'maya', { roles: ['personnel'] })(records);
    const allows = (changes) => change('maya', 1, changes, model).permitted;
    expect([{ name: 'O' }, { salary: 60_000 }, { name: 'O', salary: 60_000 }].map(allows)).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('a row cannot be moved out of the view', () => {
    const model = remove([{ kind: 'filter', id: 'fixed-details' }])(records);
    expect(change('maya', 1, { department: 'IT' }, model).exception).toContain('out of the view');
  });
});

describe('grants', () => {
  test("an outsider gets the giver's view, narrowed by the right to grant", () => {
    expect(lines(read(AUDITOR))).toEqual([
      'Sales 82000',
      'Sales 54000',
      'Sales 56500',
      'Personnel 68000',
      'IT 71000',
    ]);
    expect(change(AUDITOR, 0, { department: 'IT' }).permitted).toBe(false);
  });

  test.each(['none', 'None'])('an outsider who presents “%s” gets nothing', (kind) =>
    expect(read(AUDITOR, { credentials: { kind } }).permitted).toBe(false),
  );

  const lent = { id: 'lent', from: 'hana', to: 'tom', role: 'personnel', passOn: true };
  test.each([
    ['Hana is not an active user', update('user', 'hana', { status: 'disabled' })],
    ['Hana does not hold “grant”', update('user', 'hana', { positions: ['sales-agent'] })],
    ['Hana has no such view', remove([{ kind: 'filter', id: 'whole-record' }])],
    ['it ended on 2026-07-06 10:00', update('grant', 'pay-audit', { end: '2026-07-06T10:00Z' })],
    ['it starts on 2027-01-01', update('grant', 'pay-audit', { start: '2027-01-01' })],
    [
      'Hana may not grant to',
      update('filter', 'anonymous-grants', { among: { users: ['tom'], outsiders: [] } }),
    ],
    [
      'Tom does not hold “grant”',
      sequence([add('delegation', lent), update('grant', 'pay-audit', { from: 'tom' })]),
    ],
  ])('it is dead when %s', (reason, edit) => {
    expect(read(AUDITOR, {}, edit(records))).toMatchObject({
      permitted: false,
      denials: [expect.stringContaining(reason)],
    });
  });

  test('the right to grant shows nothing by itself', () => {
    expect(viewOf(profile('hana'), staff, 'grant')).toMatchObject({ permitted: true, columns: [], rows: [] });
  });

  test("a refusal does not tell the giver's attributes", () => {
    const model = update('filter', 'whole-record', { condition: 'actor.name == "Head"' })(records);
    expect(read('hana', {}, model).denials[0]).toContain('actor.name is “Hana”');
    expect(read(AUDITOR, {}, model).denials).toEqual([
      'A view is withheld: the giver does not meet its condition.',
    ]);
  });

  test('it cannot be passed on', () => {
    const [first] = records.grants;
    const model = sequence([
      add('grant', {
        ...first,
        id: 'to-tom',
        to: { users: ['tom'], outsiders: [] },
        permissions: ['read', 'grant'],
      }),
      update('grant', first.id, { from: 'tom', roles: [] }),
    ])(records);
    expect([read('tom', {}, model).subjects, read(AUDITOR, {}, model).subjects]).toEqual([
      ['employee', 'grant:to-tom'],
      [],
    ]);
  });
});

describe('handlers round an unrestricted resource', () => {
  function platform(model = records) {
    const store = { rows: structuredClone(staff.rows), reads: 0 };
    const resource = protect(
      {
        id: 'staff',
        read: async () => (store.reads++, { columns: staff.columns, rows: [...store.rows] }),
        write: async (row, cells) => void (store.rows[row] = await cells),
      },
      {
        identify: (token) =>
          new Map([
            ['m', 'maya'],
            ['h', 'hana'],
          ]).get(token),
        accessControl: modelAccessControl(model),
      },
    );
    const write = (token, changes) => resource.act({ token, at }, { permission: 'write', row: 1, changes });
    return { store, resource, write };
  }

  test('only a permitted change reaches it', async () => {
    const { store, resource, write } = platform();
    expect(await write('m', { salary: 1 })).toMatchObject({ permitted: false, validator: 'pay-band' });
    expect(store.rows).toEqual(staff.rows);
    expect(await write('m', { salary: 60_000 })).toEqual({ permitted: true, subject: 'manager' });
    expect(store.rows[1]).toEqual(staff.rows[1].with(3, 60_000));
    expect(lines(await resource.view({ token: 'm', at }))[1]).toBe('Omar Sales 555-0156 60000 ••••0467');
  });

  test('it is not even read for someone unknown', async () => {
    const { store, resource } = platform();
    expect([(await resource.view({ token: 'x', at })).permitted, store.reads]).toEqual([false, 0]);
  });

  test('an action is judged on what the one before it left', async () => {
    const { write } = platform();
    const results = await Promise.all([write('h', { department: 'IT' }), write('m', { salary: 60_000 })]);
    expect(results.map(({ permitted }) => permitted)).toEqual([true, false]);
  });
});

test('the call sequence stops at whoever refuses', () => {
  const messages = (principal, permission) =>
    callSequence(records, { principal, at }, staff, permission)
      .steps.map(({ message, failed }) => message + (failed ? '!' : ''))
      .join(' ');
  expect(messages('maya', 'read')).toBe(
    'request identify identity ask profile handle handle handle combine deliver',
  );
  expect(messages('omar', 'write')).toBe('request identify identity ask profile deliver!');
  expect(messages('victor', 'read')).toBe('request identify identity! deliver!');
});
