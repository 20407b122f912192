import { readFileSync } from 'node:fs';

import { arange, array, Complex, interp, LongDouble, ma, random } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';
import { disagreement } from '../../support/replay.js';

test('fills agree with pandas', () => {
  const file = new URL('../../fixtures/fills.json', import.meta.url);
  const { arrays, cases } = JSON.parse(readFileSync(file, 'utf8'));
  expect(cases.flatMap((recorded) => disagreement(recorded, arrays) ?? [])).toEqual([]);
});

/** One series, an element at a time. */
function reference(name, values, most) {
  return values.map((value, at) => {
    if (value !== null) return value;
    const before = values.findLastIndex((other, i) => i < at && other !== null);
    const after = values.findIndex((other, i) => i > at && other !== null);
    if (name === 'ffill') return before >= 0 && at - before <= most ? values[before] : null;
    if (name === 'bfill') return after >= 0 && after - at <= most ? values[after] : null;
    if (before < 0 || after < 0 || after - before - 1 > most) return null;
    return ((values[after] - values[before]) / (after - before)) * (at - before) + values[before];
  });
}

test.each(['ffill', 'bfill', 'interpolate'])('%s treats each line and group alone', (name) => {
  random.seed(5);
  for (let round = 0; round < 54; round++) {
    const [axis, most] = [round % 3, [0, 1, 2, Infinity][round % 4]];
    const shape = [2, 3, 2].with(axis, 25);
    const gaps = random.rand(...shape).less([0.2, 0.5, 0.9][Math.floor(round / 18)]);
    const layout = Object.keys(LAYOUTS)[Math.floor(round / 3) % 6];
    const a = inLayout(ma.array(random.rand(...shape), { mask: gaps }), layout);
    const keys = random.rand(25).multiply(3).astype('i4');
    const by = round % 5 < 2 ? null : ma.maskedEqual(keys, 2);
    const linesOf = (it) => it.swapaxes(axis, 2).reshape([-1, 25]).tolist();
    const [given, want] = [linesOf(a), linesOf(a)];
    for (const key of [0, 1]) {
      const places = (by?.tolist() ?? Array(25).fill(0)).flatMap((it, i) => (it === key ? i : []));
      for (const line of want) {
        const series = reference(
          name,
          places.map((i) => line[i]),
          most,
        );
        places.forEach((place, i) => (line[place] = series[i]));
      }
    }
    const options = { axis: axis - 3, by, [name === 'interpolate' ? 'maxGap' : 'limit']: most };
    expect(linesOf(ma[name](a, options))).toEqual(want);
    expect(linesOf(a)).toEqual(given);
  }
});

describe('ffill and bfill', () => {
  const thing = { a: 1 };

  test.each([
    ['U3', 'abc', 'd'],
    ['T', 'a long text', ''],
    ['O', thing, 5],
    ['M8[D]', '2020-01-01', 'NaT'],
    ['>i8', 2n ** 62n + 1n, -1n],
    ['?', false, true],
    ['c16', new Complex(1, 2), NaN],
  ])('take %s', (dtype, first, second) => {
    const of = (...values) => ma.array(array([first, second], { dtype })).take(ma.array(values));
    const a = of(null, 0, null, 1, null);
    expect(ma.ffill(a).tolist()).toEqual(of(null, 0, 0, 1, 1).tolist());
    expect(ma.bfill(a).tolist()).toEqual(of(0, 0, 1, 1, null).tolist());
    expect(ma.ffill(a).dtype).toEqual(a.dtype);
  });

  test('go through records field by field', () => {
    const dtype = [
      ['id', 'u1'],
      ['at', [['xy', '>f4', [2]]]],
      ['name', 'T'],
    ];
    const rows = [
      { id: 1, at: { xy: [1, null] }, name: null },
      { id: null, at: { xy: [null, 2] }, name: 'b' },
      { id: 3, at: { xy: [null, null] }, name: null },
    ];
    const a = ma.array(rows, { dtype });
    expect(ma.ffill(a).tolist()).toEqual([
      rows[0],
      { id: 1, at: { xy: [1, 2] }, name: 'b' },
      { id: 3, at: { xy: [1, 2] }, name: 'b' },
    ]);
    expect(ma.bfill(a.field('id')).tolist()).toEqual([1, 3, 3]);
  });

  test('give a masked copy with the fill value, of any array', () => {
    const plain = array([1, 2]);
    ma.ffill(plain).assign([9, null]);
    expect(plain.tolist()).toEqual([1, 2]);
    expect(ma.ffill(ma.array([1, null], { fillValue: -1 })).fillValue).toBe(-1);
    expect(ma.bfill(ma.maskedAll([0, 3]), { by: [] }).shape).toEqual([0, 3]);
  });
});

describe('interpolate', () => {
  test('keeps complex numbers and long doubles', () => {
    const waves = ma.array([new Complex(0, 4), null, new Complex(2, 0)], { dtype: 'c8' });
    expect(ma.interpolate(waves).get(1)).toEqual(new Complex(1, 2));
    const long = ma.array([0, null, null, 1], { dtype: 'longdouble' });
    expect(ma.interpolate(long).get(1).equals(new LongDouble(1).divide(3))).toBe(true);
  });

  test('rounds times to the nearest count, however late they are', () => {
    const late = 2n ** 62n;
    const a = ma.array([late, null, null, late + 10n, null, late], { dtype: 'M8[ns]' });
    const counts = ma.interpolate(a).astype('i8').subtract(late);
    expect(counts.tolist()).toEqual([0n, 3n, 7n, 10n, 5n, 0n]);
    expect(String(ma.interpolate(ma.array([1, null, 'NaT'], { dtype: 'm8[s]' })).get(1))).toBe(
      'NaT',
    );
  });

  test.each([
    ['i8', 2n ** 62n],
    ['u8', 2n ** 63n - 2n],
    ['M8[ns]', 2n ** 62n],
  ])('subtracts an x of %s exactly', (dtype, first) => {
    const x = array([first, first + 1n, first + 4n], { dtype });
    expect(ma.interpolate([0, null, 8], { x }).tolist()).toEqual([0, 2, 8]);
  });

  test('takes equal x, and infinities, as interp does', () => {
    expect(ma.interpolate([1, null, null, 3], { x: [0, 0, 1, 1] }).tolist()).toEqual([1, 1, 3, 3]);
    const got = ma.interpolate([Infinity, null, Infinity, null, 1, null, NaN]).tolist();
    expect(got).toEqual([Infinity, Infinity, Infinity, Infinity, 1, NaN, NaN]);
  });

  test('needs x to ascend only within each group', () => {
    const options = { x: [5, 0, 6, 1, 9, 2, 4, 3], by: [1, 2, 1, 2, 1, 2, null, null] };
    const got = ma.interpolate([0, 0, null, null, 4, 4, 7, null], options);
    expect(got.tolist()).toEqual([0, 0, 1, 2, 4, 4, 7, null]);
  });
});

describe('interp', () => {
  test('gives an element for a number, and a mask only if an input has one', () => {
    expect(interp(1.5, [1, 2], [10, 20])).toBe(15);
    expect(interp(null, [1, 2], [10, 20])).toBe(ma.masked);
    expect(ma.isMaskedArray(interp([1], [1, 2], [10, 20]))).toBe(false);
    expect(interp([], [1, 2], [10, 20]).shape).toEqual([0]);
  });

  test('leaves out masked points before it checks their order', () => {
    const xp = ma.array([0, 9, 2], { mask: [false, true, false] });
    expect(interp([1], xp, [0, 5, 4]).tolist()).toEqual([2]);
    expect(interp([1, 2], [0, null], [null, 1]).tolist()).toEqual([null, null]);
  });
});

const gappy = [1, null, 3];

test.each([
  [() => ma.ffill(1), RangeError, 'AXIS', 'axis'],
  [() => ma.ffill(gappy, { limit: -1 }), RangeError, 'ARGUMENT', 'limit'],
  [() => ma.bfill(gappy, { limit: 1.5 }), TypeError, 'ARGUMENT', 'limit'],
  [() => ma.bfill(gappy, { by: [1, 2] }), RangeError, 'SHAPE', 'by must have shape [3]'],
  [() => ma.interpolate(['a']), TypeError, 'DTYPE', 'numbers or times'],
  [() => ma.interpolate(gappy, { maxGap: '1m' }), TypeError, 'ARGUMENT', 'maxGap'],
  [() => ma.interpolate(gappy, { x: arange(0, 4) }), RangeError, 'SHAPE', 'x must have shape [3]'],
  [() => ma.interpolate(gappy, { x: ['a', 'b', 'c'] }), TypeError, 'DTYPE', 'x needs'],
  [() => ma.interpolate(gappy, { x: [0, 2, 1] }), RangeError, 'VALUE', '1 after 2 at [2]'],
  [
    () => ma.interpolate(gappy, { x: [2, 5, 1], by: [1, 0, 1] }),
    RangeError,
    'VALUE',
    '1 after 2 at [2]',
  ],
  [() => ma.interpolate(gappy, { x: [0, NaN, 1] }), RangeError, 'VALUE', 'NaN at [1]'],
  [() => ma.interpolate(gappy, { x: gappy }), RangeError, 'MASKED', 'x must not be masked'],
  [() => interp(1, [], []), RangeError, 'SHAPE', 'xp and fp'],
  [() => interp(1, [1, 2], [1]), RangeError, 'SHAPE', '[2] and [1]'],
  [() => interp(1, [2, 1], [1, 2]), RangeError, 'VALUE', '1 after 2'],
  [() => interp(1, [1, NaN], [1, 2]), RangeError, 'VALUE', 'NaN'],
  [() => interp(1, [1], [1], { period: 0 }), RangeError, 'ARGUMENT', 'period'],
  [() => interp(1, [1], [1], { left: new Complex(0, 1) }), TypeError, 'DTYPE', 'left'],
  [() => interp(new Date(0), [1], [1]), TypeError, 'DTYPE', 'x must be numbers'],
])('%s is refused', (call, ...error) => {
  expect(call).toThrow(coded(...error));
});
