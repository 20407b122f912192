import { array, dtype, frombuffer, iinfo, ma, pack, unpack, zeros } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const POINT = { x: 'i4', y: 'f8' };

class Point {
  label = 'not a field';

  constructor(x) {
    this.x = x;
  }

  get y() {
    return 2 * this.x;
  }
}

describe('records from objects', () => {
  test('keys may come in any order, and instances may have getters and other properties', () => {
    const rows = [{ x: 1, y: 2 }, { y: 4, x: 2 }, { y: 6, x: 3 }, new Point(4), [5, 10]];
    expect(array(rows, { dtype: POINT }).tolist()).toEqual(
      [1, 2, 3, 4, 5].map((x) => ({ x, y: 2 * x })),
    );
  });

  test.each([
    [{ x: 1, Y: 2 }, "at [1]: field 'y': there is no property of this name, but there is 'Y'"],
    [{ x: 1, y: 2, z: 3 }, "at [1]: the property 'z' has no field"],
    [{ x: 1 }, "at [1]: field 'y'"],
    [[1, 2, 3], 'at [1]: a record needs 2 values'],
    [7, 'got 7 in a list'],
    [Float64Array.of(1, 2), 'in a list'],
  ])('%o is refused, and nothing is assigned', (bad, text) => {
    const records = zeros(2, { dtype: POINT });
    expect(() => records.assign([{ x: 9, y: 9 }, bad])).toThrow(coded(RangeError, 'FIELD', text));
    expect(records.field('x').tolist()).toEqual([0, 0]);
  });

  test('fields of objects do not swallow records that are misspelt or too short', () => {
    const misspelt = { f0: 1, F1: 2 };
    for (const rows of [
      [misspelt, misspelt],
      [[1, 2], [3]],
    ])
      expect(() => array(rows, { dtype: 'O,O' })).toThrow(coded(RangeError, 'FIELD'));
  });

  test('a typed array in a list is not read as one record for each number', () => {
    const rows = [Float64Array.of(1, 2)];
    expect(() => array(rows, { dtype: POINT })).toThrow(coded(RangeError, 'FIELD'));
  });

  // prettier-ignore
  test.each([
    [POINT, [1, 2], []],
    [POINT, [new Point(1), new Point(2)], [2]],
    ['O,O', [[1, 2], [3, 4]], [2]],
    ['O,O', [[[1, 2], [3, 4], [5, 6]], [[1, 2], [3, 4], [5, 6]]], [2, 3]],
    ['O,O', [[1, 2, 3], 4], []],
    ['O,O', [{ f0: 1, f1: 2 }, { f0: 3, f1: 4 }], [2]],
    ['2i4,2i4', [[1, 2], [3, 4]], []],
    ['2i4,i4', [[1, 2], [3, 4]], [2]],
    [{ a: { a: 'f4' } }, [{ a: { a: 1 } }], [1]],
  ])('for %j, the list %j has shape %j', (spec, list, shape) => {
    expect(array(list, { dtype: spec }).shape).toEqual(shape);
  });

  // prettier-ignore
  test('a subarray takes lists, arrays and what broadcasts, but nothing ragged', () => {
    const read = (m) => array([{ m }], { dtype: [['m', 'i2', [2, 2]]] }).tolist()[0].m;
    expect(read([[1, 2], Int8Array.of(3, 4)])).toEqual([[1, 2], [3, 4]]);
    expect(read([1, 2])).toEqual([[1, 2], [1, 2]]);
    expect(read(5)).toEqual([[5, 5], [5, 5]]);
    for (const ragged of [[[1, 2], [3]], [[1, 2], 3], [1, 2, 3]])
      expect(() => read(ragged)).toThrow(coded(RangeError, 'SHAPE', "at [0]: field 'm'"));
  });

  // prettier-ignore
  test('gaps mask a value, a subarray, a nested record or a whole record', () => {
    const spec = [['v', 'u1', [2]], ['p', POINT]];
    const rows = [{ v: [1, null], p: null }, { v: null, p: { x: 1, y: undefined } }, null];
    const none = { x: null, y: null };
    expect(ma.array(rows, { dtype: spec }).tolist()).toEqual([
      { v: [1, null], p: none },
      { v: [null, null], p: { x: 1, y: null } },
      { v: [null, null], p: none },
    ]);
    expect(() => array(rows, { dtype: spec })).toThrow(coded(RangeError, 'MASKED'));
  });
});

const INTEGERS = ['i1', 'u1', 'i2', 'u2', 'i4', 'u4', 'i8', 'u8'].flatMap((code) => [
  `<${code}`,
  `>${code}`,
]);

test.each(INTEGERS)('%s takes every integer in its range, and none beyond', (code) => {
  const { min, max, bits } = iinfo(code);
  const inside = [min, max, 0, 1, -1, 2 ** 32 + 5, -(2 ** 40) - 3].filter(
    (x) => x >= min && x <= max,
  );
  const made = array(inside, { dtype: code });
  expect(inside.map((_, i) => BigInt(made.get(i)))).toEqual(inside.map(BigInt));
  expect(made.tolist().map(BigInt)).toEqual(inside.map(BigInt));
  for (const x of [BigInt(min) - 1n, BigInt(max) + 1n, 2 ** bits, NaN, min ? -(2 ** bits) : -1])
    expect(() => array([x], { dtype: code })).toThrow(coded(RangeError, 'VALUE'));
});

describe('pack refuses a value that does not fit', () => {
  const bytes = (text) => new TextEncoder().encode(text);

  test.each([
    ['u1', 255, 1.5],
    ['i4', -(2 ** 31), 2 ** 31],
    ['i8', -(2 ** 63), 2 ** 63],
    ['u8', 2 ** 63, -1],
    ['u2', 65_535n, -1n],
    ['i2', 32_767n, 32_768n],
    ['?', 1, 2],
    ['f4', -Infinity, 1e39],
    ['f4', NaN, -1e39],
    ['f2', 65_519, 65_520],
    ['f2', 65_504n, 70_000n],
    ['float8_e4m3fn', 448, 500],
    ['c8', 1, 1e39],
    ['U2', '😀é', 'abc'],
    ['S2', 'ab', 'abc'],
    ['S2', bytes('ab'), bytes('abc')],
  ])('%s takes %o and not %o, from lists, arrays and objects', (code, good, bad) => {
    const inferred = good instanceof Uint8Array ? 'S' : null;
    const forms = [
      (a) => ({ a }),
      (a) => ({ a: array(a, { dtype: inferred }) }),
      (a) => ({ a: array(a, { dtype: 'O' }) }),
      (list) => list.map((a) => ({ a })),
    ];
    for (const form of forms) {
      const out = pack(form([good, good]), { a: code });
      const expected = array([good, good], { dtype: code }).tolist();
      expect(() => pack(form([good, bad]), { a: code }, { out })).toThrow(
        coded(RangeError, 'VALUE', /^(field 'a': at \[1]|at \[1]: field 'a'): /),
      );
      expect(out.field('a').tolist()).toEqual(expected);
    }
  });

  test('and names the whole path to it', () => {
    const inner = array([[1, 1.5]], { dtype: 'f8,f8' });
    expect(() => pack({ p: inner }, { p: { x: 'u1', y: 'u1' } })).toThrow(
      coded(RangeError, 'VALUE', "field 'p': field 'y': at [0]: 1.5"),
    );
  });
});

test('pack writes objects to out, with zeros in the padding, and takes empty lists', () => {
  const spec = dtype({ a: 'u1', b: ['>u2', [1]] }, { align: true });
  const bytes = Buffer.alloc(4, 0xff);
  pack([{ a: 1, b: [2] }], spec, { out: frombuffer(bytes, { dtype: spec }) });
  expect([...bytes]).toEqual([1, 0, 0, 2]);
  expect([pack([], spec).shape, pack({ a: [], b: [] }, spec).shape]).toEqual([[0], [0]]);
});

test('a RecordView reads and writes the array, at any depth', () => {
  const records = zeros(2, { dtype: { p: POINT, v: ['u1', [2]] } });
  const record = records.get(1);
  record.get('p').set('x', 3);
  record.get('v').set([0], 4);
  records.field('p').field('y').assign(5);
  expect(record.tolist()).toEqual({ p: { x: 3, y: 5 }, v: [4, 0] });
  records.assign([record, records.get(0)]);
  expect(records.field('p').field('x').tolist()).toEqual([3, 0]);
  expect(() => record.get('q')).toThrow(coded(RangeError, 'FIELD', 'did you mean'));
  records.flags.writeable = false;
  expect(() => records.get(0).set('v', 1)).toThrow(coded(RangeError, 'READ_ONLY'));
});

describe('fields of objects and of T', () => {
  const spec = { o: 'O', t: 'T' };
  const [one, two] = [
    [1, 2],
    [3, 4],
  ];

  test('one element holds a list as it is', () => {
    const records = pack({ o: [one, two], t: ['a', 'b'] }, spec);
    expect(unpack(records).o.get(1)).toBe(two);
    records.get(0).set('o', two);
    records.set([1], { o: one, t: 'c' });
    expect(records.tolist()).toEqual([
      { o: two, t: 'a' },
      { o: one, t: 'c' },
    ]);
    const objects = records.field('o');
    expect(objects.assign([one, two]).get(0)).toBe(one);
    objects.set([[1, 0]], [one, two]);
    expect(objects.get(0)).toBe(two);
    objects.set([':'], one);
    expect(objects.tolist()).toEqual(one);
  });

  test.each(['O', 'T'])('%s never becomes bytes', (code) => {
    const records = pack([{ inner: { a: 'x' } }], { inner: { a: code } });
    for (const attempt of [
      () => records.tobytes(),
      () => records.view('u1'),
      () => zeros(records.itemsize, { dtype: 'u1' }).view(records.dtype),
      () => frombuffer(new ArrayBuffer(records.itemsize), { dtype: records.dtype }),
    ])
      expect(attempt).toThrow(coded(TypeError, 'DTYPE', 'no bytes'));
    expect(() => pack({ raw: records }, { raw: 'V16' })).toThrow(
      coded(TypeError, 'VALUE', "field 'raw'"),
    );
  });
});
