import { readFileSync } from 'node:fs';

import { arange, array, ma, ndenumerate, ndindex, nditer, slice, zeros } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';

const recorded = JSON.parse(
  readFileSync(new URL('../../fixtures/iteration.json', import.meta.url)),
);
const matrix = () => arange(6).reshape([2, 3]);

test('for...of gives views of the first axis, or elements, as they are at that moment', () => {
  const a = ma.array(matrix());
  for (const row of a) row.set([1], ma.masked);
  expect([...a.index(0)]).toEqual([0, ma.masked, 2]);
  const sums = arange(4);
  const seen = [];
  for (const x of sums) sums.set([-1], sums.get(-1) + seen.push(x));
  expect(seen).toEqual([0, 1, 2, 9]);
  expect([...zeros([2, 0])].map(({ shape }) => shape)).toEqual([[0], [0]]);
  expect(() => [...array(1)]).toThrow(coded(TypeError, 'SHAPE'));
});

test('ndenumerate and ndindex give lists that the caller may keep', () => {
  expect([...ndenumerate([[1, null]])]).toEqual([
    [[0, 0], 1],
    [[0, 1], ma.masked],
  ]);
  expect([...ndindex(2, 1, 2)].join(' ')).toBe('0,0,0 0,0,1 1,0,0 1,0,1');
  expect([[...ndindex()], [...ndindex([3, 0])]]).toEqual([[[]], []]);
  expect(() => ndindex(-1)).toThrow(coded(RangeError, 'SHAPE'));
});

describe.each(Object.keys(LAYOUTS))('flat, in the layout %s', (layout) => {
  const made = () => inLayout(ma.array(matrix(), { mask: matrix().equal(4) }), layout);

  test('reads in C order', () => {
    const { flat } = made();
    expect([...flat]).toEqual([0, 1, 2, 3, ma.masked, 5]);
    expect([flat.length, flat.get(3), flat.get(-2)]).toEqual([6, 3, ma.masked]);
    expect(flat.index('::-2').tolist()).toEqual([5, 3, 1]);
    expect(flat.index([[4], [-6]]).tolist()).toEqual([[null], [0]]);
    expect(flat.index(arange(6).greater(2)).tolist()).toEqual([3, null, 5]);
    expect(flat.index(slice(2)).base).toBeNull();
    expect(() => flat.index([6])).toThrow(coded(RangeError, 'INDEX', 'length 6'));
    expect(() => flat.index([true])).toThrow(coded(RangeError, 'INDEX'));
  });

  test('writes through, and repeats the values', () => {
    const a = made();
    a.flat.set('1::2', [7, 8]);
    a.flat.set([0], ma.masked);
    a.flat.set(4, 9);
    expect(a.flat.copy().tolist()).toEqual([null, 7, 2, 8, 9, 7]);
    a.hardenMask().flat = [1, 2, 3, null];
    expect(a.flat.copy().tolist()).toEqual([null, 2, 3, null, 1, 2]);
  });
});

describe('nditer', () => {
  const operandFor = ({ stored, axes, steps }) =>
    arange(stored.reduce((a, b) => a * b))
      .reshape(stored)
      .transpose(axes)
      .index(...steps.map((step) => slice(null, null, step)));

  test("takes NumPy's steps", () => {
    for (const { operands, order, steps, runs } of recorded) {
      const views = operands.map(operandFor);
      const it = nditer(views, { order, flags: ['f_index'] });
      expect(Array.from(it, (values) => [[values].flat(), it.multiIndex, it.index])).toEqual(steps);
      const middle = steps.length >> 1;
      const [values, indices, position] = steps[middle];
      it.multiIndex = indices;
      expect([[it.value].flat(), it.iterindex]).toEqual([values, middle]);
      it.reset();
      it.index = position;
      expect(it.multiIndex).toEqual(indices);
      const inRuns = nditer(views, { order, flags: ['external_loop'] });
      expect(Array.from(inRuns, (run) => [run].flat().flatMap((x) => x.tolist()))).toEqual(runs);
    }
  });

  test('writes to new operands, which are masked if an input is', () => {
    const it = nditer([[1, null], array([[10], [20]]), null]);
    for (const [x, y] of it) it.set(2, x === ma.masked ? x : x + y);
    expect(it.operands[2].tolist()).toEqual([
      [11, null],
      [21, null],
    ]);
  });

  test('reduces and forms outer products through opAxes', () => {
    const opFlags = [['readonly'], ['readwrite']];
    const sums = nditer([matrix(), null], {
      flags: ['reduce_ok'],
      opFlags,
      opAxes: [null, [0, -1]],
    });
    for (const [x, total] of sums) sums.set(1, total + x);
    expect(sums.operands[1].tolist()).toEqual([3, 12]);
    const opAxes = [
      [0, -1],
      [-1, 0],
    ];
    expect(Array.from(nditer([arange(2), arange(3)], { opAxes }), ([x, y]) => x * y)).toEqual([
      0, 0, 0, 0, 1, 2,
    ]);
    expect([...nditer(array(5), { itershape: [2] })]).toEqual([5, 5]);
  });

  test('casts a written operand back when the loop ends, even early', () => {
    const a = array([1, 2, 3], { dtype: 'i1' });
    const it = nditer(a, { opFlags: ['readwrite'], opDtypes: ['f8'], casting: 'unsafe' });
    for (const x of it) {
      it.set(0, x * 2.5);
      if (x === 2) break;
    }
    expect(a.tolist()).toEqual([2, 5, 3]);
    expect(nditer([a, zeros(3, { dtype: 'u1' })], { flags: ['common_dtype'] }).dtypes.join()).toBe(
      'int16,int16',
    );
  });

  test('reads from a copy under copy_if_overlap', () => {
    const a = arange(4);
    const opFlags = [['writeonly'], []];
    const it = nditer([a, a.index('::-1')], { flags: ['copy_if_overlap'], opFlags });
    for (const [, x] of it) it.set(0, x);
    expect(a.tolist()).toEqual([3, 2, 1, 0]);
  });

  test('steps by hand, within a range, and through nothing', () => {
    const it = nditer(matrix());
    it.iterrange = [3, 5];
    expect([it.value, it.iternext(), it.value, it.iternext()]).toEqual([3, true, 4, false]);
    expect(() => it.value).toThrow(coded(RangeError, 'INDEX'));
    expect([...nditer(zeros([2, 0]), { flags: ['external_loop'] })]).toEqual([]);
    expect([...nditer(array(3), { flags: ['external_loop'] })][0].tolist()).toEqual([3]);
  });

  test.each([
    [() => nditer(matrix()).set(0, 1), RangeError, 'READ_ONLY'],
    [() => nditer(matrix(), { flags: ['external_loop'] }).value.fill(0), RangeError, 'READ_ONLY'],
    [() => nditer(matrix().diagonal(), { opFlags: ['readwrite'] }), RangeError, 'READ_ONLY'],
    [() => nditer([[1, 2]], { opFlags: ['readwrite'] }), TypeError, 'ARGUMENT'],
    [() => nditer([matrix(), arange(3)], { opFlags: ['readwrite'] }), RangeError, 'SHAPE'],
    [() => nditer([matrix(), arange(3)], { opFlags: ['no_broadcast'] }), RangeError, 'SHAPE'],
    [() => nditer(matrix(), { itershape: [1, 3] }), RangeError, 'SHAPE'],
    [() => nditer(matrix(), { opAxes: [[0, 0]] }), RangeError, 'AXIS'],
    [() => nditer(matrix(), { opDtypes: ['f4'] }), TypeError, 'CAST'],
    [() => nditer(matrix(), { flags: ['multi'] }), RangeError, 'ARGUMENT'],
    [() => nditer(matrix(), { flags: ['c_index', 'f_index'] }), RangeError, 'ARGUMENT'],
    [() => nditer([null]), TypeError, 'DTYPE'],
    [() => nditer([]), RangeError, 'ARGUMENT'],
  ])('refuses %s', (call, type, topic) => {
    expect(call).toThrow(coded(type, topic));
  });
});

test.each(['writeonly', 'readwrite'])('nditer casts back only what it visits, as %s', (flag) => {
  const a = array([0.1, 0.2, 0.3, 0.4]);
  const it = nditer(a.index('::-1'), {
    flags: ['ranged', 'buffered'],
    opFlags: [flag],
    opDtypes: ['f4'],
    casting: 'same_kind',
    order: 'C',
  });
  it.iterrange = [1, 2];
  for (const _ of it) it.set(0, 9);
  expect(a.tolist()).toEqual([0.1, 0.2, 9, 0.4]);
});

test('nditer casts back runs', () => {
  const a = arange(6).astype('f4').reshape([2, 3]);
  const options = {
    flags: ['external_loop'],
    opFlags: ['readwrite'],
    opDtypes: ['f8'],
    casting: 'same_kind',
  };
  for (const run of nditer(a.T, options)) run.assign(run.add(1));
  expect(a.ravel().tolist()).toEqual([1, 2, 3, 4, 5, 6]);
});

test('reset of nditer sees what was assigned to an operand', () => {
  const total = array(100, { dtype: 'f4' });
  const it = nditer([arange(4), total], {
    flags: ['reduce_ok', 'buffered'],
    opFlags: [['readonly'], ['readwrite']],
    opDtypes: ['f8', 'f8'],
    casting: 'same_kind',
  });
  it.operands[1].assign(0);
  it.reset();
  for (const [x, sum] of it) it.set(1, sum + x);
  expect(total.item()).toBe(6);
});
