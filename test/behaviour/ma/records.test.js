import { array, ma } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const dtype = [
  ['id', 'i2'],
  [
    'at',
    [
      ['x', 'f4'],
      ['tag', 'O'],
    ],
  ],
  ['v', 'f8', [2]],
];
const fillValue = { id: -1, at: { x: 0.5, tag: 'none' }, v: [10, 20] };
const sample = () =>
  ma.array([{ id: 1, at: { x: null, tag: 'a' }, v: [NaN, null] }, null], { dtype, fillValue });

test('the fill value follows fields, casts and rows', () => {
  const a = sample();
  expect(a.filled().get(1).tolist()).toEqual(fillValue);
  expect(a.field('at').field('tag').filled().tolist()).toEqual(['a', 'none']);
  expect(a.index('::-1').field('id').fillValue).toBe(-1);
  expect(a.get(0).get('v').fillValue).toBe(10);
  expect(a.fields(['v', 'id']).fillValue.tolist()).toEqual({ v: [10, 20], id: -1 });
  const cast = a.fields(['id', 'v']).astype('u1,(2,)i4');
  expect(cast.fillValue.tolist()).toEqual({ f0: 255, f1: [10, 20] });
  expect(() => a.fillValue.set('id', 0)).toThrow(coded(RangeError, 'READ_ONLY'));
});

test('records always have a mask, which their fields share', () => {
  const a = ma.array([[1, 2]], { dtype: 'i4,f4' });
  expect(a.recordmask.tolist()).toEqual([false]);
  a.mask.field('f0').assign(true);
  expect([a.tolist(), ma.isMasked(a.get(0))]).toEqual([[{ f0: null, f1: 2 }], true]);
  a.field('f1').set([0], ma.masked);
  expect([a.recordmask.tolist(), ma.countMasked(a)]).toEqual([[true], 1]);
});

test('invalid values are masked and fixed field by field', () => {
  const fixed = ma.fixInvalid(sample());
  expect(fixed.get(0).tolist()).toEqual({ id: 1, at: { x: null, tag: 'a' }, v: [null, null] });
  expect(fixed.data.field('v').get(0, 0)).toBe(10);
});

test('a masked field plays no part in a comparison', () => {
  const a = ma.array(
    array(
      [
        [1, 2],
        [1, 9],
        [3, 2],
      ],
      { dtype: 'i4,i4' },
    ),
  );
  a.field('f1').set([1], ma.masked);
  const result = ma.maskedEqual(a, { f0: 1, f1: 2 });
  expect(result.recordmask.tolist()).toEqual([true, true, false]);
  expect(result.fillValue.tolist()).toEqual({ f0: 1, f1: 2 });
});

test('a record with any masked field is a gap in a run', () => {
  expect(ma.clumpMasked(sample()).map(String)).toEqual(['0:2']);
});

test('fromflex undoes toflex, and shares its memory', () => {
  const flex = sample().toflex();
  const a = ma.fromflex(flex);
  expect(a.tolist()).toEqual(sample().tolist());
  a.field('id').set([0], ma.masked);
  expect(flex.field('_mask').field('id').get(0)).toBe(true);
});

test('masks of different fields do not combine', () => {
  const [a, b] = ['i4,i4', 'i4,i4,i4'].map((spec) => ma.makeMaskNone(1, { dtype: spec }));
  expect(() => ma.maskOr(a, b)).toThrow(coded(RangeError, 'DTYPE', 'same fields'));
  expect(ma.maskOr(a, [true]).tolist()).toEqual([{ f0: true, f1: true }]);
});

test('the mask of assigned records takes the fields of the target', () => {
  const numbers = ma.array([5, 6]);
  numbers.assign(ma.array([{ a: null }, { a: 2 }], { dtype: { a: 'f8' } }));
  expect(numbers.tolist()).toEqual([null, 2]);
  const wide = [
    ['a', 'f8', [2]],
    ['b', 'f8'],
  ];
  const rows = [
    { a: [1, null], b: 2 },
    { a: [3, 4], b: 5 },
  ];
  const hard = ma.array(rows, { dtype: wide }).hardenMask();
  hard.assign(
    ma.array(
      [
        { a: 7, b: null },
        { a: null, b: 8 },
      ],
      { dtype: { a: 'f8', b: 'f8' } },
    ),
  );
  expect(hard.tolist()).toEqual([
    { a: [7, null], b: null },
    { a: [null, null], b: 8 },
  ]);
});
