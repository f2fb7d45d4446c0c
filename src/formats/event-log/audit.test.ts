import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { auditLog } from '../../analysis/audit/audit';
import { wantedAttributes } from '../../analysis/audit/matching';
import { eventRow, violationRow } from '../../analysis/audit/summary';
import { finish } from '../../analysis/search';
import { example } from '../../examples/examples';
import { one } from '../../model/testing/arbitrary';
import { readEventLog } from './read';

const read = (text, options) => finish(readEventLog({ name: 'f', text }, options));
const rows = (log) =>
  [...log.caseOf.keys()].map((event) => Object.values(eventRow(log, event)).slice(0, 4).join());

describe('reading a log', () => {
  const wanted = ['1,pay,Ann,2026-02-01T13:05:00Z', '1,ship,Bob,2026-02-13T00:00:00Z'];
  const event = (activity, user, time) =>
    `<event><string key="concept:name" value="${activity}"><string key="org:resource" value="meta"/></string><string key="org:resource" value="${user}"/><date key="time:timestamp" value="${time}"/></event>`;

  test.each([
    'case:concept:name,concept:name,org:resource,time:timestamp\n1,pay,Ann,2026-02-01 14:05:00+01:00\n1,ship,Bob,2026-02-13',
    'Export\n\nUser;Case ID;Activities;Date\nAnn;1;pay;01.02.2026 13:05\nBob;1;ship;13.02.2026',
    'case,task,actor,time\n1,pay,Ann,01/02/2026 13:05\n1,ship,Bob,13/02/2026',
    'case,task,actor,time\n1,pay,Ann,2/1/2026 1:05 PM\n1,ship,Bob,2/13/2026 12:00 AM',
    'case,task,actor,time\n1,pay,Ann,2026/02/01 13:05:00.000\n1,ship,Bob,"Feb 13, 2026"',
    'case,task,actor,time\n1,pay,Ann,1769951100\n1,ship,Bob,13-Feb-2026',
    `<log><global scope="event"><string key="org:resource" value="x"/></global><trace>${event('pay', 'Ann', '2026-02-01T13:05:00Z')}${event('ship', 'Bob', '2026-02-13T00:00:00Z')}<string key="concept:name" value="1"/></trace></log>`,
  ])('form %# gives the same events', (text) => {
    expect(rows(read(text))).toEqual(wanted);
  });

  test('what cannot be guessed is asked for, and can be given', () => {
    const text = 'Vorgang,Schritt,Wer,time\n1,pay,Ann,01/02/2026 13:05';
    expect(() => read(text)).toThrow(
      'f, line 1: no column is known to hold the case. Choose the case column from “Vorgang”',
    );
    const mapping = { case: 'Vorgang', activity: 'Schritt', user: 'Wer' };
    expect(() => read(text, { mapping })).toThrow(
      'f, line 2: “01/02/2026 13:05” may have the day or the month first',
    );
    expect(rows(read(text, { mapping, dateOrder: 'dmy' }))).toEqual([wanted[0]]);
  });

  test.each([
    ['case,task,user,time\n1,a,b,soon', 'f, line 2: “soon” is not a time'],
    [
      'case,task,user,time\n1,a,b,13/01/2026\n1,a,b,01/13/2026',
      'f, line 3: “01/13/2026” has day and month in another order',
    ],
    ['case,task,user\n,a,b', 'f, line 2: the event has no case'],
    ['<log>\n<trace><event/></trace></log>', 'f, line 2: the event has no concept:name'],
    ['<pnml/>', 'not XES'],
  ])('fault %# is refused with its line', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test('a quoted line break is read whole wherever the file is cut into slices', () => {
    const log = read(`case,task,user\n${'1,"a\n\n\n\nb",c\n'.repeat(60_000)}`);
    expect([log.size, log.activities.list, log.lineOf.at(-1)]).toEqual([60_000, ['a\n\n\n\nb'], 299_997]);
  });
});

test('a separation is broken in just the cases where one person did both activities', () => {
  const events = fc.array(
    fc.tuple(one(['1', '2', '3']), one(['a', 'b', 'c']), one(['ann', 'Ann', '__proto__'])),
    { maxLength: 20 },
  );
  fc.assert(
    fc.property(events, (some) => {
      const all = [['0', 'a', 'x'], ['0', 'b', 'y'], ...some];
      const log = read(['case,activity,user', ...all].join('\n'));
      const { violations } = finish(auditLog(log, { pair: { kind: 'separation', activities: ['a', 'b'] } }));
      const plain = all.filter(
        ([id, activity, user]) =>
          activity === 'a' && all.some((other) => String(other) === String([id, 'b', user])),
      );
      expect(new Set(violations.map((each) => violationRow(log, each).case))).toEqual(
        new Set(plain.map(([id]) => id)),
      );
    }),
    { numRuns: 300 },
  );
});

test("a log is replayed against a model's rights, duties and regulations", () => {
  const model = example('purchase');
  const text = `case,activity,user,time,case:Amount,lifecycle
    fine,Approve,Deputy,2026-07-03,"50,000",
    fine,create order,clerk,2026-07-02,,
    fine,pay,clerk,2026-07-04,,assign
    own,create,head,2026-07-02,1,
    own,approve,head,2026-07-03,1,
    lent,create,head,2026-07-02,1,
    lent,approve,deputy,2026-07-03,1,
    large,approve,deputy,2026-07-03,80000,
    late,approve,deputy,2026-08-01,1,
    ghost,create,eve,2026-07-02,1,
    ghost,approve,eve,2026-07-02,1,
    ghost,archive,eve,2026-07-02,1,`;
  const log = read(text, { attributes: wantedAttributes(model) });
  const audit = (depth) => finish(auditLog(log, { against: { model, depth, at: 0 } }));
  expect(audit(4).violations.map((each) => `${violationRow(log, each).case} ${each.rule}`)).toEqual([
    'own Separation: Four eyes',
    'lent Separation: Four eyes',
    'large Regulation: Limit on delegated approvals',
    'late Roles: “Approve order”',
    'ghost System access: “Create order”',
    'ghost Separation: Four eyes',
    'ghost System access: “Approve order”',
  ]);
  expect(audit(4).warnings[0]).toContain('“archive”');
  expect(audit(1).violatingCases).toBe(1);
  expect(() => finish(auditLog(log, { against: { model: example('positions'), depth: 4, at: 0 } }))).toThrow(
    'no activity of the log',
  );
});
