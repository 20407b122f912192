import { inspect } from 'node:util';

import { array, array2string, getPrintoptions, ma, NDArray, setPrintoptions, zeros } from 'ndmask';
import { afterEach, describe, expect, test } from 'vitest';

import { maskedPrintOption } from '#internals';

import { coded } from '../../support/errors.js';

const initial = getPrintoptions();
afterEach(() => {
  setPrintoptions(initial);
  maskedPrintOption.setDisplay('--');
  maskedPrintOption.enable();
});

const lines = (...texts) => texts.join('\n');
const repeated = (shape) =>
  new NDArray(shape, { buffer: new ArrayBuffer(8), strides: shape.map(() => 0) });

describe("repr is NumPy's", () => {
  test.each([
    [array([1n, -20n]), 'array([  1, -20])'],
    [array(true), 'array(True)'],
    [array([1, 2], { dtype: '>f4' }), "array([1., 2.], dtype='>f4')"],
    [array(['a', 'né']), "array(['a', 'né'], dtype='<U2')"],
    [array(['a'], { dtype: 'T' }), "array(['a'], dtype=StringDType())"],
    [array([5, 'NaT'], { dtype: 'm8[s]' }), "array([    5, 'NaT'], dtype='timedelta64[s]')"],
    [zeros(0), 'array([], dtype=float64)'],
    [zeros([2, 0]), 'array([], shape=(2, 0), dtype=float64)'],
    [zeros(1001), 'array([0., 0., 0., ..., 0., 0., 0.], shape=(1001,))'],
    [
      array([0.1, 1e-9, 1 / 3, 123456.789], { dtype: 'f4' }),
      lines(
        'array([1.0000000e-01, 9.9999997e-10, 3.3333334e-01, 1.2345679e+05],',
        '      dtype=float32)',
      ),
    ],
    [
      ma.array([1.5]),
      lines('masked_array(data=[1.5],', '             mask=False,', '       fill_value=1e+20)'),
    ],
    [
      ma.array([[1], [2]], { mask: true }),
      lines(
        'masked_array(',
        '  data=[[--],',
        '        [--]],',
        '  mask=[[ True],',
        '        [ True]],',
        '  fill_value=1e+20,',
        '  dtype=float64)',
      ),
    ],
    [
      ma.array([[1, 2]], { dtype: 'i4,f4' }),
      lines(
        'masked_array(data=[(1, 2.0)],',
        '             mask=[(False, False)],',
        '       fill_value=(999999, 1e+20),',
        "            dtype=[('f0', '<i4'), ('f1', '<f4')])",
      ),
    ],
  ])('case %#', (a, text) => expect(inspect(a)).toBe(text));

  test('with the name of a subclass', () => {
    class Tagged extends NDArray {}
    expect(inspect(zeros([2, 1]).view(Tagged))).toBe(lines('Tagged([[0.],', '        [0.]])'));
  });

  test('for objects, of several lines or that contain the array', () => {
    const a = zeros(4, { dtype: 'O' });
    a.assign(array([{ x: 1 }, null, 2.5, 'b'], { dtype: 'O' }));
    expect(inspect(a)).toBe("array([{ x: 1 }, None, 2.5, 'b'], dtype=object)");
    a.get(0).x = a;
    expect(String(a)).toBe("[{ x: array(..., dtype=object) } None 2.5 'b']");
    const tall = { [inspect.custom]: () => 'one\ntwo!' };
    expect(String(array([1, tall, 2], { dtype: 'O' }))).toBe(lines('[1 one', '   two! 2]'));
  });
});

test('a record shows its fields', () => {
  const records = ma.array([[1, 0.5]], { dtype: { id: 'u1', x: 'f4' }, mask: [[true, false]] });
  expect(String(records.get(0))).toBe('(--, 0.5)');
  expect(inspect(records.data.get(0))).toBe(
    "RecordView((1, 0.5), dtype=[('id', 'u1'), ('x', '<f4')])",
  );
});

test('small floats have their own shortest digits, and all whole ones', () => {
  expect(inspect(array([0.1, 2], { dtype: 'bfloat16' }))).toBe('array([0.1, 2. ], dtype=bfloat16)');
  expect(String(array([448], { dtype: 'float8_e4m3fn' }))).toBe('[448.]');
});

test('control characters stay escaped', () => {
  const text = '\u001B[2J\r\u009B';
  for (const a of [array(text), array([text]), ma.array([text, null], { fillValue: text })]) {
    expect(`${a}${inspect(a)}`).not.toMatch(/(?!\n)\p{Cc}/u);
  }
  expect(String(array([new Error(text)], { dtype: 'O' }))).not.toMatch(/(?!\n)\p{Cc}/u);
});

test('a summary reads only what it shows, and too much to show throws', () => {
  expect(String(repeated([2 ** 45]))).toBe('[0. 0. 0. ... 0. 0. 0.]');
  const wide = repeated(Array.from({ length: 40 }, () => 2));
  expect(() => String(wide)).toThrow(coded(RangeError, 'MEMORY'));
});

describe('masked elements', () => {
  test('reach no formatter', () => {
    const a = ma.array([1, 1e300], { mask: [false, true] });
    const seen = [];
    expect(array2string(a, { formatter: { all: (x) => `#${seen.push(x)}` } })).toBe('[#1 --]');
    expect(seen).toEqual([1]);
  });

  test('are summarised in wide rows', () => {
    const row = '[-- -- -- ... -- -- --]';
    expect(String(ma.array(zeros([2, 600]), { mask: true }))).toBe(`[${row}\n ${row}]`);
  });

  test('follow maskedPrintOption', () => {
    const a = ma.array([1, null], { fillValue: -1 });
    maskedPrintOption.setDisplay('?');
    expect(String(a)).toBe('[1.0 ?]');
    maskedPrintOption.enable(false);
    expect(String(a)).toBe('[ 1. -1.]');
  });
});

describe('setPrintoptions', () => {
  test('keeps earlier options, other than the functions', () => {
    const a = array([1 / 3, NaN]);
    setPrintoptions({ precision: 2, formatter: { all: () => 'a', floatKind: () => 'f' } });
    expect(String(a)).toBe('[f f]');
    setPrintoptions({ nanstr: 'none', overrideRepr: ({ size }) => `${size} values` });
    expect([String(a), inspect(a)]).toEqual(['[0.33 none]', '2 values']);
  });

  test.each([
    [{ precission: 1 }, coded(TypeError, 'OPTION', "'precision'")],
    [{ precision: 1e9 }, coded(RangeError, 'ARGUMENT')],
    [{ threshold: NaN }, coded(TypeError, 'ARGUMENT')],
    [{ floatmode: 'exact' }, coded(RangeError, 'ARGUMENT')],
    [{ formatter: { float: '%.2f' } }, coded(TypeError, 'ARGUMENT', 'formatter.float')],
  ])('rejects %o and changes nothing', (options, error) => {
    expect(() => setPrintoptions({ edgeitems: 1, ...options })).toThrow(error);
    expect(getPrintoptions()).toEqual(initial);
  });
});
