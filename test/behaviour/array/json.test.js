import {
  array,
  Complex,
  Datetime64,
  dtype,
  frombuffer,
  LongDouble,
  ma,
  toPlain,
  zeros,
} from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const viaJSON = (value) => JSON.parse(JSON.stringify(value));

const NUMBERS =
  '? i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 g c8 c16 G bfloat16 float8_e4m3fn float8_e5m2 float8_e8m0fnu';
const TIMES = ['Y', 'M', 'W', 'D', 'h', 'm', 's', '10ms', 'ns', 'as'].flatMap((unit) => [
  `M8[${unit}]`,
  `m8[${unit}]`,
]);
const LEAVES = [...NUMBERS.split(' '), ...TIMES, 'm8', 'S1', 'S5', 'V1', 'V3', 'U3', 'T'];
const NAMES = [
  'a',
  're',
  'im',
  "it's",
  'a"\'\\',
  '(True,)',
  '\n\u200b😀',
  '__proto__',
  'toJSON',
  '',
  '0',
];

/** Random dtypes and values, from a seed. */
function generator(seed) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const oneOf = (list) => list[below(list.length)];
  const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));
  const type = (depth) => {
    if (depth === 0) return dtype(oneOf(LEAVES)).newbyteorder(oneOf(['<', '>']));
    const names = [...new Set(listOf(1 + below(4), () => oneOf(NAMES)))];
    const formats = names.map(() =>
      dtype([type(below(depth)), oneOf([[], [], [2], [1, 3], [0, 2]])]),
    );
    const titles = names.map((name) => (below(4) ? null : `title ${name}`));
    const packed = dtype({ names, formats, titles, aligned: below(2) === 0 });
    if (below(3)) return packed;
    const offsets = names.map((name) => 16 + 2 * packed.fields[name].offset);
    const itemsize = 2 * packed.itemsize + 16;
    return dtype({ names, formats, titles, offsets, itemsize, aligned: packed.isalignedstruct });
  };
  const element = (of) => {
    if ('UT'.includes(of.kind)) return oneOf(['', 'NaN', '1', 'é😀', 'a\0b']);
    if ('Mm'.includes(of.kind))
      return oneOf(['NaT', 0n, below(2 ** 20) - 2 ** 19, 2n ** 62n / 10n]);
    if (of.kind === 'c')
      return new Complex(...listOf(2, () => oneOf([NaN, Infinity, -Infinity, 0.1, below(99)])));
    if (of.char === 'g') return new LongDouble(oneOf(['0.1', '-0', 'nan', '-inf', '1e-300']));
    const bytes = listOf(of.itemsize, () => oneOf([0, 255, 127, below(256), below(256)]));
    const value = frombuffer(Uint8Array.from(bytes), { dtype: of }).get(0);
    // JSON.stringify drops the sign of a zero.
    return Object.is(value, -0) ? 0 : value;
  };
  const values = (of, shape, hasGaps) => {
    if (shape.length > 0) return listOf(shape[0], () => values(of, shape.slice(1), hasGaps));
    if (of.subdtype) return values(of.base, of.shape, hasGaps);
    if (of.names)
      return Object.fromEntries(
        of.names.map((name) => [name, values(of.fields[name].dtype, [], hasGaps)]),
      );
    return hasGaps && below(3) === 0 ? null : element(of);
  };
  return { type, values, oneOf };
}

/** Unlike `equals`, it tells aligned records from packed ones. */
function layoutOf(of) {
  if (of.subdtype) return [layoutOf(of.base), of.shape];
  const fields = of.names?.map((name) => [
    name,
    { ...of.fields[name], dtype: layoutOf(of.fields[name].dtype) },
  ]);
  return [of.str, of.alignment, of.isalignedstruct, fields];
}

describe('JSON comes back', () => {
  const random = generator(1);
  /** The shape and values of a plain and of a masked array: after JSON, and before. */
  const trips = (of, shape) => {
    const made = [array, ma.array].map((make) => {
      const a = make(random.values(of, shape, make !== array), { dtype: of });
      return [make(viaJSON(a), { dtype: viaJSON(of) }), a];
    });
    return [0, 1].map((i) => made.map((pair) => [pair[i].shape, pair[i].tolist()]));
  };

  test.each(LEAVES)('for %s', (code) => {
    const shapes = [[0], [1], [20], [2, 1], [3, 2, 2], ...(code[0] === 'S' ? [] : [[]])];
    for (const shape of shapes) {
      const [after, before] = trips(dtype(code), shape);
      expect(after).toEqual(before);
    }
  });

  test('for random records', () => {
    for (let i = 0; i < 300; i++) {
      const of = random.type(2);
      const [after, before] = trips(of, random.oneOf([[], [1], [2], [3], [2, 2]]));
      expect(after, String(of)).toEqual(before);
    }
  });

  test('for long text', () => {
    const text = ['é😀'.repeat(5000), 'thirteen long'];
    expect(viaJSON(array(text))).toEqual(text);
  });

  test('for random dtypes', () => {
    for (let i = 0; i < 500; i++) {
      const of = dtype([random.type(i % 4), random.oneOf([[], [], [2]])]);
      expect(layoutOf(dtype(viaJSON(of))), String(of)).toEqual(layoutOf(of));
    }
  });

  test("a dtype's JSON is NumPy's text", () => {
    expect(viaJSON(dtype({ x: '<f4', n: ['u1', [2]] }))).toBe("[('x', '<f4'), ('n', 'u1', (2,))]");
  });

  test.each([
    '[',
    "[('a', 'f4')",
    "[('a\\q', 'f4')]",
    "{'names': x}",
    '['.repeat(1e5) + ']'.repeat(1e5),
  ])('broken text of a dtype throws (%#)', (text) =>
    expect(() => dtype(text)).toThrow(coded(TypeError, 'DTYPE')),
  );

  test('bytes, and what only looks like them', () => {
    expect([...array([{ n: [101, 116] }], { dtype: { n: 'S3' } }).tobytes()]).toEqual([
      101, 116, 0,
    ]);
    expect(() => array([{ n: [256] }], { dtype: { n: 'S3' } })).toThrow(coded(TypeError, 'VALUE'));
    expect(array([1, 23], { dtype: 'S3' }).astype('U').tolist()).toEqual(['1', '23']);
    expect(
      array([[1, 23]], { dtype: 'S' })
        .astype('U')
        .tolist(),
    ).toEqual([['1', '23']]);
    expect(() => array([{ re: 1, img: 2 }], { dtype: 'c8' })).toThrow(coded(TypeError, 'VALUE'));
    expect(() => array(['5 parsecs'], { dtype: 'm8[s]' })).toThrow(coded(RangeError, 'VALUE'));
  });
});

describe('toPlain', () => {
  test.each([
    ['i8', [2n ** 53n, -3n], [2 ** 53, -3]],
    ['>f4', [20.21, -0, NaN, Infinity, 1e-45], [20.21, -0, NaN, Infinity, 1e-45]],
    ['f2', [0.1, 1.23456], [0.1, 1.234]],
    ['c8', [new Complex(0.1, -0.2)], [{ re: 0.1, im: -0.2 }]],
    ['g', ['0.1'], ['0.1']],
    ['S2', ['a'], [[97]]],
    ['m8[s]', [5], ['5 seconds']],
    ['M8[D]', ['2024-05-01', 'NaT'], ['2024-05-01', 'NaT']],
    ['M8[h]', ['2024-05-01T07', 'NaT'], ['2024-05-01T07:00Z', 'NaT']],
    [
      'M8[s]',
      ['12024-05-01', '-001-01-01'],
      ['+012024-05-01T00:00:00Z', '-000001-01-01T00:00:00Z'],
    ],
    ['O', [{ n: [1n] }], [{ n: [1] }]],
    [{ n: 'u8', x: ['f4', [2]] }, [{ n: 1n, x: [0.1, null] }], [{ n: 1, x: [0.1, null] }]],
  ])('of %j', (type, values, expected) => {
    expect(toPlain(ma.array(values, { dtype: type }))).toEqual(expected);
  });

  test('copies what is around arrays', () => {
    const record = array([[0.1, 2n]], { dtype: 'f4,i8' }).get(0);
    const given = {
      list: [record, ma.masked, Float32Array.of(0.1), new Date(0), new Datetime64(0, 'm')],
      map: new Map([['k', new Set([1n])]]),
      type: dtype('f4'),
    };
    expect(toPlain(given)).toStrictEqual({
      list: [{ f0: 0.1, f1: 2 }, null, [0.1], '1970-01-01T00:00:00.000Z', '1970-01-01T00:00Z'],
      map: { k: [1] },
      type: 'float32',
    });
    expect(given.list[0]).toBe(record);
  });

  test('refuses what it cannot give', () => {
    const large = array([-(2n ** 53n) - 1n]);
    expect(() => toPlain({ id: large })).toThrow(coded(RangeError, 'VALUE', /'id'.*2\^53/));
    expect(toPlain(ma.array(large, { mask: true }))).toEqual([null]);
    const cycle = zeros(1, { dtype: 'O' });
    cycle.set([0], { cycle });
    expect(() => toPlain(cycle)).toThrow(coded(RangeError, 'VALUE', 'contains itself'));
    expect(() => toPlain({ a: Promise.resolve() })).toThrow(coded(TypeError, 'VALUE'));
  });
});
