/** Which groups `groupBy` makes, and which one each key is in, against plain loops. */
import {
  arange,
  array,
  broadcastTo,
  Complex,
  groupBy,
  ma,
  random,
  Timedelta64,
  zeros,
} from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';

const draw = (count) => Number(random.randint(count));
const drawn = (length, make) => Array.from({ length }, make);
const typed = (values, dtype) => ma.array(values, { dtype });

/** The keys of the groups, and the position of each element's group, or null. */
function labelsOf(given, options) {
  const groups = groupBy(given, options);
  const codes = groups.expand(arange(groups.keys.size).astype('f8')).ravel().tolist();
  return { keys: groups.keys.tolist(), codes };
}

const inText = ({ keys, codes }) => ({ keys: keys.map(String), codes });

/** Each list is in ascending order. */
const ASCENDING = [
  ['?', [false, true]],
  ['i1', [-128, -1, 0, 127]],
  ['u2', [7, 8, 9, 11]],
  ['i4', [-(2 ** 31), 0, 2 ** 31 - 1]],
  ['i8', [2n ** 63n - 3n, 2n ** 63n - 2n, 2n ** 63n - 1n]],
  ['i8', [-(2n ** 63n), 2n ** 53n, 2n ** 53n + 1n]],
  ['u8', [2n ** 63n - 1n, 2n ** 63n, 2n ** 63n + 2n]],
  ...['f2', 'f4', 'f8', 'longdouble'].map((dtype) => [dtype, [-Infinity, -0.5, 0, 3, NaN]]),
  ['c8', [new Complex(-1, 5), new Complex(0, -1), new Complex(0, 2), new Complex(NaN, 0)]],
  ['M8[s]', ['1969-12-31T23:59:59', '1970-01-01T00:00:00', '1970-01-01T00:00:02']],
  ['m8[D]', [-3, 0, 'NaT']],
  ...['S9', 'U9', 'T', 'O'].map((dtype) => [dtype, ['', 'a', 'abcdefgh', 'abcdefghi', 'b']]),
  [
    'i2,U3',
    [
      [-1, 'z'],
      [0, 'a'],
      [0, 'ab'],
      [1, ''],
    ],
  ],
  [{ row: ['u1', [10]] }, [0, 1, 2].map((last) => [[...drawn(9, () => 4), last]])],
];

describe('equal keys', () => {
  test.each(ASCENDING)('of %j, in any layout', (dtype, values) => {
    random.seed(1);
    const distinct = array(values, { dtype });
    for (const layout of Object.keys(LAYOUTS)) {
      const codes = drawn(600, () => (draw(9) === 0 ? null : draw(values.length)));
      const keys = distinct.take(typed(codes, 'i4').reshape([20, 30]));
      expect(labelsOf(inLayout(keys, layout))).toEqual({ keys: distinct.tolist(), codes });
    }
  });

  test.each([255, 256, 65_535, 65_536])('keep a masked one apart from %i others', (count) => {
    for (const gap of [1, 1e6]) {
      const keys = ma.array(
        arange(2 * count + 1)
          .remainder(count)
          .multiply(gap),
      );
      keys.set([-1], ma.masked);
      expect(groupBy(keys).count(zeros(keys.shape)).equal(2).sum()).toBe(BigInt(count));
    }
  });

  test('-0 is 0, and all NaNs are one', () => {
    expect(labelsOf([-0, NaN, 0, -NaN])).toEqual({ keys: [0, NaN], codes: [0, 1, 0, 1] });
    const complex = [new Complex(NaN, 1), new Complex(2, NaN), new Complex(9, 9)];
    expect(labelsOf(complex).codes).toEqual([1, 1, 0]);
  });

  test('may be none, one, or all masked', () => {
    expect(labelsOf([])).toEqual({ keys: [], codes: [] });
    expect(labelsOf(array(5))).toEqual({ keys: [5], codes: [0] });
    expect(labelsOf(typed([null, null], 'i4'))).toEqual({ keys: [], codes: [null, null] });
  });

  test('an object under a mask needs no order', () => {
    const keys = ma.array(array(['b', 7, 'a'], { dtype: 'O' }), { mask: [false, true, false] });
    expect(labelsOf(keys).codes).toEqual([1, null, 0]);
  });

  test('are read once', () => {
    const keys = array([0, 1, 0, 1], { dtype: 'u1' });
    const groups = groupBy(keys);
    keys.fill(0);
    expect(groups.sum([1, 2, 4, 8]).tolist()).toEqual([5, 10]);
  });

  test('several give records, ordered by the first', () => {
    const site = typed(['b', 'a', 'b', null, 'b', 'b'], 'T');
    expect(labelsOf({ site, level: [NaN, 2, 1, 1, NaN, null] })).toEqual({
      keys: [
        { site: 'a', level: 2 },
        { site: 'b', level: 1 },
        { site: 'b', level: NaN },
      ],
      codes: [2, 0, 1, null, 2, null],
    });
  });
});

describe('bins', () => {
  test.each([[[0, 1, 2, 3, 4]], [[-3, -2.5, 0, 0, 4]], [[-Infinity, 1, Infinity]]])(
    '%j',
    (bins) => {
      const values = [NaN, null, Infinity, ...drawn(21, (_, i) => i / 2 - 5)];
      const isIn = (x, i) =>
        x >= bins[i] && (i === bins.length - 2 ? x <= bins[i + 1] : x < bins[i + 1]);
      const keys = bins.slice(0, -1);
      const codes = values.map((x) =>
        x === null ? null : ([...keys.keys()].find((i) => isIn(x, i)) ?? null),
      );
      expect(labelsOf(values, { bins })).toEqual({ keys, codes });
    },
  );

  test('of text, and of times in another unit', () => {
    const words = typed(['a', 'cat', 'm', 'n', null, 'A'], 'U3');
    expect(labelsOf(words, { bins: ['a', 'c', 'm'] }).codes).toEqual([0, 1, 1, null, null, null]);
    const days = typed(['2020-01-01', '2020-01-02', '2020-02-01', 'NaT'], 'M8[D]');
    expect(labelsOf(days, { bins: ['2020', '2020-02', '2021'] }).codes).toEqual([0, 0, 1, null]);
    expect(labelsOf(days, { bins: ['2020-01-01T12', '2020-02'] }).codes).toEqual([
      null,
      0,
      0,
      null,
    ]);
  });

  test('of 64-bit integers', () => {
    const big = 2n ** 60n;
    expect(labelsOf([big - 1n, big], { bins: [0n, big, 2n * big] }).codes).toEqual([0, 1]);
  });
});

describe('every', () => {
  const floor = (a, b) => a / b - (a % b < 0n ? 1n : 0n);

  test.each([
    ['i2', -900n, 7n, 3n],
    ['i8', 2n ** 63n - 200n, 9n, -4n],
    ['i8', -(2n ** 63n) + 9n, 10n, 2n ** 62n],
    ['u8', 2n ** 64n - 200n, 50n, 2n ** 63n + 1n],
  ])('is exact for %s from %s', (dtype, base, every, origin) => {
    random.seed(2);
    const values = [base + 199n, base, ...drawn(12, () => base + BigInt(draw(200)))];
    const first = floor(base - origin, every);
    const codes = values.map((x) => Number(floor(x - origin, every) - first));
    const keys = drawn(codes[0] + 1, (_, i) => String(origin + (first + BigInt(i)) * every));
    expect(inText(labelsOf(typed(values, dtype), { every, origin }))).toEqual({ keys, codes });
  });

  test.each(['f4', 'f8'])('puts each %s between its key and the next', (dtype) => {
    const values = arange(-40, 40).divide(20).astype(dtype).tolist();
    const { keys, codes } = labelsOf(typed([...values, NaN], dtype), { every: 0.1, origin: 0.05 });
    expect(codes).toEqual([...values.map((x) => keys.findLastIndex((key) => key <= x)), null]);
    expect([codes[0], codes.at(-2)]).toEqual([0, keys.length - 1]);
    keys.forEach((key, i) => expect(key).toBeCloseTo(-2.05 + i / 10, 5));
  });

  const TIMES = ['1969-12-31T23:59', '1970-03-01T00:00', 'NaT', '1970-02-28T23:59'];

  test.each([
    [{ every: '1M' }, ['1969-12-01', '1970-01-01', '1970-02-01', '1970-03-01'], [0, 3, null, 2]],
    [{ every: '3M', origin: '2001-03' }, ['1969-12-01', '1970-03-01'], [0, 1, null, 0]],
    [{ every: 'Y', origin: '2000-01-15' }, ['1969-01-15', '1970-01-15'], [0, 1, null, 1]],
    [
      { every: new Timedelta64(59, 'D') },
      ['1969-11-03', '1970-01-01', '1970-03-01'],
      [0, 2, null, 1],
    ],
  ])('of datetimes, case %#', (options, days, codes) => {
    const keys = days.map((day) => `${day}T00:00`);
    expect(inText(labelsOf(typed(TIMES, '>M8[m]'), options))).toEqual({ keys, codes });
  });

  test('of months and of timedeltas', () => {
    const months = labelsOf(typed(['1999-12', '2001-01'], 'M8[M]'), { every: '1Y' });
    expect(inText(months)).toEqual({ keys: ['1999-01', '2000-01', '2001-01'], codes: [0, 2] });
    const spans = labelsOf(typed([-1, 60], 'm8[s]'), { every: '1m' });
    expect(spans.keys.map(({ value }) => value)).toEqual([-60n, 0n, 60n]);
  });

  test('makes no groups of NaN or of nothing', () => {
    expect(labelsOf([NaN, null], { every: 1 })).toEqual({ keys: [], codes: [null, null] });
    expect(labelsOf([], { every: 1 })).toEqual({ keys: [], codes: [] });
  });

  test('names the extremes of too many groups, and ignores masked ones', () => {
    const times = typed(['2020-01-01', '9999-01-01'], 'M8[s]');
    const extremes = 'from 2020-01-01T00:00:00 to 9999-01-01T00:00:00';
    expect(() => groupBy(times, { every: '1h' })).toThrow(coded(RangeError, 'LIMIT', extremes));
    times.mask = [false, true];
    expect(groupBy(times, { every: '1h' }).keys.size).toBe(1);
  });
});

const days = typed(['2020-01-01'], 'M8[D]');

test.each(
  [
    [RangeError, 'SHAPE', "for 'b'", { a: [1, 2], b: [1] }, {}],
    [RangeError, 'ARGUMENT', 'at least one', {}, {}],
    [TypeError, 'ARGUMENT', 'one array', { a: [1] }, { every: 1 }],
    [RangeError, 'ARGUMENT', 'not both', [1], { every: 1, bins: [0, 1] }],
    [RangeError, 'ARGUMENT', 'origin', [1], { origin: 1 }],
    [RangeError, 'VALUE', '1 after 2', [1], { bins: [0, 2, 1] }],
    [RangeError, 'VALUE', 'NaN', [1], { bins: [0, NaN] }],
    [RangeError, 'MASKED', 'bins', [1], { bins: [0, null, 2] }],
    [RangeError, 'SHAPE', 'edges', [1], { bins: 5 }],
    [RangeError, 'SHAPE', 'edges', [1], { bins: [1] }],
    [TypeError, 'DTYPE', 'bins', [1], { bins: ['a', 'b'] }],
    [RangeError, 'ARGUMENT', 'above 0', [1], { every: 0 }],
    [TypeError, 'ARGUMENT', 'a number', [1], { every: '1s' }],
    [TypeError, 'ARGUMENT', 'Timedelta64', days, { every: 1 }],
    [TypeError, 'DTYPE', 'every', ['a'], { every: 1 }],
    [RangeError, 'ARGUMENT', 'an integer', [1n], { every: 0.5 }],
    [RangeError, 'ARGUMENT', 'whole', days, { every: '36h' }],
    [RangeError, 'ARGUMENT', 'whole', days, { every: '1D', origin: '2020-01-01T06' }],
    [RangeError, 'ARGUMENT', 'whole', typed([1], 'm8[D]'), { every: '1M' }],
    [RangeError, 'ARGUMENT', 'day 29', days, { every: '1M', origin: '2020-01-29' }],
    [TypeError, 'ARGUMENT', 'origin', [1], { every: 1, origin: [0, 1] }],
    [RangeError, 'VALUE', 'below the range', typed([-128], 'i1'), { every: 100 }],
    [RangeError, 'VALUE', 'tell apart', typed([1e9], 'f4'), { every: 1 }],
    [RangeError, 'LIMIT', 'Infinity', [0, Infinity], { every: 1 }],
    [RangeError, 'LIMIT', 'limit is 10000000', [0, 1e7], { every: 1 }],
    [RangeError, 'LIMIT', 'at most', broadcastTo(array(1), [2 ** 32]), {}],
  ].map((row) => [row[1], row[2], row]),
)('refuses with %s, naming %s', (topic, text, [kind, , , keys, options]) => {
  expect(() => groupBy(keys, options)).toThrow(coded(kind, topic, text));
});
