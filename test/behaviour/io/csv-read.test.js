import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';

import { readCsv, readCsvSync } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { readCsvTask, runSync } from '#internals';

import { fromRoot, readJson } from '../../../scripts/support/project.js';
import { coded } from '../../support/errors.js';

const read = (text, options) => readCsvSync(Buffer.from(text), options);
const dataset = (name) => fromRoot(`node_modules/vega-datasets/data/${name}`);

/** Each column as 'name dtype: value|value', with -- for a masked value. */
const summary = (table) =>
  table.dtype.names.map((name) => {
    const column = table.field(name);
    const values = column.tolist().map((value) => value ?? '--');
    return `${name} ${column.dtype.str.slice(1)}: ${values.join('|')}`;
  });

describe('real files', () => {
  test.each(Object.entries(readJson('test/fixtures/csv_datasets.json')))(
    '%s reads as in Python',
    async (file, expected) => {
      const table = await readCsv(dataset(file));
      const columns = table.dtype.names.map((name) => {
        const column = table.field(name);
        const mask = Uint8Array.from(column.tolist(), (value) => value === null);
        const hash = createHash('sha256').update(mask);
        const digest = hash.update(column.compressed().tobytes()).digest('hex');
        return [name, `${column.dtype.str} ${digest.slice(0, 16)}`];
      });
      expect(columns).toEqual(Object.entries(expected));
    },
  );

  test('takes a URL, and names the file in errors', () => {
    const file = dataset('lookup_people.csv');
    expect(readCsvSync(pathToFileURL(file)).size).toBe(9);
    expect(() => readCsvSync(file, { columnTypes: { name: 'f8' } })).toThrow(
      coded(RangeError, 'FILE', /lookup_people\.csv': line 2, column 'name': 'Alan'/),
    );
  });

  test('reports progress up to the size of the file', () => {
    const reports = [];
    runSync(readCsvTask(dataset('airports.csv'), {}, (at, size) => reports.push(at / size)));
    expect(reports.length).toBeGreaterThan(3);
    expect(reports.at(-1)).toBe(1);
  });
});

describe('the same table, saved in another way', () => {
  const CLEAN = 'id,who,cost\n1,"Zoë, €",1234.5\n2,Al,\n3,Bo,-2\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\uFEFF${CLEAN}`,
      'UTF-16': utf16(`\uFEFF${CLEAN}`),
      'UTF-16, big-endian': utf16(`\uFEFF${CLEAN}`).swap16(),
      'UTF-16 without a mark': utf16(CLEAN),
      'Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'mixed line ends': CLEAN.replace('\n', '\r\n').trimEnd(),
      semicolons: 'id;who;cost\n1;Zoë, €;1.234,5\n2;Al;NA\n3;Bo;-2\n',
      tabs: 'id\twho\tcost\n1\tZoë, €\t1\u00A0234,5\n2\tAl\t\n3\tBo\t−2\n',
      'aligned spaces': ' id  who      cost\n  1  "Zoë, €" 1234.5\n  2  Al  n/a\n  3  Bo  -2\n',
      'wide gaps': 'id  who     cost\n1   Zoë, €  1234.5\n2   Al      -\n3   Bo      -2\n',
      padding: 'id , who, cost\n1, "Zoë, €" , 1234.5\n 2, Al ,\n3, Bo, -2 \n',
      quotes: '"id","who","cost"\n"1","Zoë, €","1,234.5"\n"2","Al",""\n"3","Bo","(2.0)"\n',
      'a title': `Costs, by "head\n\n${CLEAN}`,
      'a padded title': `Costs,,\n,,\n${CLEAN}`,
      'names of groups': `People,Money,\n${CLEAN}`,
      details: `Source,us\nYear,2024\n\n${CLEAN}`,
      comments: `# a, "b\n#\n${CLEAN}# the end\n`,
      'names in a comment': `# costs\n# ${CLEAN}`,
      'a declared separator': `sep=,\n${CLEAN}`,
      'blank rows': `\n${CLEAN.replace('2,Al', '\n  \n,,\n2,Al')},,\n\n`,
      'a delimiter at each end': CLEAN.replaceAll('\n', ',\n'),
    }),
  )('%s', (_, file) => {
    expect(summary(read(file))).toEqual([
      'id i8: 1|2|3',
      'who U6: Zoë, €|Al|Bo',
      'cost f8: 1234.5|--|-2',
    ]);
  });
});

test.each([
  ['1,2\n3,4', {}, ['f0 i8: 1|3', 'f1 i8: 2|4']],
  ['1 2\n3 4', { names: ['a', 'b'] }, ['a i8: 1|3', 'b i8: 2|4']],
  ['a,a,,a_1\n1,2,3,4', {}, ['a i8: 1', 'a_2 i8: 2', 'f2 i8: 3', 'a_1 i8: 4']],
  ['__proto__,b\n1,2', {}, ['__proto__ i8: 1', 'b i8: 2']],
  ['c,2019,2020\nx,1,2', {}, ['c U1: x', '2019 i8: 1', '2020 i8: 2']],
  [',0,1\n0,5,6', {}, ['f0 i8: 0', '0 i8: 5', '1 i8: 6']],
  ['#,c\n1,#f00', {}, ['# i8: 1', 'c U4: #f00']],
  ['a,b', {}, ['a f8: ', 'b f8: ']],
  ['v\n1,5\n2,5', {}, ['v f8: 1.5|2.5']],
  ['v\n1\n""\n\n2', {}, ['v i8: 1|--|2']],
  ['v\n1\n\n2\n', { blankRows: 'mask' }, ['v i8: 1|--|2']],
  ['who\nDoe, Jo\nRoe, Al', {}, ['who U7: Doe, Jo|Roe, Al']],
  ['at\n12 Main\n14 High', {}, ['at U7: 12 Main|14 High']],
  ['a,b\n" x\r\n",5" disk', {}, ['a U4:  x\r\n', 'b U7: 5" disk']],
  ['a\tb\n"Al" X\t"', { quotes: false }, ['a U6: "Al" X', 'b U1: "']],
  ['a,b,c\n1,2\n3,4\n5,6\n7,8,9', {}, ['a i8: 1|3|5|7', 'b i8: 2|4|6|8', 'c i8: --|--|--|9']],
  ['v\n-9.0', { missing: -9 }, ['v f8: --']],
  ['v\nTRUE\nfalse', {}, ['v b1: true|false']],
  ['v\nNaN\n-inf\n1e3', {}, ['v f8: NaN|-Infinity|1000']],
  ['v\n00501\n12', {}, ['v U5: 00501|12']],
  ['v\n+4930901820', {}, ['v U11: +4930901820']],
  ['v\n192.168.100.200', {}, ['v U15: 192.168.100.200']],
  ['v\n10.100.200.123\n192.168.100.200', {}, ['v U15: 10.100.200.123|192.168.100.200']],
  ['v\n1.100.200.123\n12.100.200.900', {}, ['v i8: 1100200123|12100200900']],
  ['v\n1\n12E999', {}, ['v U6: 1|12E999']],
  [
    'v\n9007199254740993\n-9223372036854775808',
    {},
    ['v i8: 9007199254740993|-9223372036854775808'],
  ],
  ['v\n9223372036854775808\n1', {}, ['v U19: 9223372036854775808|1']],
  ['a,b\nNone,None\nx,2', {}, ['a U4: None|x', 'b i8: --|2']],
  ['a,b\nNA,-9.0\nx,NA\n?,1', { missing: [-9, '?'] }, ['a U2: NA|x|--', 'b i8: --|--|1']],
  ['a;b\n1,234;1,5', {}, ['a f8: 1.234', 'b f8: 1.5']],
  ['a,b\n"1,234",1.5', {}, ['a i8: 1234', 'b f8: 1.5']],
  ['a,b\n"1,2",1.5', {}, ['a U3: 1,2', 'b f8: 1.5']],
  ['a;b\n1.234;5', { decimal: ',' }, ['a i8: 1234', 'b i8: 5']],
  ['a,b\n03/04/2024,12/31/2024', {}, ['a M8[D]: 2024-03-04', 'b M8[D]: 2024-12-31']],
  ['v\n03/04/24', { dayFirst: true }, ['v M8[D]: 2024-04-03']],
  ['v\n03.04.2024\n29 Feb 2024', {}, ['v M8[D]: 2024-04-03|2024-02-29']],
  ['v\n1/13/2024 12:05 AM\n2024-01-02', {}, ['v M8[m]: 2024-01-13T00:05|2024-01-02T00:00']],
  ['v\n1969-12-31 23:00:00.25-00:30', {}, ['v M8[ms]: 1969-12-31T23:30:00.250']],
  ['v\n2023-02-28\n2023-02-29', {}, ['v U10: 2023-02-28|2023-02-29']],
  ['v\n9999-01-01T00:00:00.0000001', {}, ['v U27: 9999-01-01T00:00:00.0000001']],
  ['a,b\n1\n2,3', { ragged: 'pad' }, ['a i8: 1|2', 'b i8: --|3']],
  ['a,b\n1,2,3\n2,3', { ragged: 'skip', skipHeader: 0 }, ['a i8: 2', 'b i8: 3']],
  ['x\na,b\ns,m\n1,2\nend', { skipHeader: 1, skipUnits: 1, skipFooter: 1 }, ['a i8: 1', 'b i8: 2']],
  ['a,b\n%1,"2\n3,4', { comment: '%' }, ['a i8: 3', 'b i8: 4']],
  ['a,b,c\n1,2,3', { usecols: [-1, 'a'], columnTypes: { a: 'U' } }, ['c i8: 3', 'a U1: 1']],
  ['a,b\nyes,007', { dtype: { b: 'u1', a: 'bool' } }, ['b u1: 7', 'a b1: true']],
  [Buffer.from('760acff0e8e2e5f2', 'hex'), { encoding: 'windows-1251' }, ['v U6: Привет']],
])('reads %j with %j', (text, options, expected) => {
  expect(summary(read(text, options))).toEqual(expected);
});

/** The rows as 'value|value', with -- for a masked value. */
function rowsOf(text, options) {
  const table = read(text, options);
  const cellsOf = (row) => table.dtype.names?.map((name) => row[name]) ?? [row].flat();
  return table.tolist().map((row) => Array.from(cellsOf(row), (x) => x ?? '--').join('|'));
}

describe('a line above the table', () => {
  test.each([
    ['s1,,\ns2,ok,err\ns3,ok,1.5', { header: false }, ['s1|--|--', 's2|ok|err', 's3|ok|1.5']],
    ['a,,\nb,x,y\nc,p,q', { header: false, dtype: 'U1' }, ['a|--|--', 'b|x|y', 'c|p|q']],
    ['1\n2,3\n4,5', { header: false, delimiter: ',', ragged: 'pad' }, ['1|--', '2|3', '4|5']],
    [',0\nname,Al\nage,30\nh,170', { header: true }, ['name|Al', 'age|30', 'h|170']],
  ])('is kept in %j with %j', (text, options, rows) => expect(rowsOf(text, options)).toEqual(rows));

  test.each([
    ['Log\n1,2\n3,4', { header: false, delimiter: ',', ragged: 'pad' }, ['1|2', '3|4']],
    ['Log,,\n,,\nb,x,y\nc,p,q', { header: false }, ['b|x|y', 'c|p|q']],
    [',A,,B,\nid,x,y,x,y\n1,2,3,4,5', {}, ['1|2|3|4|5']],
    ['People,,\nwho,at,to\nAl,Oslo,a@b\nBo,Rome,c@d', {}, ['Al|Oslo|a@b', 'Bo|Rome|c@d']],
    ['People;;\nwho;at;to\nAl;"Oslo; NO";a@b', {}, ['Al|Oslo; NO|a@b']],
  ])('is a title in %j with %j', (text, options, rows) =>
    expect(rowsOf(text, options)).toEqual(rows),
  );

  test('is dropped if it is a count', () => {
    expect(read('2\n1 2\n3 4\n', { dtype: 'f8' }).tolist()).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  test('is refused if it may be a short row', () => {
    expect(() => read('1.5\n2,3\n4,5', { dtype: 'f8', delimiter: ',' })).toThrow(
      coded(RangeError, 'FILE', /line 1: expected 2 cells, got 1.*ragged.*skipHeader/),
    );
  });
});

test.each([
  [' (1e+00+2e+00j), (3e+00+4e+00j)\n (5e+00+6e+00j), (7e+00+8e+00j)\n', { dtype: 'c16' }, [2, 2]],
  ['# a,b\n(1+2j),(3+4j)\n(5+6j),(7+8j)\n', { dtype: 'c16', usecols: ['b'] }, [2]],
  ['2024-01\n2024-02\n2024-03\n', { dtype: 'M8[M]' }, [3]],
  ['yes,no\nno,yes\nyes,yes\n', { dtype: '?' }, [3, 2]],
  ['a,yes\nb,no\n', { columnTypes: { f1: '?' } }, [2]],
  ['z1\n1+2j\n', { dtype: 'c16' }, [1]],
  ['y\nyes\nno\n', { dtype: '?' }, [2]],
  ['yes,no\n1,0\n', { dtype: '?' }, [1, 2]],
  ['f0\n1a\n', { dtype: 'V1' }, [1]],
])('the dtype tells names from data in %j', (text, options, shape) => {
  expect(read(text, options).shape).toEqual(shape);
});

test.each([
  ['1.5 2.5\n3 4\n# end\n', {}, ['1.5|2.5', '3|4']],
  ['1.5 2.5\n3 4\n# end\n', { skipFooter: 1 }, ['1.5|2.5', '3|4']],
  ['1 2\n3 4\n# a b\n# c d\n', {}, ['1|2', '3|4']],
  ['a 1\nb 2\n# the end\n', {}, ['a|1', 'b|2']],
  ['a 1\nb 2\n# the end\n', { delimiter: ' ', skipFooter: 1 }, ['a|1', 'b|2']],
  ['# x\n1.5\n2.5\n# done\n', {}, ['1.5', '2.5']],
  ['1.5\n2.5\n# done\n', { skipFooter: 1 }, ['1.5', '2.5']],
  ['x\n1\n#N/A\n', {}, ['1', '--']],
  ['x\n1\n# a\n', { dtype: 'U' }, ['1', '# a']],
  ['Ranks\n\n#  who  v\n1  Al  2\n2  Bo  3\n', {}, ['1|Al|2', '2|Bo|3']],
])('tells comments from rows in %j with %j', (text, options, rows) => {
  expect(rowsOf(text, options)).toEqual(rows);
});

test.each([
  ['1.5\n-9999.0', -9999, 'longdouble'],
  ['1.5\n-9999.0', -9999, 'c16'],
  ['-9999+1j\n(-9999+0j)', -9999, 'c8'],
  ['1e-4000\n-0.0', 0, 'longdouble'],
  ['1.5\nnan', NaN, 'f8'],
  ['1.5\nnan', NaN, 'c16'],
])('masks the second of %j by the value %d in %s', (cells, missing, dtype) => {
  expect(read(`x\n${cells}`, { missing, dtype }).mask.tolist()).toEqual([false, true]);
});

describe('a column that changes after many chunks', () => {
  const ROWS = 30_000;
  test.each([
    ['7', '1.5', 'f8', 7, 1.5],
    ['7', '1,5', 'f8', 7, 1.5],
    ['1.50', 'x', 'U4', '1.50', 'x'],
    ['7', '007', 'U3', '7', '007'],
    ['7', '9007199254740993', 'i8', 7n, 9007199254740993n],
    ['7', '99999999999999999999', 'U20', '7', '99999999999999999999'],
    ['', 'x', 'U1', null, 'x'],
    ['-', 'x', 'U1', '-', 'x'],
    ['1,234', '0,5', 'f8', 1.234, 0.5],
    ['x', 'é'.repeat(1000), 'StringDType()', 'x', 'é'.repeat(1000)],
  ])('from %j', (early, late, dtype, first, last) => {
    const column = read(`i;v\r\n${`1;${early}\r\n`.repeat(ROWS)}2;${late}`).field('v');
    const values = column.tolist();
    expect(column.dtype.str.replace('<', '')).toBe(dtype);
    expect(values).toEqual([...Array(ROWS).fill(first), last]);
  });

  test('has its order of day and month decided by the last row', () => {
    const dates = read(`d\n${'03/04/2024\n'.repeat(ROWS)}12/31/2024`).field('d');
    expect(String(dates.get(0))).toBe('2024-03-04');
  });

  test('has its faults told by line', () => {
    const text = `a,b\r\n${'1,"x\r\ny"\r\n'.repeat(ROWS)}z,z`;
    expect(() => read(text, { dtype: 'i4,U4' })).toThrow(`line ${2 * ROWS + 2}, column 'a': 'z'`);
  });
});

test.each([
  ['d\n03/04/2024', {}, 'FILE', /line 2, column 'd': '03\/04\/2024'.*dayFirst/],
  ['n\n5\n"1,234"', {}, 'FILE', /line 3, column 'n': '1,234'.*decimal/],
  ['a;b\n1.234;1,5', {}, 'FILE', /'1.234'.*decimal/],
  ['0,1,2\n1.5,2.5,3.5', {}, 'FILE', /line 1.*header/],
  ['t,v\ns,m\n1,2', {}, 'FILE', /line 2.*skipUnits/],
  ['t,v\n1,2\nTotal,2', {}, 'FILE', /line 3.*skipFooter/],
  ['a,b\n1,2\n3', {}, 'FILE', /line 3: expected 2 cells, got 1.*ragged/],
  ['a,b\n1,2,3\n4,5,6', {}, 'FILE', 'line 2: expected 2 cells, got 3'],
  ['a,b\n1,"x\n2,3', {}, 'FILE', 'line 2: a quote is never closed'],
  ['a,b\n1,"x"y\n2,3', {}, 'FILE', 'line 2: text follows'],
  ['', {}, 'FILE', 'no rows'],
  [gzipSync('a,b'), {}, 'FILE', 'gzip'],
  [Buffer.from('760acff0e8e2e5f2', 'hex'), {}, 'FILE', 'pass encoding'],
  [Buffer.from('760ac3a90a61e90a', 'hex'), {}, 'FILE', 'mixes UTF-8'],
  ['v\n1\n300', { dtype: 'u1' }, 'FILE', /line 3, column 'v': '300'.*uint8/],
  ['v\n1.5', { dtype: 'i8' }, 'FILE', "'1.5'"],
  ['v\n9223372036854775808', { dtype: 'i8' }, 'FILE', 'int64'],
  ['v\n1e39', { dtype: 'f4' }, 'FILE', 'float32'],
  ['v\nab\nabc', { dtype: 'U2' }, 'FILE', "line 3, column 'v': 'abc' is too long"],
  ['v\n20240131', { dtype: 'M8[D]' }, 'FILE', 'datetime64'],
  ['a,b\n1,2', { dtype: { a: 'f4' } }, 'FIELD', 'columnTypes'],
  ['a,b\n1,2', { usecols: ['B'] }, 'FIELD', "did you mean 'b'"],
  ['a,b,c', { maxColumns: 2 }, 'LIMIT', 'maxColumns'],
  ['a\n"b\n'.padEnd(200_000, 'x\n'), { maxRowLength: 1000 }, 'LIMIT', /line 2.*maxRowLength/],
])('refuses case %#', (text, options, topic, message) => {
  expect(() => read(text, options)).toThrow(coded(RangeError, topic, message));
});

test('checks its options', async () => {
  await expect(readCsv('x.csv', { delimeter: ';' })).rejects.toThrow("did you mean 'delimiter'");
  expect(() => read('a', { delimiter: '"' })).toThrow(coded(TypeError, 'ARGUMENT', 'delimiter'));
  expect(() => read('a', { encoding: 'x' })).toThrow(coded(RangeError, 'ARGUMENT', 'encoding'));
});
