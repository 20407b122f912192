/** A long list of objects is read column by column. It must give what short lists give. */
import { array, dtype, ma } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const LENGTH = 1500;
const listOf = (make) => Array.from({ length: LENGTH }, (_, i) => make(i));

const MIXED = dtype([
  ['id', '>i8'],
  ['__proto__', 'u1'],
  ['0', '>f4'],
  ['half', 'f2'],
  ['ok', '?'],
  ['name', 'U4'],
  ['at', [['x', 'i2']]],
  ['pair', 'f8', [2]],
]);

const mixedRow = (i) => ({
  id: BigInt(i) - 2n ** 62n,
  ['__proto__']: i % 256,
  0: [i / 4, NaN, -0, Infinity][i % 4],
  half: i / 2,
  ok: i % 3 === 0,
  name: `r${i % 1000}`,
  at: { x: -i || 0 },
  pair: [i, 0.1],
});

test('objects come back as they went in', () => {
  const rows = listOf(mixedRow);
  expect(array(rows, { dtype: MIXED }).tolist()).toEqual(rows);
});

test('other orders of keys, lists, instances and gaps may come between them', () => {
  class Point {
    x = 5;
    get y() {
      return 6;
    }
  }
  const odd = [
    [
      { y: 2, x: 1 },
      { x: 1, y: 2 },
    ],
    [[3, 4], { x: 3, y: 4 }],
    [new Point(), { x: 5, y: 6 }],
    [null, { x: null, y: null }],
    [
      { x: undefined, y: 7 },
      { x: null, y: 7 },
    ],
  ];
  const rowAt = (i, side) => (i % 97 > 90 ? odd[i % odd.length][side] : { x: i, y: i / 8 });
  const points = ma.array(
    listOf((i) => rowAt(i, 0)),
    { dtype: { x: 'i4', y: 'f4' } },
  );
  expect(points.tolist()).toEqual(listOf((i) => rowAt(i, 1)));
});

test('of fields that overlap the last wins, in any order of keys', () => {
  const union = dtype({ names: ['word', 'low'], formats: ['<u2', 'u1'], offsets: [0, 0] });
  const records = array(
    listOf(() => ({ low: 1, word: 0x202 })),
    { dtype: union },
  );
  expect(records.field('word').tolist()).toEqual(listOf(() => 0x201));
});

test('more names than there are readers for', () => {
  const names = Array.from({ length: 70 }, (_, k) => `wide${k}`);
  const rows = listOf((i) => Object.fromEntries(names.map((name, k) => [name, i + k / 128])));
  expect(array(rows, { dtype: names.map((name) => [name, 'f8']) }).tolist()).toEqual(rows);
});

describe('an error names the first bad row', () => {
  test.each([
    ['a value that does not fit', { x: 1, y: 256 }, 'VALUE', /700.*'y'/],
    ['a missing field', { x: 1 }, 'FIELD', /700.*'y'/],
    ['a misspelt field', { x: 1, z: 1 }, 'FIELD', /700.*'y'.*'z'/],
    ['a further property', { x: 1, y: 1, z: 1 }, 'FIELD', /700.*'z'/],
  ])('with %s', (_, bad, code, message) => {
    const rows = listOf(() => ({ x: 1, y: 1 }))
      .with(700, bad)
      .with(701, { x: -1, y: 1 });
    const convert = () => array(rows, { dtype: { x: 'u1', y: 'u1' } });
    expect(convert).toThrow(coded(RangeError, code, message));
  });
});
