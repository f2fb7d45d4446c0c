import fc from 'fast-check';
import { expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { finish } from '../analysis/search';
import { openLogFile, readEventLog } from './event-log/read';
import { importFiles } from './import';
import { access, filesOf, read } from './testing/files';
import { parseJson } from './text/json';

const CASBIN = `[request_definition]
r = sub, obj, act
[policy_definition]
p = sub, obj, act
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = r.sub == p.sub && r.obj == p.obj && r.act == p.act`;
const TICKS = 'user,payer,filer\nada,x,\nbob,x,x\n';

test.each([
  ['a tick matrix', TICKS],
  ['pairs', 'role,operation\npayer,pay'],
  ['a model', '{"format": "fourfold", "version": 1, "users": [{"id": "ada"}]}'],
  ['LDIF', 'dn: uid=ada,dc=x\nobjectClass: person\nuid: ada'],
])('%s reads the same in a Markdown fence', (_, text) => {
  expect(read(`\n\`\`\`text\n${text}\n\`\`\`\n`).model).toEqual(read(text).model);
});

test('a fence leaves the lines their numbers', () => {
  expect(() => read('```\nuser,role\nada,r,stray\n```')).toThrow('line 3');
});

test.each([
  '| user | payer | filer |\n|---|:---:|---|\n| ada | x | |\n| bob | x | x |',
  `${TICKS}Total,2,1`,
  `${TICKS}Total: 2 users`,
  'user,payer,filer\nada,Ｘ,\nbob,Yes.,x',
])('%j is the plain matrix', (text) => {
  expect(read(text).model).toEqual(read(TICKS).model);
});

test('someone called Total is a user', () => {
  expect(read('user,role\nTotal,payer').model.users).toMatchObject([{ id: 'Total', roles: ['payer'] }]);
});

test.each(['Access policy\n\n', 'Policy,,,\nExported 1 June, by IT\n', 'ptype,v0,v1,v2\n'])(
  'a Casbin policy is read under %j',
  (title) => {
    const { model, warnings } = read(CASBIN, `${title}p, ada, ledger, read\nP, bob, ledger, write`);
    expect(access(model)).toEqual(['ada ledger:read', 'bob ledger:write']);
    expect(warnings.join()).toMatch(/f1, line 1: \d lines? above the rules left out/);
  },
);

test.each(['position,role\np1,r', 'Staff\nposition,role,operation\np1,r,o', 'position,a,b\np1,x,x'])(
  '%j is a table, though a row starts as a Casbin rule does',
  (text) => expect(read(text).model.positions).toMatchObject([{ id: 'p1' }]),
);

test.each([',pay,file\npayer,x,\nfiler,,x', ',payer,filer\npay,x,\nfile,,x'])(
  'the other tables say what the sides of %j are',
  (matrix) => {
    const { model } = read('user,role\nada,payer\nbob,filer', matrix, 'role,operation\nboss,pay\nboss,file');
    expect(access(model)).toEqual(['ada pay', 'bob file']);
  },
);

test('a column may mix commas and semicolons', () => {
  const { model } = importFiles(filesOf('user\troles\nada\ta, b; c'), {
    mappingFor: () => ({ separator: ',;' }),
  });
  expect(model.users[0].roles).toEqual(['a', 'b', 'c']);
});

test('a staffing problem is named after its file', () => {
  const bytes = Buffer.from('#Steps: 1\n#Users: 1\n#Constraints: 0');
  expect(importFiles([{ name: 'in/night-shift.txt', bytes }]).model.name).toBe('night-shift');
});

test('an event log is read from the sheet of a workbook that has its header', async () => {
  const time = (text) => ({ value: new Date(text), format: 'yyyy-mm-dd hh:mm' });
  const bytes = await writeXlsxFile([
    { sheet: 'Cover', data: [['Made', 'by', 'Finance']] },
    {
      sheet: 'Log',
      data: [
        ['Payments in June'],
        ['Case', 'Activity', 'User', 'Time'],
        [7, 'enter', 'ada', time('2026-06-01T10:00Z')],
        [7, 'pay', 'bob', time('2026-06-02T11:20Z')],
      ],
    },
  ]).toBuffer();
  const warnings = [];
  const log = finish(readEventLog(await openLogFile({ name: 'f', bytes }, warnings)));
  expect([log.cases.list, log.users.list, log.timeOf]).toEqual([
    ['7'],
    ['ada', 'bob'],
    [Date.parse('2026-06-01T10:00Z'), Date.parse('2026-06-02T11:20Z')],
  ]);
  expect(warnings).toEqual(['f, sheet “Cover”: left out, since a log is read from one sheet.']);
});

test('JSON is read as JSON.parse reads it, and a repeated key is refused whatever its value holds', () => {
  fc.assert(
    fc.property(fc.json(), (text) => {
      expect(parseJson({ name: 'f', text })).toEqual(JSON.parse(text));
      expect(() => parseJson({ name: 'f', text: `{"a:\\"": ${text}, "a:\\"": ${text}}` })).toThrow('twice');
    }),
  );
});
