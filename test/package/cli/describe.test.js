import { readFileSync, renameSync, writeFileSync } from 'node:fs';

import { array, ma, saveSafetensorsSync, saveSync, savezSync, zeros } from 'ndmask';
import { beforeAll, describe, expect, test } from 'vitest';

import { fromRoot, readJson } from '../../../scripts/support/project.js';
import { described, inFolder, ndmask } from './run.js';

const numpy = readJson('test/fixtures/describe.json');
const of = (dtype, ...values) => array(values, { dtype });

test.each(['native', 'fallback'])("the statistics are NumPy's on the %s backend", async (name) => {
  const options = { input: Buffer.from(numpy.npz, 'base64'), env: { NDMASK_BACKEND: name } };
  const rows = await described(['-', '--missing', '-9999'], options);
  for (const { min, mean, std, max, counts, ...exact } of numpy.summaries) {
    const row = rows[exact.name];
    expect(row).toMatchObject({ ...exact, histogram: { counts } });
    expect([Number(row.min), Number(row.max)]).toEqual([min, max]);
    expect([row.mean / mean, row.std / std]).toEqual(Array(2).fill(expect.closeTo(1, 12)));
  }
});

describe('the row for', () => {
  const none = { min: null, mean: null, std: null, max: null, histogram: null };
  const top = 2n ** 64n - 1n;
  const cases = [
    ['no elements', zeros([0, 3]), { shape: [0, 3], valid: 0, ...none }],
    ['no axes', array(5), { shape: [], std: 0, histogram: { starts: [5], counts: [1] } }],
    ['all masked', of('i4', -9999, 7), { valid: 0, masked: 2, ...none }],
    ['nothing finite', of('f4', NaN, Infinity), { valid: 2, nan: 1, inf: 1, ...none }],
    ['bools', of('?', true, false, true, true), { mean: 0.75, histogram: { counts: [1, 3] } }],
    ['uint64', of('>u8', top, top - 2n), { min: `${top - 2n}`, max: `${top}`, std: 1 }],
    ['huge floats', of('f8', -(2 ** 1023), 2 ** 1023), { mean: 0, std: 2 ** 1023 }],
    ['tiny floats', of('f8', 0, 2 ** -1000), { mean: 2 ** -1001, std: 2 ** -1001 }],
    ['a type too small for the marks', of('float8_e4m3fn', 0, -448), { masked: 0 }],
    [
      'dates',
      of('M8[D]', '2024-01-01', '2024-01-05', 'NaT', '1900-01-01'),
      { masked: 1, nan: 1, mean: '2024-01-03', std: '2 days', max: '2024-01-05' },
    ],
    ['durations', of('m8[s]', 10n, 20n, -9999n), { masked: 1, mean: '15 seconds' }],
    ['text', of('U5', 'b', '-9999', '-999', '🙂'), { ...none, masked: 1, min: '-999', max: '🙂' }],
    ['text shorter than a mark', of('S2', '-9'), { masked: 0, min: [45, 57] }],
    ['raw bytes', zeros(2, { dtype: 'V3' }), { valid: 2, ...none }],
  ];
  let rows;
  beforeAll(async () => {
    savezSync(inFolder('all.npz'), {
      ...Object.fromEntries(cases),
      z: of('c8', '1+2j', '3+6j', -9999),
      log: zeros(3, { dtype: { at: { xy: ['f4', [2]] } } }),
    });
    const marks = ['-9999', '7', '1e-30', '1900-01-01'].flatMap((mark) => ['--missing', mark]);
    rows = await described(['all.npz', ...marks]);
  });

  test.each(cases)('%s', (name, _, expected) => expect(rows[name]).toMatchObject(expected));

  test('each part of complex numbers', () => {
    expect([rows['z.real'].mean, rows['z.imag'].mean, rows['z.imag'].masked]).toEqual([2, 4, 1]);
  });

  test('a nested subarray field', () => {
    expect(rows['log.at.xy']).toMatchObject({ dtype: 'float32', shape: [3, 2], valid: 6 });
  });

  test('each, in the table, which loses no digit of an integer', async () => {
    const { stdout } = await ndmask(['describe', 'all.npz']);
    for (const name of Object.keys(rows)) expect(stdout).toContain(`\n${name} `);
    expect(stdout).toContain(` ${top} `);
  });
});

test('--missing masks bools, complex numbers and bytes', async () => {
  const arrays = { b: of('?', false, true), z: of('c8', '1+2j', '1+3j') };
  savezSync(inFolder('marks.npz'), { ...arrays, s: of('S2', Buffer.from('é'), 'e') });
  for (const no of ['False', '0']) {
    const marks = [no, '1+2j', 'é'].flatMap((mark) => ['--missing', mark]);
    const rows = await described(['marks.npz', ...marks]);
    expect(Object.values(rows).map(({ masked }) => masked)).toEqual([1, 1, 1, 1]);
  }
});

test('objects are counted, and have no statistics', async () => {
  const { a } = await described(['-', '--column-types', 'a=O'], { input: 'a,b\nx,1\nNA,2\n' });
  expect(a).toMatchObject({ valid: 1, masked: 1, min: null, histogram: null });
});

describe('formats', () => {
  test('a masked dump is one array, whose hidden values play no part', async () => {
    ma.dumpSync(ma.array([1, 1e9, 3], { mask: [0, 1, 0], hardMask: true }), inFolder('dump.npz'));
    expect(Object.values(await described(['dump.npz']))).toMatchObject([{ masked: 1, max: 3 }]);
  });

  test('content counts for more than the name', async () => {
    saveSync(inFolder('a.npy'), of('f8', 1, NaN));
    renameSync(inFolder('a.npy'), inFolder('npy.csv'));
    saveSafetensorsSync(inFolder('model.bin'), { w: of('bfloat16', 1, 2) });
    expect((await described(['npy.csv', '--missing=nan'])).array.masked).toBe(1);
    expect((await described(['model.bin'])).w).toMatchObject({ dtype: 'bfloat16', mean: 1.5 });
  });

  test('the example in the docs', async () => {
    const page = readFileSync(fromRoot('docs/command-line.md'), 'utf8');
    const [, csv, args, table] = /\$ cat weather.csv\n([^$]+)\$ npx ndmask (.+)\n([^`]+)/.exec(
      page,
    );
    writeFileSync(inFolder('weather.csv'), csv);
    expect(await ndmask(args.split(' '))).toEqual({ status: 0, stdout: table, stderr: '' });
  });

  test.each([
    ['day\n03/04/2024\n', ['--day-first', 'true'], { day: { min: '2024-04-03' } }],
    ['a\tb\n1,234\t5\n', ['--decimal', ','], { a: { min: 1.234 } }],
    ['a,b\n1,2\n3,4\n5\n6,7\n', ['--ragged', 'pad'], { b: { masked: 1 } }],
  ])('the error for %j names the flag that settles it', async (input, flags, expected) => {
    const { status, stderr } = await ndmask(['describe', '-'], { input });
    expect([status, stderr]).toEqual([1, expect.stringContaining(`pass ${flags[0]} `)]);
    expect(await described(['-', ...flags], { input })).toMatchObject(expected);
  });

  test('flags take lists and pairs', async () => {
    const flags =
      '--delimiter tab --names a\\,b,c,d --usecols d --usecols a\\,b --column-types d=f4';
    const rows = await described(['-', ...flags.split(' ')], { input: '1\t2\t3\n' });
    expect(Object.keys(rows)).toEqual(['d', 'a,b']);
    expect(rows.d).toMatchObject({ dtype: 'float32', max: 3 });
  });
});

test('nothing from a file can act on a terminal', async () => {
  const hostile = 'a\u001B[2J\u009B\u007F\u202E\u2028\u{E0041}\nb';
  savezSync(inFolder('hostile.npz'), { [hostile]: array([hostile]), s: of('S2', '\u001B\r') });
  const outputs = await Promise.all(
    [['hostile.npz'], ['hostile.npz', '--json'], [hostile]].map((args) =>
      ndmask(['describe', ...args]),
    ),
  );
  for (const { stdout, stderr } of outputs) expect(stdout + stderr).toMatch(/^[ -~\n…]+$/);
  expect(outputs[0].stdout.trimEnd().split('\n')).toHaveLength(3);
  expect(JSON.parse(outputs[1].stdout)[0]).toMatchObject({ name: hostile, min: hostile });
});
