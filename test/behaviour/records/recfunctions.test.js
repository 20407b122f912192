/** What NumPy cannot record: masks, views, odd names, and the inputs on which it goes wrong. */
import { dtype, ma, NDArray, recfunctions as rf, zeros } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { holey, rows, table } from './support.js';

describe('awkward records', () => {
  const token = { any: 'thing' };
  const point = dtype({ x: 'u1', y: '>f8' }, { align: true });
  const spec = [
    ['hidden', 'u2'],
    ['__proto__', '>i4'],
    [['Title', '0'], 'U3'],
    ['points', point, [2]],
    ['constructor', 'O'],
    ['when', 'M8[D]'],
  ];
  const names = ['when', '0', 'points', '__proto__', 'constructor'];
  const make = () =>
    table(
      dtype(spec, { align: true }),
      [
        9,
        1,
        'one',
        [
          [1, 2],
          [3, 4],
        ],
        token,
        '2020-01-01',
      ],
      [
        9,
        2,
        'two',
        [
          [5, 6],
          [7, 8],
        ],
        'text',
        '2020-01-02',
      ],
    ).fields(names);

  test.each(
    Object.entries({
      appendFields: (a) => rf.appendFields(a, 'new', [1, 2]),
      dropFields: (a) => rf.dropFields(a, 'absent'),
      joinBy: (a) => rf.joinBy('__proto__', a, rf.dropFields(a, names.toSpliced(3, 1))),
      mergeArrays: (a) => rf.mergeArrays([a, [1, 2]], { flatten: true }),
      renameFields: (a) => rf.renameFields(rf.renameFields(a, { 0: 'z' }), new Map([['z', '0']])),
      repackFields: (a) => rf.repackFields(a, { recurse: true }),
      requireFields: (a) => rf.requireFields(a, spec),
      stackArrays: (a) =>
        rf.stackArrays([a.index(':1'), rf.repackFields(a.index('1:'), { recurse: true })]),
    }),
  )('%s keeps every value and title', (_, run) => {
    for (const a of [make(), ma.array(make(), { mask: [false, false] })]) {
      const result = run(a);
      for (const name of names) expect(result.field(name).tolist()).toEqual(a.field(name).tolist());
      expect(result.field('constructor').get(0)).toBe(token);
      expect(result.dtype.fields['0'].title).toBe('Title');
    }
  });

  test('the records in a subarray are edited too', () => {
    const pointsOf = (a) => a.dtype.fields.points.dtype.base;
    expect(pointsOf(rf.dropFields(make(), 'x')).names).toEqual(['y']);
    expect(pointsOf(rf.renameFields(make(), { x: 'u' })).names).toEqual(['u', 'y']);
    expect(pointsOf(rf.repackFields(make(), { recurse: true })).itemsize).toBe(9);
    expect(rf.dropFields(make(), ['x', 'y']).dtype.names).not.toContain('points');
  });

  test('getFieldstructure gives whole paths, under any name', () => {
    const deep = [['__proto__', [['b', [['c', [['d', 'i4']]]]]]]];
    expect(Object.entries(rf.getFieldstructure(deep)).slice(2)).toEqual([
      ['c', ['__proto__', 'b']],
      ['d', ['__proto__', 'b', 'c']],
    ]);
    const options = { lastname: 'm', parents: { m: ['top'] } };
    expect(rf.getFieldstructure('i4,', options)).toEqual({ m: ['top'], f0: ['top', 'm'] });
  });
});

describe('masks and fill values', () => {
  test.each(
    Object.entries({
      appendFields: (a, options) => rf.appendFields(a, 'c', [0, 0], options),
      dropFields: (a, options) => rf.dropFields(a, [], options),
      mergeArrays: (a, options) => rf.mergeArrays(a, options),
      stackArrays: (a, options) => rf.stackArrays([a], options),
    }),
  )('%s keeps them, or fills on request', (_, run) => {
    const kept = run(holey()).fields(['a', 'b']);
    expect(rows(kept)).toEqual(rows(holey()));
    expect(rows(run(holey()).filled().fields(['a', 'b']))).toEqual(rows(holey().filled()));
    const plain = run(holey(), { usemask: false });
    expect(plain).toBeInstanceOf(NDArray);
    expect(rows(plain.fields(['a', 'b']))).toEqual(rows(holey().filled()));
  });

  test('renaming, repacking and requiring keep them', () => {
    for (const result of [
      rf.renameFields(holey(), { a: 'z' }),
      rf.repackFields(holey(), { align: true }),
      rf.requireFields(holey(), { a: 'i4', b: 'f8' }),
    ]) {
      expect(rows(result)).toEqual(rows(holey()));
      expect(rows(result.filled())).toEqual(rows(holey().filled()));
    }
  });

  test('a record array has no mask, so gaps must be filled first', () => {
    const append = (data, options) =>
      rf.appendFields([[1, 2]], 'x', data, { asrecarray: true, ...options });
    expect(append([3, 4]).x.tolist()).toEqual([3, 4]);
    expect(append([3], { usemask: false }).x.tolist()).toEqual([3, -1]);
    expect(() => append([3])).toThrow(coded(RangeError, 'MASKED', 'usemask'));
  });

  test('a renamed view shares data and mask', () => {
    const a = ma.zeros(1, { dtype: 'i4,i4' });
    rf.renameFields(a, { f0: 'x' }).set([0], [null, 3]);
    expect(rows(a)).toEqual([[null, 3]]);
  });

  test('fillValue reaches every gap, and only fields that have one', () => {
    const base = table({ id: 'u1' }, [1], [2]);
    const append = (fillValue, usemask) => rf.appendFields(base, 'x', [5], { fillValue, usemask });
    expect(append(NaN, false).field('x').tolist()).toEqual([5, NaN]);
    expect(append(NaN, true).filled().field('x').tolist()).toEqual([5, NaN]);
    expect(append({ x: 3 }, false).field('x').tolist()).toEqual([5, 3]);
    expect(append(undefined, false).field('x').tolist()).toEqual([5, -1]);
    expect(() => rf.appendFields(base, 'x', [1, 2, 3], { fillValue: -1 })).toThrow(
      coded(RangeError, 'VALUE', "field 'id'"),
    );
  });

  test('the default is -1 where a field can hold it', () => {
    const empty = zeros(0, { dtype: 'i1,u1,?,U2,O,M8[D]' });
    const [row] = rows(rf.mergeArrays([empty, [0]], { flatten: true }));
    expect(row.map(String)).toEqual(['-1', '255', 'true', '-1', '-1', 'NaT', '0']);
  });

  test('a masked value that cannot be cast does not throw', () => {
    const text = ma.array(['1', 'x'], { mask: [false, true] });
    const result = rf.appendFields([[0, 0]], 'n', text, { dtypes: 'i4', usemask: false });
    expect(result.field('n').tolist()).toEqual([1, 999999]);
  });
});

describe('appendFields and mergeArrays', () => {
  const base = () => table({ id: 'i4' }, [1], [2]);
  const pairs = [
    [1, 2],
    [3, 4],
  ];

  test('data of several axes makes a subarray', () => {
    expect(rf.appendFields(base(), 'v', pairs).field('v').tolist()).toEqual(pairs);
    const short = rf.appendFields(base(), 'v', [[1, 2]], { dtypes: '(2,)>i2' });
    expect(short.field('v').tolist()).toEqual([
      [1, 2],
      [null, null],
    ]);
    expect(
      rf
        .appendFields(zeros([2, 2]), 'v', pairs)
        .field('v')
        .tolist(),
    ).toEqual(pairs.flat());
  });

  test('records stay under the name they are given', () => {
    const result = rf.appendFields(base(), ['p', 'q'], [base(), base()]);
    expect(rf.getNames(result.dtype)).toEqual(['id', ['p', ['id']], ['q', ['id']]]);
  });

  test('a default name gives way to a real one', () => {
    const merged = rf.mergeArrays([zeros(1, { dtype: 'f8,f8' }), zeros(1, { dtype: 'f8,' })]);
    expect(merged.dtype.names).toEqual(['f1', 'f0']);
  });

  test.each([
    ['FIELD', () => rf.appendFields(base(), 'id', [1, 2])],
    ['ARGUMENT', () => rf.appendFields(base(), ['a', 'b'], [[1, 2]])],
    ['ARGUMENT', () => rf.appendFields(base(), 'a', [1, 2], { dtypes: ['f4', 'f4'] })],
    ['SHAPE', () => rf.appendFields(base(), 'a', zeros([3, 2]))],
    ['SHAPE', () => rf.appendFields(base(), 'a', pairs, { dtypes: '(3,)f4' })],
    ['ARGUMENT', () => rf.mergeArrays([])],
  ])('bad input throws %s', (topic, run) => {
    expect(run).toThrow(coded(RangeError, topic));
  });
});

describe('stackArrays', () => {
  test('autoconvert promotes, where neither dtype holds the other', () => {
    const parts = [table({ x: 'i4' }, [2 ** 24 + 1]), table({ x: 'f4' }, [0.5])];
    expect(rows(rf.stackArrays(parts, { autoconvert: true }))).toEqual([[2 ** 24 + 1], [0.5]]);
  });

  test('single fields of different names stay apart', () => {
    const stacked = rf.stackArrays([table({ x: 'i4' }, [1]), table({ y: 'i4' }, [2])]);
    expect(rows(stacked)).toEqual([
      [1, null],
      [null, 2],
    ]);
  });
});

describe('assignment by name', () => {
  test('swaps fields of the same memory', () => {
    const a = table({ x: 'i4', y: 'i4' }, [1, 2], [3, 4]);
    rf.assignFieldsByName(a, rf.renameFields(a, { x: 'y', y: 'x' }));
    expect(rows(a)).toEqual([
      [2, 1],
      [4, 3],
    ]);
  });

  test('spreads a value over the subarray of its own record', () => {
    const result = rf.requireFields(table({ x: 'i4' }, [1], [2]), [['x', 'i4', [2]]]);
    expect(result.field('x').tolist()).toEqual([
      [1, 1],
      [2, 2],
    ]);
  });

  test('writes nothing if it throws', () => {
    const dst = table({ z: 'i4', a: 'i4', b: 'f8' }, [5, 5, 5], [5, 5, 5]);
    expect(() => rf.assignFieldsByName(dst, holey())).toThrow(coded(RangeError, 'MASKED'));
    expect(() => rf.assignFieldsByName(dst, table({ a: 'i4', b: 'U1' }, [1, 'x']))).toThrow(/'x'/);
    expect(() => rf.recursiveFillFields(holey(), dst.index(':1'))).toThrow(
      coded(RangeError, 'SHAPE'),
    );
    expect(rows(dst).flat()).toEqual([5, 5, 5, 5, 5, 5]);
  });

  test('respects a hard mask, and writes through a record', () => {
    const dst = holey().hardenMask();
    rf.assignFieldsByName(dst, table({ b: 'f8' }, [9]));
    expect(rows(dst)).toEqual([
      [0, null],
      [null, 9],
    ]);
    const plain = zeros(2, { dtype: { b: 'i4' } });
    rf.assignFieldsByName(plain.get(1), dst.get(1));
    expect(rows(plain)).toEqual([[0], [9]]);
  });
});
