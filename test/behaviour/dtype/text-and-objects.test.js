import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { array, Complex, dtype, floor, frombuffer, LongDouble, ma, sign } = nd;

describe('text', () => {
  test('a bad string is named with its index, whatever the layout, and nothing is written', () => {
    const words = array([
      ['1', '2'],
      ['x', '4'],
    ]).T;
    const out = array([
      [7, 7],
      [7, 7],
    ]);
    expect(() => words.astype('f8')).toThrow(coded(RangeError, 'VALUE', "at [0, 1]: 'x'"));
    expect(() => out.assign(words)).toThrow(coded(RangeError, 'VALUE', "'x'"));
    expect(out.sum()).toBe(28);
    expect(() => array(['1', '256']).astype('u1')).toThrow(
      coded(RangeError, 'VALUE', 'at [1]: 256'),
    );
  });

  test('masked text is never parsed or measured', () => {
    const words = ma.array(['1', 'not a number'], { mask: [0, 1], dtype: 'T' });
    expect(words.astype('i4').tolist()).toEqual([1, null]);
    expect(words.astype('U').dtype.str).toBe('<U1');
  });

  test('text rounds once, straight to the float format', () => {
    // A hair above the midpoint of 1 and the next float16, but not as a double.
    expect(array(['1.00048828125000000000001']).astype('f2').get(0)).toBe(1 + 2 ** -10);
  });

  test('bytes that are no code point throw', () => {
    const swapped = frombuffer(array(['a']).tobytes(), { dtype: '>U1' });
    expect(() => swapped.get(0)).toThrow(coded(RangeError, 'VALUE', 'byte order'));
  });

  test('T keeps any length, and trailing zeros', () => {
    const words = array(['', ''], { dtype: 'T' });
    words.set([1], `${'é'.repeat(1000)}\0`);
    expect(words.copy().get(1)).toHaveLength(1001);
  });
});

describe('objects', () => {
  const [a, b] = [{ name: 'a' }, () => 'b'];

  test('keep their identity through views, copies and records', () => {
    const grid = array([
      [a, b],
      [null, 5n],
    ]);
    expect(grid.dtype.name).toBe('object');
    expect(grid.T.copy().tolist()).toEqual([
      [a, null],
      [b, 5n],
    ]);
    const rows = array(
      [
        [1, a],
        [2, b],
      ],
      { dtype: 'u1,O' },
    )
      .index('::-1')
      .copy();
    expect(rows.get(1).get('f1')).toBe(a);
    expect(array(rows.tolist(), { dtype: rows.dtype }).tolist()).toEqual(rows.tolist());
  });

  test('lists below the even depth are elements', () => {
    expect(array([[1, 2], [3]], { dtype: 'O' }).shape).toEqual([2]);
    expect(
      array(
        [
          [1, [2]],
          [3, 4],
        ],
        { dtype: 'O' },
      ).get(0, 1),
    ).toEqual([2]);
  });

  test('null is masked only by ma.array', () => {
    expect(ma.array([a, null]).compressed().tolist()).toEqual([a]);
    expect(ma.array(array([a, null])).count()).toBe(2);
  });

  test('records become objects and back', () => {
    const records = array([[1, [2, 3]]], {
      dtype: [
        ['n', 'u1'],
        ['pair', 'f4', [2]],
      ],
    });
    expect(records.astype('O').get(0)).toEqual({ n: 1, pair: [2, 3] });
    expect(records.astype('O').astype(records.dtype).tolist()).toEqual(records.tolist());
  });

  test('do arithmetic through their own methods, and bigints keep every digit', () => {
    const money = (cents) => ({ cents, add: (other) => money(cents + other.cents) });
    expect(array([money(1), money(2)]).sum().cents).toBe(3);
    expect(
      array([2n ** 70n], { dtype: 'O' })
        .multiply(2)
        .get(0),
    ).toBe(2n ** 71n);
    expect(() => array([a]).add(1)).toThrow(coded(TypeError, 'VALUE', 'at [0]'));
    expect(
      ma
        .array([a, 1], { mask: [1, 0] })
        .add(1)
        .tolist(),
    ).toEqual([null, 2]);
  });

  test('that are numbers round and divide as in Python', () => {
    const numbers = array([0, -1.5, 3n], { dtype: 'O' });
    expect(numbers.floorDivide(-4).tolist()).toEqual([0, 0, -1n]);
    expect([floor(numbers).tolist(), sign(numbers).tolist()]).toEqual([
      [0, -2, 3n],
      [0, -1, 1],
    ]);
  });

  test('have no bytes', () => {
    const objects = array([a]);
    expect(() => objects.tobytes()).toThrow(coded(TypeError, 'DTYPE'));
    expect(() => objects.view('u8')).toThrow(coded(TypeError, 'DTYPE'));
    expect(() => array([1]).view('O')).toThrow(coded(TypeError, 'DTYPE'));
    expect(() => dtype({ x: ['O', 0], y: ['u1', 7] })).toThrow(coded(RangeError, 'FIELD', "'x'"));
  });

  test.each([new Set([1]), new ArrayBuffer(8), Promise.resolve([1])])(
    'are not made of %o by accident',
    (input) => {
      expect(() => array(input)).toThrow(coded(TypeError, 'VALUE', "'O'"));
    },
  );
});

describe('among objects', () => {
  const objects = (...values) => array(values, { dtype: 'O' });

  test.each([
    ['floorDivide', [3, 0.1], 29],
    ['floorDivide', [0.7, 0.1], 6],
    ['floorDivide', [4.4, 0.7], 6],
    ['floorDivide', [-1, Infinity], -1],
    ['floorDivide', [-7n, 2n], -4n],
    ['remainder', [4, -2], 0],
    ['absolute', [-Infinity], Infinity],
    ['power', [1, Infinity], 1],
    ['power', [-1, Infinity], 1],
    ['divide', [10n ** 400n, 10n ** 399n], 10],
    ['add', [1, new LongDouble(2)], new LongDouble(3)],
    ['add', [new LongDouble(2), new Complex(1, 1)], new Complex(new LongDouble(3), 1)],
    ['multiply', [new Complex(1, 2), new Complex(3, 4)], new Complex(-5, 10)],
    ['absolute', [new Complex(3, 4)], 5],
    ['equal', [new LongDouble(1), 1], true],
    ['equal', [1n, new Complex(1, 0)], true],
    ['less', [1, new LongDouble(2)], true],
  ])('%s of %o', (name, args, expected) => {
    expect(nd[name](...args.map((arg) => objects(arg))).get(0)).toEqual(expected);
  });

  test('complex numbers have a sum, and no variance', () => {
    const a = objects(new Complex(1, 2), new Complex(3, 4));
    expect(a.sum()).toEqual(new Complex(4, 6));
    expect(() => a.var()).toThrow(coded(TypeError, 'VALUE'));
  });

  test('joined bytes have a buffer of their own', () => {
    const joined = objects(Uint8Array.of(1))
      .add(objects(Uint8Array.of(2)))
      .get(0);
    expect([...new Uint8Array(joined.buffer)]).toEqual([1, 2]);
  });

  test('a typed array fills a subarray', () => {
    const records = objects({ v: Uint8Array.of(49, 50) }).astype([['v', 'u1', [2]]]);
    expect(records.tolist()).toEqual([{ v: [49, 50] }]);
  });

  test('a list below the axes that are written is an element', () => {
    const a = nd.zeros([2, 2], { dtype: 'O' });
    a.fill([1, 2]);
    a.set([[0], [1]], [[3, 4]]);
    a.set([[false, true], null, 0], [[[5]]]);
    expect(a.ravel().tolist()).toEqual([[1, 2], [3, 4], [5], [1, 2]]);
  });

  test('bigints at any depth are text in JSON', () => {
    expect(JSON.stringify(objects({ a: 1n }, [1n, [2n]]))).toBe('[{"a":"1"},["1",["2"]]]');
  });
});
