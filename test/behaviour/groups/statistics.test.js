import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { readJson } from '../../../scripts/support/project.js';
import { Random } from '../../backends/support/random.js';
import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';

const { arange, array, groupBy, ma } = nd;
const recorded = readJson('test/fixtures/group_statistics.json');
const REDUCTIONS = 'sum prod mean var std min max any all median average'.split(' ');
function near(x, digits) {
  if (x === null) return null;
  return expect.closeTo(x, digits);
}

const texts = (a) => a.ravel().tolist().map(String);

describe.each(recorded.numpy)('of $dtype', ({ dtype, keys, values, calls }) => {
  test.each(Object.keys(LAYOUTS))("each statistic is NumPy's in a %s array", (layout) => {
    const [g, a] = [groupBy(keys), inLayout(ma.array(values, { dtype }), layout)];
    for (const [name, args, expected] of calls) {
      const result = g[name](a, ...args);
      const digits = dtype === 'f4' ? 5 : 12;
      expect([name, result.dtype.name, result.astype('f8').tolist()]).toEqual([
        name,
        expected.dtype,
        expected.values.map((row) => row.map((x) => near(x, digits))),
      ]);
    }
  });
});

describe('each group has the reduction of its members', () => {
  const NUMBERS = ['?', 'i1', 'u4', 'i8', 'f2', 'bfloat16', 'f8', 'g', 'c8', 'G'];
  const LAYOUT_NAMES = Object.keys(LAYOUTS);

  function draw(random, dtype) {
    const extents = (most) =>
      Array.from({ length: random.integer(0, most) }, () => random.pick([1, 2, 3]));
    const [outer, inner] = [extents(1), extents(1)];
    const keyShape = random.pick([[], [0], [1], [9], [9], [3, 4], [70]]);
    const shape = [...outer, ...keyShape, ...inner];
    const drawn = (extent, next) =>
      array(Array.from({ length: extent.reduce((a, b) => a * b, 1) }, next)).reshape(extent);
    let data = drawn(shape, () => random.pick([0, 1, 1, 1, 2]))
      .astype('i8')
      .astype(dtype);
    if ('fc'.includes(data.dtype.kind) && data.size > 0 && random.chance(0.3))
      data.flat.set(0, NaN);
    if ('mM'.includes(data.dtype.kind) && data.size > 0 && random.chance(0.3))
      data.flat.set(0, 'NaT');
    const chance = random.pick([0, 0.3, 0.9]);
    if (chance > 0) data = ma.array(data, { mask: drawn(shape, () => random.chance(chance)) });
    const keys = ma.maskedEqual(
      drawn(keyShape, () => random.integer(0, 3)),
      3,
    );
    const a = inLayout(data, random.pick(LAYOUT_NAMES));
    const lines = ma.asarray(a).reshape([...outer, keys.size, ...inner]);
    return { a, keys, lines, axis: outer.length };
  }

  function outcomeOf(run) {
    try {
      const result = run();
      const values = 'fc'.includes(result.dtype.kind) ? result.astype('c8') : result;
      return [result.dtype.name, result.shape, texts(values)];
    } catch (error) {
      return error.code;
    }
  }

  test.each([...NUMBERS, 'm8[s]', 'M8[D]', 'U2', 'S2', 'T', 'O'])('for %s', (dtype) => {
    const random = new Random(dtype);
    for (let round = 0; round < 12; round++) {
      const { a, keys, lines, axis } = draw(random, dtype);
      const g = groupBy(keys);
      const members = g.keys.tolist().map((key) => keys.equal(key).ravel().nonzero()[0]);
      const calls = [
        ...[...REDUCTIONS, 'count', 'argmin', 'argmax'].map((name) => [name]),
        ['quantile', 0.25],
        ['quantile', 0.6, { method: 'lower' }],
      ];
      for (const [name, q, options] of calls) {
        const args = [...(q ? [q] : []), { ...options, axis }];
        const ofRows = (rows) => {
          const found = ma[name](lines.take(rows, { axis }), ...args);
          return name.startsWith('arg') ? ma.take(rows, found) : found;
        };
        const actual = outcomeOf(() => g[name](a, ...args));
        // Without groups, one masked row shows the dtype, or the error.
        const row = ma.maskedAll(lines.shape.with(axis, 1), { dtype: a.dtype });
        const none = () =>
          ma[name](row, ...args)
            .reshape(row.shape)
            .take([], { axis });
        const expected = outcomeOf(
          members.length > 0 ? () => ma.stack(members.map(ofRows), { axis }) : none,
        );
        expect(actual, `${name} in round ${round}`).toEqual(expected);
      }
    }
  });
});

describe('accuracy', () => {
  test.each(recorded.exact)(
    'a variance of $var keeps its digits',
    ({ values, mean, var: spread }) => {
      const g = groupBy(nd.zeros(values.length));
      expect(g.mean(values).get(0) / mean).toBeCloseTo(1, 15);
      expect(g.var(values).get(0) / spread).toBeCloseTo(1, 14);
    },
  );

  test.each([
    ['mixed', (rows) => rows.remainder(2)],
    ['sorted', (rows) => rows.floorDivide(50_000)],
  ])('a long sum does not drift, with %s keys', (_, keysOf) => {
    const g = groupBy(keysOf(arange(100_000)));
    expect(g.sum(nd.full([100_000], 0.1)).tolist()).toEqual([5000, 5000]);
    expect(g.last(arange(100_000)).max()).toBe(99_999);
  });

  test('float32 is rounded once', () => {
    const a = array([2 ** 24, 1, 1], { dtype: 'f4' });
    expect(groupBy([0, 0, 0]).sum(a).tolist()).toEqual([2 ** 24 + 2]);
  });

  test('a sum may overflow or hold infinities', () => {
    const a = [1e308, 1e308, Infinity, 1, Infinity, -Infinity];
    expect(groupBy([0, 0, 1, 1, 2, 2]).sum(a).tolist()).toEqual([Infinity, Infinity, NaN]);
  });

  test('a column has the bits that it has alone, in any layout', () => {
    const a = nd.sin(arange(120_000)).reshape([-1, 3]);
    const g = groupBy(arange(40_000).remainder(3));
    const alone = g.var(a.index(':', 1).copy()).tolist();
    expect(g.var(a).index(':', 1).tolist()).toEqual(alone);
    expect(g.var(a.T.copy(), { axis: -1 }).index(1).tolist()).toEqual(alone);
  });

  test('times do not wrap', () => {
    const top = 2n ** 63n - 1n;
    const [g, a] = [groupBy([0, 0, 1]), array([top, top - 2n, -top], { dtype: 'm8[ns]' })];
    expect(g.mean(a).astype('i8').tolist()).toEqual([top - 1n, -top]);
    expect(g.median(a).astype('i8').tolist()).toEqual([top - 1n, -top]);
    expect(() => g.sum(a)).toThrow(coded(RangeError, 'VALUE', 'out of range'));
  });
});

describe('groups', () => {
  const g = groupBy(ma.array([0, 25, null, 1, 2]), { every: 10 });

  test.each([...REDUCTIONS, 'argmin', 'argmax', 'first', 'last'])(
    'mask the %s of an empty one',
    (name) => {
      for (const dtype of ['f8', 'O']) {
        const result = g[name](array([1, 2, 3, 4, 5], { dtype }));
        expect(ma.getmaskarray(result).tolist()).toEqual([false, true, false]);
      }
    },
  );

  test('count in a plain array, and mask a spread of too few', () => {
    expect(g.count([1, 2, 3, 4, 5])).toEqual(array([3n, 0n, 1n]));
    expect(g.var([1, 2, 3, 3, 5], { ddof: 1 }).tolist()).toEqual([4, null, null]);
  });

  test('give the first and last valid element of any dtype', () => {
    const rows = [
      [null, null],
      ['b', 2],
      ['c', 3],
      ['d', null],
      ['e', 5],
    ];
    const a = ma.array(rows, { dtype: { name: 'T', n: 'i2' } });
    expect(g.first(a).field('name').tolist()).toEqual(['d', null, 'b']);
    expect(g.first(a).field('n').tolist()).toEqual([null, null, 2]);
    expect(g.last(a.field('name')).tolist()).toEqual(['e', null, 'b']);
    expect(g.count(a).tolist()).toEqual([2n, 0n, 1n]);
    expect(
      groupBy([], { bins: [0, 1] })
        .first([])
        .tolist(),
    ).toEqual([null]);
  });

  test('put the axes of q first', () => {
    expect(g.quantile([1, 2, 3, 3, 5], [0, 0.25]).tolist()).toEqual([
      [1, null, 2],
      [2, null, 2],
    ]);
  });

  test('skip masked weights, and mask those that sum to 0', () => {
    const weights = ma.array([1, 0, 1, null, 3]);
    expect(g.average([1, 2, 3, NaN, 5], { weights }).tolist()).toEqual([4, null, null]);
  });

  test('expand a statistic along any axis', () => {
    expect(g.expand(['a', 'b', 'c']).tolist()).toEqual(['a', 'c', null, 'a', 'a']);
    const zones = groupBy([
      [7, 5],
      [5, 5],
    ]);
    expect(
      zones
        .expand(
          ma.array([
            [1, 2],
            [null, 4],
          ]),
          { axis: -1 },
        )
        .tolist(),
    ).toEqual([
      [
        [2, 1],
        [1, 1],
      ],
      [
        [4, null],
        [null, null],
      ],
    ]);
    expect(
      groupBy(ma.array([null]))
        .expand([])
        .tolist(),
    ).toEqual([null]);
  });

  test('do not change with their keys', () => {
    const keys = array([0, 1, 0], { dtype: 'u1' });
    const own = groupBy(keys);
    keys.fill(1);
    own.keys.fill(9);
    expect(own.sum([1, 2, 4]).tolist()).toEqual([5, 2]);
    expect(nd.summarize([1, 2, 4], { by: own }).keys.tolist()).toEqual([0, 1]);
  });

  const five = [1, 2, 3, 4, 5];
  test.each([
    [
      () => g.mean([1, 2]),
      RangeError,
      'SHAPE',
      'the shape of the keys, [5], from axis 0 on, got [2]',
    ],
    [() => g.mean(1), RangeError, 'SHAPE', 'got []'],
    [() => g.mean(five, { axis: 1 }), RangeError, 'AXIS', 'axis 1'],
    [() => g.mean(five, { axis: [0] }), TypeError, 'ARGUMENT', 'axis'],
    [() => g.std(five, { ddof: '1' }), TypeError, 'ARGUMENT', 'ddof'],
    [() => g.min(five, { ddof: 1 }), TypeError, 'OPTION', 'ddof'],
    [() => g.mean(five.map(String)), TypeError, 'DTYPE', 'mean does not take'],
    [() => g.quantile(five, 50), RangeError, 'VALUE', 'from 0 to 1'],
    [() => g.average(five, { weights: [1] }), RangeError, 'SHAPE', 'weights must have shape [5]'],
    [() => g.expand(five), RangeError, 'SHAPE', 'each of the 3 groups'],
    [() => new nd.Groups(five), TypeError, 'ARGUMENT', 'call groupBy'],
  ])('refuse %s', (run, ...error) => {
    expect(run).toThrow(coded(...error));
  });
});
