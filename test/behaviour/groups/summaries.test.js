import { arange, array, groupBy, ma, pack, sin, summarize, Summary, zeros } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const viaJSON = (summary) => Summary.fromJSON(JSON.stringify(summary));
const STATISTICS = ['count', 'sum', 'mean', 'var', 'std', 'min', 'max'];

test.each(['f8', 'f4', 'i2', 'g', 'c16'])(
  'chunks of %s merge to the summary of each group',
  (dtype) => {
    const values = sin(arange(360)).multiply(100).astype(dtype).reshape([2, 60, 3]);
    const a = ma.array(values, { mask: arange(360).remainder(7).equal(0).reshape(values.shape) });
    const keys = ma.maskedEqual(arange(60).floorDivide(9).add(arange(60).remainder(2)), 3);
    const total = ['40:', ':13', '13:13', '13:40']
      .map((rows) => viaJSON(summarize(a.index(':', rows), { by: keys.index(rows), axis: 1 })))
      .reduce((all, next) => all.merge(next));
    expect([total.keys.tolist(), total.shape]).toEqual([
      [0, 1, 2, 4, 5, 6, 7],
      [2, 7, 3],
    ]);
    total.keys.tolist().forEach((key, i) => {
      const alone = summarize(a.take(keys.equal(key).ravel().nonzero()[0], { axis: 1 }), {
        axis: 1,
      });
      for (const name of STATISTICS)
        expect(ma.allclose(total[name]().index(':', i), alone[name](), { rtol: 1e-12 }), name).toBe(
          true,
        );
    });
  },
);

test('a spread keeps its digits across merges', () => {
  const parts = [
    [4, 7],
    [13, 16],
  ].map((x) => summarize(array(x).add(1e15), { by: ['a', 'a'] }));
  expect(parts[0].merge(parts[1]).var({ ddof: 1 }).tolist()).toEqual([30]);
});

test('records have each field by key, with the axes of a subarray', () => {
  const dtype = [
    ['site', 'U1'],
    ['at', 'M8[D]'],
    ['xy', 'i2', [2]],
  ];
  const log = array(
    [
      ['b', '2024-01-02', [1, 2]],
      ['a', 'NaT', [3, 4]],
      ['b', '2024-01-01', [5, 6]],
    ],
    { dtype },
  );
  const one = summarize(log, { by: log.field('site') });
  const s = viaJSON(one).merge(one);
  expect(s.count().site.tolist()).toEqual([2n, 4n]);
  expect(s.min().at.astype('U10').tolist()).toEqual(['NaT', '2024-01-01']);
  expect(s.field('xy').sum().tolist()).toEqual([
    [6n, 8n],
    [12n, 16n],
  ]);
  expect(s.field('xy').keys.tolist()).toEqual(['a', 'b']);
});

test('intervals keep their empty groups', () => {
  const s = viaJSON(summarize([1, 2, 6], { by: groupBy([1, 25, 3], { every: 10 }) }));
  expect([s.keys.tolist(), s.merge(s).mean().tolist()]).toEqual([
    [0, 10, 20],
    [3.5, null, 2],
  ]);
});

test('keys of text merge whatever their length, also among several', () => {
  const of = (site, hour) => summarize([1, 2], { by: { site, hour } });
  const s = of(['a', 'b'], [1, 1]).merge(of(['abc', 'b'], [2, 1]));
  expect(s.keys.field('site').tolist()).toEqual(['a', 'abc', 'b']);
  expect(s.sum().tolist()).toEqual([1, 1, 4]);
});

test('the mean of timedeltas is exact where their sum does not fit', () => {
  const top = 2n ** 63n - 1n;
  const s = summarize(array([top, top - 3n, -top, -top], { dtype: 'm8[ns]' }), {
    by: [0, 0, 1, 1],
  });
  expect(s.mean().astype('i8').tolist()).toEqual([top - 2n, -top]);
});

describe('JSON', () => {
  const nested = zeros(2, {
    dtype: [
      ['p', [['x', '>i2', [2]]]],
      ['t', 'T'],
    ],
  });
  nested.field('t').assign(['b', 'a']);

  test.each([
    ['bools', [true, false]],
    ['NaN', [NaN, -Infinity]],
    ['uint64', array([2n ** 64n - 1n, 0n], { dtype: '>u8' })],
    ['long doubles', array(['0.1', '1e400'], { dtype: 'g' })],
    ['complex numbers', array(['1+2j', '1+1j'], { dtype: 'c8' })],
    ['dates', array(['NaT', '2024-01-01'], { dtype: 'M8[5m]' })],
    ['text', ['🙂"', '']],
    ['strings', array(['\u0000', 'b'], { dtype: 'T' })],
    ['bytes', array(['b', 'a'], { dtype: 'S3' })],
    ['records', pack({ a: [2, 1], b: ['x', 'y'] }, { a: 'f2', b: 'U1' })],
    ['nested records', nested],
    ['nothing', ma.array([null, null])],
  ])('keeps keys of %s', (_, by) => {
    const s = summarize([1, 2], { by });
    const back = viaJSON(s);
    expect([back.toJSON(), back.keys]).toEqual([s.toJSON(), s.keys]);
    expect(back.merge(s).sum().tolist()).toEqual(s.sum().multiply(2).tolist());
  });

  test('has a new version only with keys', () => {
    expect(Object.keys(summarize([1]).toJSON())).toEqual(['format', 'version', 'shape', 'tallies']);
    expect([summarize([1]).toJSON().version, summarize([1]).keys]).toEqual([1, null]);
    expect(summarize([1], { by: [1] }).toJSON().version).toBe(2);
  });

  const good = summarize([1, 2], { by: [5, 7] }).toJSON();
  const withKeys = (keys) => ({ by: { axis: 0, keys } });
  test.each([
    { version: 1 },
    { by: undefined },
    { by: null },
    { by: { ...good.by, axis: 1 } },
    { by: { ...good.by, axis: 'length' } },
    withKeys({ dtype: 'f8', values: ['7', '5'] }),
    withKeys({ dtype: 'f8', values: ['5', '5'] }),
    withKeys({ dtype: 'f8', values: ['5'] }),
    withKeys({ dtype: 'O', values: ['5', '7'] }),
    withKeys({ dtype: 'T', values: [5, 7] }),
    withKeys({ dtype: 'U100000000', values: 'YWI=' }),
    withKeys({ dtype: 'S1', values: 'Y?WI=' }),
    { shape: [2 ** 31], tallies: { fields: [] }, ...withKeys({ fields: [] }) },
    withKeys({ fields: [['a', [2 ** 30], good.by.keys]] }),
  ])('is refused with %j', (damage) => {
    expect(() => Summary.fromJSON({ ...good, ...damage })).toThrow(coded(RangeError, 'VALUE'));
  });
});

const keyed = summarize([1, 2], { by: [5, 7] });
const square = zeros([2, 2]);
test.each([
  [() => keyed.merge(summarize(square, { axis: 0 })), RangeError, 'SHAPE', 'one without'],
  [() => summarize([1]).merge(keyed), RangeError, 'SHAPE', 'one without'],
  [() => keyed.merge(summarize(square, { by: [5, 7] })), RangeError, 'SHAPE', '[2, 2]'],
  [
    () => summarize(square, { by: [5, 7] }).merge(summarize(square, { by: [5, 7], axis: 1 })),
    RangeError,
    'SHAPE',
    'axis 1',
  ],
  [() => keyed.merge(summarize([1], { by: ['5'] })), TypeError, 'DTYPE', 'keys of dtype'],
  [() => keyed.merge(summarize([1n], { by: [5] })), TypeError, 'DTYPE', 'int64'],
  [() => summarize([1], { by: [5, 7] }), RangeError, 'SHAPE', 'the shape of the keys'],
  [() => summarize([1], { by: array([5], { dtype: 'O' }) }), TypeError, 'DTYPE', 'objects'],
])('%s is refused', (run, ...error) => {
  expect(run).toThrow(coded(...error));
});
