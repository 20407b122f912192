import assert from 'node:assert';
import { isDeepStrictEqual } from 'node:util';

import * as nd from 'ndmask';
import { chai, describe, expect, test } from 'vitest';

import { inLayout, LAYOUTS } from '../../support/layouts.js';

const { array, dtype, ma, rec, summarize, zeros } = nd;

function passes(check) {
  try {
    check();
    return true;
  } catch (error) {
    if (error.name !== 'AssertionError') throw error;
    return false;
  }
}

const JUDGES = {
  isDeepStrictEqual,
  deepStrictEqual: (a, b) => passes(() => assert.deepStrictEqual(a, b)),
  deepEqual: (a, b) => passes(() => assert.deepEqual(a, b)),
  toEqual: (a, b) => passes(() => expect(a).toEqual(b)),
  toStrictEqual: (a, b) => passes(() => expect(a).toStrictEqual(b)),
  chai: (a, b) => passes(() => chai.assert.deepEqual(a, b)),
};

const records = (x, type = 'f4', name = 'x') =>
  array([[x, [1, 2]]], {
    dtype: [
      [name, type],
      ['y', 'i2', [2]],
    ],
  });
const objects = (first) => array([first, 'b'], { dtype: 'O' });

/** Within a group, each value differs from every other. */
const GROUPS = {
  values: () => [[1, 2], [1, 3], [2, 1], [1, NaN], [[1, 2]], [[1], [2]]].map((x) => array(x)),
  dtypes: () =>
    ['<f8', '>f8', 'f4', 'i8', 'c8', 'g', 'S', 'U', 'T', 'O'].map((t) => array([1], { dtype: t })),
  times: () =>
    [
      [1n, 'M8[s]'],
      [2n, 'M8[s]'],
      [1n, 'M8[D]'],
      [1n, 'm8[s]'],
      ['NaT', 'M8[s]'],
    ].map(([x, t]) => array([x], { dtype: t })),
  'no axes': () => [array(1), array(2), array([1]), ma.array(1, { mask: true }), ma.array(3)],
  empty: () => [zeros(0), zeros([0, 2]), zeros([0, 3]), zeros(0, { dtype: 'i1' })],
  masks: () =>
    [
      [1, 2],
      [1, null],
      [null, 2],
      [3, null],
    ].map((x) => ma.array(x)),
  objects: () => [
    ma.array(objects(null)),
    ma.array(objects(null), { mask: [1, 0] }),
    ma.array(objects({ a: 1 })),
    ma.array(objects({ a: 2 })),
  ],
  records: () => [
    records(1),
    records(2),
    records(1, 'f8'),
    records(1, 'f4', 'z'),
    ma.array(records(1), { mask: true }),
  ],
  'one record': () => GROUPS.records().map((a) => a.get(0)),
  'rec arrays': () =>
    GROUPS.records()
      .slice(0, 4)
      .map((a) => rec.array(a)),
  'one record of a rec array': () => GROUPS['rec arrays']().map((a) => a.get(0)),
  flat: () => [array([1, 2]).flat, array([1, 3]).flat],
  summaries: () => [summarize([1, 2]), summarize([1, 3]), summarize(records(1))],
  DType: () => ['f4', '>f4', 'M8[s]', 'M8[D]', { x: 'f4' }, { y: 'f4' }].map((t) => dtype(t)),
  scalars: () => [
    new nd.Datetime64(1n, 's'),
    new nd.Datetime64(2n, 's'),
    new nd.LongDouble(1),
    new nd.LongDouble('0.1'),
    new nd.Complex(1, 2),
  ],
  limits: () => [nd.finfo('f4'), nd.finfo('f8'), nd.iinfo('i4'), nd.iinfo('i8')],
};

describe.each(Object.entries(JUDGES))('%s', (_, same) => {
  test.each(Object.entries(GROUPS))('tells %s apart', (_name, make) => {
    const verdicts = make().map((a) => make().map((b) => same(a, b)));
    expect(verdicts).toEqual(verdicts.map((row, i) => row.map((_verdict, j) => i === j)));
  });

  test.each(Object.keys(LAYOUTS).filter((name) => name !== 'swapped'))(
    'ignores the layout %s',
    (layout) => {
      const a = ma.array([
        [1, null, NaN],
        [4, 5, 6],
      ]);
      expect([same(a, inLayout(a, layout)), same(a.data, inLayout(a.data, layout))]).toEqual([
        true,
        true,
      ]);
    },
  );

  test('ignores hidden values, a clear mask, the fill value and metadata', () => {
    expect(same(ma.array([1, 2], { mask: [0, 1] }), ma.array([1, 9], { mask: [0, 1] }))).toBe(true);
    expect(same(ma.array([1]), ma.array([1], { mask: [0], fillValue: 7 }))).toBe(true);
    expect(same(zeros(1), zeros(1, { dtype: dtype('f8', { metadata: { a: 1 } }) }))).toBe(true);
  });

  test('sees later writes, also to a frozen array', () => {
    const [a, b] = [Object.freeze(zeros(2)), zeros(2)];
    Object.values(a).forEach(Object.freeze);
    expect(same({ a }, { a: b })).toBe(true);
    a.set([0], 1);
    expect(same({ a }, { a: b })).toBe(false);
  });

  test('goes by the elements of a subclass that copies all attributes', () => {
    class Tagged extends nd.NDArray {
      arrayFinalize(parent) {
        Object.assign(this, parent);
      }
    }
    const a = array([1, 2, 1]).view(Tagged);
    expect([same(a.index(':1'), a.index('1:2')), same(a.index(':1'), a.index('2:'))]).toEqual([
      false,
      true,
    ]);
  });
});

test('structuredClone refuses what it would empty', () => {
  for (const value of [zeros(1), ma.zeros(1), records(1).get(0), summarize([1]), zeros(1).flat])
    expect(() => structuredClone({ value })).toThrow(/could not be cloned/);
});

test('the JSON of a spread array holds only its attributes', () => {
  expect(JSON.stringify({ ...Object.assign(array([1n]), { tag: 'v' }) })).toBe('{"tag":"v"}');
});
