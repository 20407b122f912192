import { inspect } from 'node:util';

import { array, concatenate, ma, NDArray, rec, zeros } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const SPEC = [
  [['Number', 'id'], 'u2'],
  ['pos', { x: 'f4', y: 'f4' }],
  ['host', 'U4'],
  ['size', 'i1'],
];
const sample = () => rec.array(null, { dtype: SPEC, shape: 2 });

test('fields are properties of the array and of its records, nested ones too', () => {
  const r = sample();
  r.id = [1, 2];
  r.pos.x = 5;
  r.get(1).pos.y = 7;
  for (const row of r) row.host = `h${row.Number}`;
  r.get(0).pos = { x: -1, y: -2 };
  expect(r.tolist()).toEqual([
    { id: 1, pos: { x: -1, y: -2 }, host: 'h1', size: 0 },
    { id: 2, pos: { x: 5, y: 7 }, host: 'h2', size: 0 },
  ]);
});

test('a member wins over a field of its name, which field() still gives', () => {
  const r = rec.fromarrays([[3], [4], [5]], { names: 'size, sum, get' });
  expect([r.size, typeof r.sum, r.field('sum').get(0)]).toEqual([1, 'function', 4]);
  expect([r.get(0).size, r.get(0).get('get')]).toEqual([3, 5]);
});

test('results keep the properties that they have fields for', () => {
  const r = sample();
  r.id = [2, 1];
  expect(r.index(r.id.less(2)).id.tolist()).toEqual([1]);
  expect(concatenate([r, r.copy()]).id.tolist()).toEqual([2, 1, 2, 1]);
  const some = r.fields(['host']);
  expect(['id' in some, 'host' in some, 'id' in array(r)]).toEqual([false, true, false]);
  expect([r.id.constructor, r.equal(r).constructor]).toEqual([NDArray, NDArray]);
});

test('copy decides whether arrays and bytes are shared', () => {
  const [a, bytes] = [zeros(1, { dtype: 'u1,u1' }), Buffer.alloc(2)];
  for (const copy of [true, false]) {
    rec.array(a, { copy }).f1 = 9;
    rec.array(bytes, { formats: 'u1,u1', copy }).f1 = 9;
    expect([a.get(0).get('f1'), bytes[1]]).toEqual(copy ? [0, 0] : [9, 9]);
  }
  a.flags.writeable = false;
  expect(() => (rec.array(a, { copy: false }).f0 = 1)).toThrow(coded(RangeError, 'READ_ONLY'));
});

test('objects name the fields, and their values give the dtypes', () => {
  const rows = [
    { id: 1n, v: [1, 2] },
    { v: [3, 4], id: 2n },
  ];
  expect(String(rec.array(rows).dtype)).toBe("[('id', '<i8'), ('v', '<f8', (2,))]");
  expect(rec.fromrecords(rows, { names: 'v,id' }).tolist()).toEqual(rows);
  expect(rec.array([...rec.array(rows)]).id.tolist()).toEqual([1n, 2n]);
  expect(rec.array(rows, { shape: [2, 1] }).v.shape).toEqual([2, 1, 2]);
});

test.each([
  [() => rec.fromarrays([ma.array([1, null])]), RangeError, 'MASKED'],
  [() => rec.fromrecords([[1, null]]), RangeError, 'MASKED'],
  [() => rec.array(ma.array([[1, null]], { dtype: 'i4,i4' })), RangeError, 'MASKED'],
  [() => rec.fromrecords([{ a: 1 }, { a: 1, b: 2 }]), RangeError, 'FIELD'],
  [() => rec.fromrecords([[1, 2], [3]]), RangeError, 'FIELD'],
  [() => rec.fromrecords([]), RangeError, 'ARGUMENT'],
  [() => rec.fromarrays([[1]], { names: 'a,b' }), RangeError, 'FIELD'],
  [() => rec.fromarrays([[1]], { dtype: 'f4,', names: 'a' }), TypeError, 'OPTION'],
  [() => rec.array(sample(), { names: 'a' }), TypeError, 'OPTION'],
  [() => rec.array(Buffer.alloc(4)), TypeError, 'OPTION'],
  [() => rec.array(Buffer.alloc(4), { formats: 'i4', shape: 2 }), RangeError, 'BUFFER'],
  [() => rec.array(zeros(2)), TypeError, 'DTYPE'],
])('%s throws', (attempt, type, topic) => {
  expect(attempt).toThrow(coded(type, topic));
});

test('it prints as a NumPy recarray does', () => {
  const r = rec.fromrecords(
    [
      [1n, 'a', 2.5],
      [2n, 'bcd', 3],
    ],
    { names: 'a, b' },
  );
  const tail = "\n          dtype=[('a', '<i8'), ('b', '<U3'), ('f2', '<f8')])";
  expect(inspect(r)).toBe(`rec.array([(1, 'a', 2.5), (2, 'bcd', 3. )],${tail}`);
  expect(inspect(r.index(':0'))).toBe(`rec.array([],${tail}`);
  expect(inspect(r.reshape([2, 1]).index(':0'))).toBe(`rec.array([], shape=(0, 1),${tail}`);
  expect(String(r)).toBe("[(1, 'a', 2.5) (2, 'bcd', 3. )]");
});
