import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { example } from '../examples/examples';
import { structuralProblems } from '../model/problems';
import { models } from '../model/testing/arbitrary';
import { csvLine } from './csv/table';
import { importFiles } from './import';
import { fileSchema } from './model-file/json-schema';
import { writeModelFile } from './model-file/write';

const read = (...contents) =>
  importFiles(contents.map((content, index) => ({ name: `f${index || ''}`, bytes: Buffer.from(content) })));
const file = (body) => JSON.stringify({ format: 'fourfold', version: 1, ...body }, null, 1);

describe('CSV pairs', () => {
  const clean = 'user,role\nZoë,"Pay, then file"\n007,€-desk\n';

  test('all six kinds of pair merge into one model, with their ids', () => {
    const { model, warnings } = read(
      'user,position\nu,p',
      'position,role\nq,r',
      'user,role\nu,s',
      'role,operation\ns,o',
      'position,inherits\np,q',
      'role,inherits\nr,s',
    );
    expect(warnings).toEqual([]);
    expect(model).toMatchObject({
      users: [{ id: 'u', positions: ['p'], roles: ['s'] }],
      positions: [
        { id: 'p', inherits: ['q'] },
        { id: 'q', roles: ['r'] },
      ],
      roles: [
        { id: 'r', inherits: ['s'] },
        { id: 's', operations: ['o'] },
      ],
      operations: [{ id: 'o' }],
    });
  });

  test.each([
    ['a byte-order mark', `\ufeff${clean}`],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(clean, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(clean.replace('€', '\x80'), 'latin1')],
    ['decomposed accents', clean.normalize('NFD')],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['semicolons', 'sep=;\nuser;role\nZoë;Pay, then file\n007;€-desk'],
    ['tabs', 'user\trole\nZoë\tPay, then file\n007\t€-desk'],
    ['a title, and empty rows', `Access review, July\n,\n\n${clean}\n,\n`],
    ['other headers, swapped', 'Role Name,Employees\n"Pay, then file",Zoë\n€-desk,007'],
    ['stray spaces', ' user , role \n Zoë , "Pay, then file" \n007 ,\u00a0€-desk'],
    [
      'repeated rows and an unused column',
      'user,role,note\n007,€-desk,\nZoë,"Pay, then file",x\n007,€-desk,y',
    ],
  ])('a file with %s gives the same model as the clean one', (_, content) => {
    expect(read(content).model).toEqual(read(clean).model);
    expect(read(content).model.users.map(({ id, roles }) => [id, ...roles])).toEqual([
      ['007', '€-desk'],
      ['Zoë', 'Pay, then file'],
    ]);
  });

  test.each([
    ['user,role\n"a\nb",c\n\nd,e,f', 'f, line 5: “f” stands under no header'],
    ['user,role\na,b\nc', 'f, line 3: the row has 1 cell'],
    ['user,role\na,b\n"c,d\ne,f', 'f, line 3: a quote is opened and never closed'],
    ['\nfoo,bar\na,b', 'f, line 2: this is not a known kind of file, and has no known table header'],
    ['position,operation\na,b', 'f, line 1: the columns “position” and “operation” are not a pair'],
    ['role,inherits\na,b\nb,c\nc,a', 'f, line 4: the roles inherit in a cycle: a → b → c → a'],
    [Buffer.from('user,role\n\xd1\xee\xf1\xf3,r', 'latin1'), 'f, line 2: this text is in a code page'],
    [
      Buffer.concat([Buffer.from('user,role\nZoë,é\n'), Buffer.from([0xff])]),
      'f, line 3: the file is UTF-8, but',
    ],
    [' \n', 'f: the file is empty'],
    ['PK\x03\x04', 'f: this is a workbook'],
  ])('fault %# is refused with its line and cause', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  test('what is not carried over is listed', () => {
    expect(read('Title\nuser,role,email\nann,,x\nAnn,r,y').warnings).toEqual([
      'f, line 1: 1 line above the header left out.',
      'f, line 2: left out the column “email”.',
      'f, line 3: 1 row with an empty cell gave a name but no link.',
      'Some users differ only in case, and are kept apart: “ann” / “Ann”.',
    ]);
  });

  test('a direct grant becomes an access-list entry', () => {
    expect(read('user,permission\nu,o').model.accessList).toMatchObject([
      { subject: { id: 'u' }, operation: 'o', effect: 'permit' },
    ]);
  });

  test('a written cell never runs as a formula', () => {
    expect(csvLine(['=1+1', '@x\ny', 'a,b', 'c'])).toBe(`"'=1+1","'@x\ny","a,b",c`);
  });
});

describe('model files', () => {
  test('what is written reads back the same, and writes the same again', () => {
    fc.assert(
      fc.property(models, (model) => {
        const text = writeModelFile(model);
        expect(read(text).model).toEqual(model);
        expect(writeModelFile(read(text).model)).toBe(text);
      }),
    );
  });

  test('`__proto__` is an ordinary attribute name', () => {
    const text = file({ users: [{ id: 'u', attributes: JSON.parse('{"__proto__": "x"}') }] });
    expect(writeModelFile(read(text).model)).toContain('"attributes": { "__proto__": "x" }');
  });

  test('one with broken references opens, with its problems', () => {
    const { model } = read(file({ users: [{ id: 'u', roles: ['gone'] }] }));
    expect(structuralProblems(model)).toMatchObject([
      { message: 'User “u” names the role “gone”, which does not exist.' },
    ]);
  });

  test.each([
    [file({ version: 99 }), 'f, line 3: this model is in format version 99'],
    [file({ users: [{ id: 'a' }, { id: 'a' }] }), 'f, line 9: users[1].id: the id “a” is used twice'],
    [file({ users: [{ id: 'a', role: [] }] }), 'f, line 7: users[0].role: a model has no such field'],
    [file({ users: [{}] }), 'f, line 5: users[0].id: this is missing'],
    [file({ asOf: 'July' }), 'f, line 4: asOf: expected a time such as'],
    [file({ regulations: [{ id: 'r', condition: 'x'.repeat(20_001) }] }), 'limited to 20,000 characters'],
    [
      JSON.stringify({ format: 'fourfold', version: 1, roles: Array(100_001).fill(0) }),
      'more roles than the limit of 100,000',
    ],
    ['{\n"users": [],\n"users": []}', 'f, line 3: the key “users” appears twice'],
    ['{\n"a": 1\n"b": 2}', 'f, line 3: not valid JSON: a comma is missing'],
    ['{"a": [', 'the file ends too early'],
    ['['.repeat(100_000), 'nested deeper than the limit of 256'],
    ['{"name": "x"}', 'not a Fourfold model'],
  ])('fault %# is refused with its place', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  test('merging keeps both of two different rules, and repeats nothing', () => {
    const purchase = writeModelFile(example('purchase'));
    expect(read(purchase, purchase).model).toEqual(example('purchase'));
    const { model, warnings } = read(
      purchase,
      purchase.replace('amount <= 50000', 'amount <= 1'),
      'user,role\nclerk,payer',
    );
    expect(model.regulations.map(({ condition }) => condition)).toEqual(['amount <= 50000', 'amount <= 1']);
    expect(model.users[1]).toMatchObject({
      name: 'Clerk',
      roles: ['payer'],
      positions: ['purchasing-clerk'],
    });
    expect(warnings).toHaveLength(1);
    expect(() => read(purchase, 'position,inherits\npurchasing-clerk,head-of-purchasing')).toThrow(
      'once merged, the positions inherit in a cycle',
    );
  });

  test('a list that uses the names in a drawn model merges with them', () => {
    const { model, warnings } = read(
      writeModelFile(example('purchase')),
      'user,role\nClerk,Payer\nHEAD,Payer',
    );
    expect(model.users.map(({ id, roles }) => [id, ...roles].join())).toEqual([
      'head',
      'clerk,payer',
      'deputy',
      'treasurer',
      'HEAD,payer',
    ]);
    expect(warnings).toContain('Added as new users, though others have much the same name: “HEAD”.');
  });

  test('the published schema is the current one (npm run schema)', () => {
    expect(JSON.parse(readFileSync('public/model.schema.json', 'utf8'))).toEqual(fileSchema());
  });
});

describe('PNML', () => {
  const pnml = (body) =>
    `<?xml version="1.0"?>\n<pnml><net id="n"><page id="g">\n${body}\n</page></net></pnml>`;

  test('pages, reference nodes, weights and special arcs are read, and the rest is listed', () => {
    const { model, warnings } = read(
      pnml(`<place id="007"><name><text> A &amp; B </text></name><initialMarking><text>3</text></initialMarking></place>
        <page id="h"><referencePlace id="r" ref="007"/><transition id="t"><rate><value>2</value></rate></transition></page>
        <arc id="a" source="r" target="t"><inscription><text>2</text></inscription></arc>
        <arc id="b" source="007" target="t"><type value="inhibitor"/></arc><arc id="c" source="t" target="r"/>`),
    );
    expect(model.workflows).toMatchObject([
      {
        id: 'n',
        places: [{ id: '007', name: 'A & B', tokens: 3 }],
        transitions: [{ id: 't' }],
        arcs: [
          { place: '007', kind: 'input', weight: 2 },
          { kind: 'inhibitor', weight: 1 },
          { kind: 'output' },
        ],
      },
    ]);
    expect(warnings).toEqual(['f, line 4: left out <rate> (1 time).']);
  });

  test.each([
    [pnml('<place id="p"/>\n<arc id="a" source="p" target="x"/>'), 'f, line 4: this <arc> names “x”'],
    [pnml('<place id="p"/><place id="q"/><arc id="a" source="p" target="q"/>'), 'joins two places'],
    [pnml('<place id="p"/>\n<transition id="p"/>'), 'f, line 4: the id “p” is already used on line 3'],
    [
      pnml('<place id="p"><initialMarking><text>-1</text></initialMarking></place>'),
      'must be a whole number, not “-1”',
    ],
    [pnml('<place id="p"><hlinitialMarking/></place>'), 'coloured net'],
    [pnml('<referencePlace id="a" ref="b"/><referencePlace id="b" ref="a"/>'), 'in a cycle: a → b → a'],
    [pnml('<place id="p">'), 'f, line 4: not well-formed XML'],
    ['<!DOCTYPE pnml [<!ENTITY e SYSTEM "file:///etc/passwd">]><pnml>&e;</pnml>', 'never expanded'],
    ['<a>'.repeat(300), 'nested deeper than the limit of 256'],
    ['<html/>', 'not PNML or BPMN'],
  ])('fault %# is refused with its cause', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});
