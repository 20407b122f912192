import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import fc from 'fast-check';
import {
  array,
  dtype,
  frombuffer,
  ma,
  pack,
  readCsv,
  readCsvSync,
  writeCsv,
  writeCsvSync,
  zeros,
} from 'ndmask';
import { afterAll, describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const folder = mkdtempSync(join(tmpdir(), 'ndmask-csv-'));
const file = join(folder, 'table.csv');
afterAll(() => rmSync(folder, { recursive: true }));

const RUNS = { seed: Number(process.env.NDMASK_SEED ?? 1), numRuns: 150 };

function written(a, options) {
  writeCsvSync(file, a, options);
  return readFileSync(file, 'utf8');
}

const contentsOf = (a) => ({ dtype: String(a.dtype), values: a.tolist() });

test('writes records that inference reads back', async () => {
  const columns = {
    n: [-(2n ** 63n), null, 3n],
    x: [1, NaN, null],
    ok: [true, null, false],
    at: ['2024-02-29T10:00:00.500', null, 'NaT'],
    note: ['=1+1', 'a, "b"', ''],
  };
  const table = pack(columns, { n: 'i8', x: 'f8', ok: '?', at: 'M8[ms]', note: 'U6' });
  await writeCsv(file, table);
  expect(readFileSync(file, 'utf8').split('\n')).toEqual([
    'n,x,ok,at,note',
    "-9223372036854775808,1.0,True,2024-02-29T10:00:00.500,'=1+1",
    ',nan,,,"a, ""b"""',
    "3,,False,NaT,'",
    '',
  ]);
  expect(contentsOf(await readCsv(file))).toEqual(contentsOf(table));
});

test('guards text and names, but not numbers', () => {
  const text = array(['=a', '+a', '-a', '@a', '\ta', ' =a', "'=a", "'tis"]);
  expect(written(text, { names: ['=n'] })).toBe(
    `'=n\n'=a\n'+a\n'-a\n'@a\n"'\ta"\n"' =a"\n''=a\n'tis\n`,
  );
  expect(readCsvSync(file).field('=n').tolist()).toEqual(text.tolist());
  expect(readCsvSync(file, { guard: false }).field("'=n").get(0)).toBe("'=a");
  expect(written(['=a'], { guard: false, header: false })).toBe('=a\n');
  expect(written([-1], { header: false })).toBe('-1.0\n');
});

test('keeps a row that is masked whole, and names that look like numbers', () => {
  const a = ma.array([
    [null, null],
    [1, 2],
  ]);
  expect(written(a, { names: ['1', '2'] })).toBe('"1","2"\nNA,\n1.0,2.0\n');
  expect(contentsOf(readCsvSync(file, { dtype: 'f8' }))).toEqual(contentsOf(a));
  const options = { delimiter: ';', missing: '?', newline: '\r\n', bom: true };
  expect(written([[1.125, 2]], { delimiter: ';', header: false })).toBe('1.1250;2.0\n');
  expect(written(a, options)).toBe('\uFEFFf0;f1\r\n?;?\r\n1.0;2.0\r\n');
});

test('guards text that is spelled as the missing mark, which may be a number', () => {
  const text = ma.array(['?', "'?", null]);
  expect(written(text, { missing: '?' })).toBe("f0\n'?\n''?\n?\n");
  expect(readCsvSync(file, { missing: '?', dtype: 'U' }).tolist()).toEqual(['?', "'?", null]);
  expect(written(ma.array([1.5, null]), { missing: -9999 })).toBe('f0\n1.5\n-9999\n');
});

test('gives nested fields and subarrays a column each', () => {
  const type = dtype(
    [
      [
        'p',
        [
          ['x', '>i2'],
          ['s', 'U2'],
        ],
      ],
      ['v', 'f4', [2]],
    ],
    { align: true },
  );
  const records = ma.array([{ p: { x: 1, s: 'é' }, v: [0.1, null] }], { dtype: type });
  expect(written(records)).toBe('p.x,p.s,v[0],v[1]\n1,é,0.1,\n');
  expect(contentsOf(readCsvSync(file, { dtype: type }))).toEqual(contentsOf(records));
});

test('leaves the old file when it cannot write', () => {
  writeFileSync(file, 'old');
  expect(() => written(zeros([2, 2, 2]))).toThrow(coded(RangeError, 'SHAPE', 'one or two axes'));
  expect(() => written(['\uD800'])).toThrow(coded(RangeError, 'VALUE', "column 'f0'"));
  expect(() => written([1], { names: [] })).toThrow(coded(RangeError, 'ARGUMENT', 'names'));
  expect(readFileSync(file, 'utf8')).toBe('old');
});

describe('fuzz', () => {
  // prettier-ignore
  const PIECES = [
    ',', ';', '\t', '|', ' ', '  ', '"', "'", '\n', '\r', '\r\n', '#', '=', '-', '.', '/', '0', '12',
    '1,234', 'NA', 'true', 'a', 'é', '😀', '2024-01-31', '3/4/2024',
  ];
  const textOf = (maxLength) =>
    fc.array(fc.constantFrom(...PIECES), { maxLength, size: 'max' }).map((x) => x.join(''));

  // prettier-ignore
  test.each([
    'i1', 'u2', '>i4', 'i8', '>u8', 'f2', 'bfloat16', 'float8_e4m3fn', 'f4', '>f8', 'c8', 'c16',
    'm8[s]', 'M8[ns]', 'M8[as]', '>M8[ms]', 'M8[D]', 'M8[M]', 'V3',
  ])('any bits of %s come back', (type) => {
    const length = 24 * dtype(type).itemsize;
    const bits = fc.uint8Array({ minLength: length, maxLength: length });
    const flags = fc.array(fc.boolean(), { minLength: 24, maxLength: 24 });
    const comesBack = (bytes, mask, shape) => {
      const a = ma.array(frombuffer(bytes, { dtype: type }), { mask }).reshape(shape).transpose();
      writeCsvSync(file, a);
      expect(contentsOf(readCsvSync(file, { dtype: type }))).toEqual(contentsOf(a));
    };
    const shapes = fc.constantFrom([24], [3, 8]);
    fc.assert(fc.property(bits, flags, shapes, comesBack), { ...RUNS, numRuns: 8 });
  });

  test('any text comes back', () => {
    const tables = fc.integer({ min: 1, max: 3 }).chain((width) => {
      const row = fc.array(fc.option(textOf(4)), { minLength: width, maxLength: width });
      return fc.array(row, { minLength: 1, maxLength: 5 });
    });
    const comesBack = (rows, delimiter) => {
      const a = ma.array(rows, { dtype: 'T' });
      writeCsvSync(file, a, { delimiter });
      const options = { dtype: 'T', delimiter: delimiter === ' ' ? delimiter : undefined };
      expect(readCsvSync(file, options).reshape(a.shape).tolist()).toEqual(rows);
    };
    fc.assert(fc.property(tables, fc.constantFrom(',', ';', '\t', ' '), comesBack), RUNS);
  });

  test.each(['\n', '\r\n'])('chunks may end anywhere in text with %j', (newline) => {
    const cells = fc.sample(textOf(12), { ...RUNS, numRuns: 9000 });
    const a = ma.array(cells, { dtype: 'T' }).reshape([-1, 3]);
    writeCsvSync(file, a, { newline });
    expect(contentsOf(readCsvSync(file, { dtype: 'T' }))).toEqual(contentsOf(a));
  });

  test('any file gives records or a coded error', () => {
    const files = fc.oneof(textOf(40).map(Buffer.from), fc.uint8Array({ maxLength: 40 }));
    const outcome = (bytes) => {
      try {
        return readCsvSync(bytes).tolist() && 'records';
      } catch (error) {
        return error.code ?? error.stack;
      }
    };
    const isSound = (bytes) => ['records', 'ERR_NDMASK_FILE'].includes(outcome(bytes));
    expect(
      fc.check(fc.property(files, isSound), { ...RUNS, numRuns: 1000 }).counterexample,
    ).toBeNull();
  });
});
