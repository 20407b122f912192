import fc from 'fast-check';
import { array, ma, NDArray } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';

const counting = (shape) => {
  const length = shape.reduce((a, b) => a * b, 1);
  return array(Array.from({ length }, (_, i) => i)).reshape(shape);
};

test('a reshape keeps the C order of any layout, and writes through if it is a view', () => {
  const factors = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 5 });
  const cuts = fc.array(fc.boolean(), { minLength: 5, maxLength: 5 });
  const merged = (extents, joins) =>
    extents.reduce(
      (shape, n, i) => (i && joins[i] ? shape.with(-1, shape.at(-1) * n) : shape.concat(n)),
      [],
    );
  const layouts = fc.constantFrom(...Object.keys(LAYOUTS));
  fc.assert(
    fc.property(factors, cuts, cuts, layouts, (extents, before, after, layout) => {
      const a = inLayout(counting(merged(extents, before)), layout);
      const b = a.reshape(merged(extents, after));
      expect(b.tolist()).toEqual(counting(b.shape).tolist());
      b.assign(-1);
      expect(a.max() === -1).toBe(b.base === (a.base instanceof NDArray ? a.base : a));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('an assignment that overlaps its source acts as if through a copy', () => {
  const a = counting([5000]);
  a.set(['1:'], a.index(':-1'));
  expect(a.index('1:').tolist()).toEqual(counting([4999]).tolist());
  const square = counting([3, 3]);
  expect(square.assign(square.T).tolist()).toEqual(counting([3, 3]).T.tolist());
});

test('a failed assignment writes nothing', () => {
  const a = array([1, 2, 3], { dtype: 'u1' });
  expect(() => a.assign([7, 8, 300])).toThrow(coded(RangeError, 'VALUE'));
  expect(() => a.assign([7, 8])).toThrow(coded(RangeError, 'SHAPE'));
  expect(() => a.assign([7, 8, null])).toThrow(coded(RangeError, 'MASKED'));
  expect(() => ma.array(a).assign()).toThrow(coded(TypeError, 'ARGUMENT', 'missing'));
  expect(a.tolist()).toEqual([1, 2, 3]);
});

test('get takes one valid index for each axis', () => {
  const a = counting([2, 3]);
  expect([a.get(-1, 0), a.get(0n, 2n), a.item(4), a.index(1, 2).item()]).toEqual([3, 2, 4, 5]);
  for (const indices of [[0], [0, 0, 0], [2, 0], [0, -4], [0.5, 0], [NaN, 0], ['0', 0]]) {
    expect(() => a.get(...indices)).toThrow(coded(RangeError, 'INDEX'));
  }
});

test('a read-only array and its views refuse every write', () => {
  const a = counting([2, 2]).copy();
  a.flags.writeable = false;
  const row = a.index(0);
  for (const write of [
    () => row.set([0], 1),
    () => a.sum({ axis: 0, out: row }),
    () => row.add(1, { out: row }),
    () => ma.array(a).assign(ma.masked),
    () => row.setflags({ write: true }),
  ]) {
    expect(write).toThrow(coded(RangeError, 'READ_ONLY'));
  }
  row.toTypedArray().fill(9);
  expect(a.sum()).toBe(6);
});

test('fields are live views, whatever their names', () => {
  const a = new NDArray(2, {
    dtype: [
      ['__proto__', '>i2'],
      ['hourly', 'f4', [3]],
    ],
  });
  a.field('hourly').set([1, '1:'], 5);
  a.get(0).set('__proto__', -2);
  expect(a.field('hourly').shape).toEqual([2, 3]);
  expect(JSON.stringify(a)).toBe(
    '[{"__proto__":-2,"hourly":[0,0,0]},{"__proto__":0,"hourly":[0,5,5]}]',
  );
  expect(() => a.field('horly')).toThrow(coded(RangeError, 'FIELD', "'hourly'"));
});

test('copies of some fields hold zeros where the others were', () => {
  const some = ma
    .array(
      [
        [1, 2],
        [3, 4],
      ],
      { dtype: 'u1,u1' },
    )
    .fields(['f1']);
  for (const copy of [some.data, some.copy().data, some.filled(), some.compressed()]) {
    expect([...copy.tobytes()]).toEqual([0, 2, 0, 4]);
  }
  expect(some.compressed().view('u1').tolist()).toEqual([0, 2, 0, 4]);
});
