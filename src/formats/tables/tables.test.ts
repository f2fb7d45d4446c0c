import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { importFiles, unpacked } from '../import';
import { access, filesOf, read } from '../testing/files';

const rolesIn = ({ model }) => model.users.map(({ id, roles }) => [id, ...roles].join(' '));
const said = ({ warnings }) => warnings.join('\n');

describe('a wide table', () => {
  test('gives users with all that describes them', () => {
    const { model } = read(
      'Employee Name,Login,Status,Dept,Job Title,Groups,Roles\nAda L,ada,Active,Tax,"Head, Tax",a;b,"pay, file"\nBo,bo,Terminated,,,,',
    );
    expect(model.users).toEqual([
      {
        id: 'ada',
        name: 'Ada L',
        status: 'active',
        attributes: { department: 'Tax' },
        positions: ['Head, Tax'],
        groups: ['a', 'b'],
        roles: ['file', 'pay'],
      },
      { id: 'bo', name: 'Bo', status: 'disabled', attributes: {}, positions: [], groups: [], roles: [] },
    ]);
  });

  test('a status that is unknown, empty or contradicted disables', () => {
    const { model } = read('user,status\na,pending\nb,\nc,active\nc,no\nd,yes\nd,');
    expect(model.users.map(({ status }) => status)).toEqual(['disabled', 'disabled', 'disabled', 'active']);
  });

  test('someone else with the same id adds no rights', () => {
    const result = read('id,name,role\n1,Ada,a\n1,ADA,b\n1,Bo,admin');
    expect(rolesIn(result)).toEqual(['1 a b']);
    expect(said(result)).toContain('line 4: left out 1 row whose id');
  });

  test('an operation beside a user and a role goes to that user alone', () => {
    expect(access(read('user,role,permission\na,r,pay\nb,r,').model)).toEqual(['a pay']);
  });

  test('a row that denies, or does not clearly allow, grants nothing', () => {
    const { model } = read(
      'user,resource,action,effect\na,bill,pay,allow\nb,bill,pay,deny\nc,bill,pay,maybe',
      'user,role\nb,r',
      'role,operation,enabled\nr,bill:pay,yes\nr,x,no',
    );
    expect(access(model)).toEqual(['a bill:pay']);
  });

  test('secrets reach neither the model, a message nor the preview', () => {
    let tables;
    const options = {
      onTables: (found) => (tables = found),
      mappingFor: () => ({ columns: ['user', 'attribute', 'role'] }),
    };
    const result = importFiles(filesOf('user,Password,role\na,hunter2,r'), options);
    expect(JSON.stringify([result, tables])).not.toContain('hunter2');
    for (const text of ['user,role,password\na,r,x,hunter2', 'a,hunter2\nb,c'])
      expect(() => read(text)).toThrow(/^(?!.*hunter2)/);
  });

  test('the mapping can be given, also with no header', () => {
    const mapped = (text, mapping) => importFiles(filesOf(text), { mappingFor: () => mapping });
    expect(
      rolesIn(
        mapped('a;x;r s\nb;y;r', { headerLine: 0, columns: ['user', 'ignore', 'role'], separator: ' ' }),
      ),
    ).toEqual(['a r s', 'b r']);
    const [user] = mapped('wer,__proto__\n__proto__,x', { columns: ['user', 'attribute'] }).model.users;
    expect(JSON.stringify([user.id, user.attributes])).toBe('["__proto__",{"__proto__":"x"}]');
  });
});

describe('a tick matrix', () => {
  test.each([
    'user,pay,file\nada,x,X\nbo,,✓',
    'pay,user,file\nx,ada,x\n,bo,x',
    ',pay,file\nada,1,1\nbo,0,1',
    ',Money,\nUser,pay,file\nada,x,x\nbo,-,x',
    'Role \\ User\tada\tbo\npay\tyes\tno\nfile\tTRUE\tTRUE',
  ])('form %# gives the same model as the pairs', (text) => {
    expect(read(text).model).toEqual(read('user,role\nada,pay\nada,file\nbo,file').model);
  });

  test('an unknown mark is reported and grants nothing', () => {
    const result = read('user,pay,Manager\na,x,x\nb,?,✗\nc,x,x');
    expect(rolesIn(result)).toEqual(['a Manager pay', 'b', 'c Manager pay']);
    expect(said(result)).toContain(
      'line 3: granted nothing for 2 cells with a mark that is not known: “?” and “✗”',
    );
  });

  test('facts about staff are not taken for roles', () => {
    expect(read('user,status,on leave,remote\na,active,yes,no').model.roles).toEqual([]);
  });

  test('an operation may be about passwords', () => {
    expect(read('role,Reset password,Read\ndesk,x,').model.roles[0].operations).toEqual(['Reset password']);
  });
});

describe('a workbook', () => {
  const book = (sheets) =>
    writeXlsxFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();
  const open = async (bytes) => importFiles([await unpacked({ name: 'f', bytes })]);
  const pairs = [
    ['user', 'role'],
    [7, 'r'],
  ];

  test.each(['7.0', '0.7E1'])('the number %s is the id 7', async (saved) => {
    const parts = unzipSync(await book({ Pairs: pairs }));
    const [path, xml] = ['xl/worksheets/sheet1.xml', (bytes) => new TextDecoder().decode(bytes)];
    expect(xml(parts[path])).toContain('<v>7</v>');
    parts[path] = strToU8(xml(parts[path]).replace('<v>7</v>', `<v>${saved}</v>`));
    expect(rolesIn(await open(zipSync(parts)))).toEqual(['7 r']);
  });

  test('every sheet is read, and one that is no table is listed', async () => {
    const result = await open(
      await book({
        Cover: [['Access review']],
        People: pairs,
        Rights: [
          ['role', 'pay', 'file'],
          ['r', true, false],
        ],
      }),
    );
    expect(access(result.model)).toEqual(['7 pay']);
    expect(said(result)).toContain('f, sheet “Cover”: left out');
  });

  test('a fault names its sheet and row', async () => {
    await expect(open(await book({ S: [['role', 'inherits'], [null], ['a', 'a']] }))).rejects.toThrow(
      'f, sheet “S”, line 3: the roles inherit in a cycle',
    );
  });

  test('one that would fill the memory, or is damaged, is refused', async () => {
    const bytes = await book({ S: pairs });
    const withSheet = (rows) =>
      zipSync({
        ...unzipSync(bytes),
        'xl/worksheets/sheet1.xml': strToU8(`<worksheet><sheetData>${rows}</sheetData></worksheet>`),
      });
    await expect(open(withSheet('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'))).rejects.toThrow(
      'span more than',
    );
    await expect(open(withSheet('<row r="4000000000"></row>'))).rejects.toThrow('outside any sheet');
    const swollen = Buffer.from(zipSync({ 'xl/workbook.xml': Buffer.alloc(300_000) }, { level: 0 }));
    swollen.writeUInt32LE(250 * 2 ** 20, swollen.lastIndexOf('PK\x01\x02') + 24);
    await expect(open(swollen)).rejects.toThrow('larger than the limit');
    await expect(open(bytes.subarray(0, 300))).rejects.toThrow('f: the workbook is damaged');
    await expect(open(zipSync({ a: strToU8('b') }))).rejects.toThrow('not an XLSX workbook');
  });
});
