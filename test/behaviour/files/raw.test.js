import { readFileSync } from 'node:fs';

import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { arrayOf, contents, RECORDED, scratch } from './support/files.js';

const { fromfile, ma } = nd;

function written(a, options) {
  const path = scratch()('a');
  a.tofile(path, options);
  return readFileSync(path);
}

describe('binary', () => {
  test.each(Object.entries(RECORDED.npy))('writes %s in C order', (_, { array }) => {
    expect(written(arrayOf(array).copy({ order: 'F' })).toString('hex')).toBe(array.bytes);
  });

  test('fills masked elements', () => {
    const a = ma.array([1, 2, 3], { dtype: 'u1', mask: [0, 1, 0], fillValue: 9 });
    expect([...written(a)]).toEqual([1, 9, 3]);
    expect(written(a, { sep: ' ' }).toString()).toBe('1 9 3');
  });

  test('reads a count of items from an offset', () => {
    const bytes = Uint8Array.of(9, 0, 1, 0, 2, 9);
    const read = (options) => fromfile(bytes, { dtype: '>i2', ...options }).tolist();
    expect(read({ offset: 1, count: 2 })).toEqual([1, 2]);
    expect(read({ offset: 6 })).toEqual([]);
    expect(read({ dtype: ['u1', [2]], offset: 4 })).toEqual([[2, 9]]);
    expect(() => read({ offset: 1 })).toThrow(coded(RangeError, 'FILE', 'no whole number'));
    expect(() => read({ count: 2 ** 50 })).toThrow(coded(RangeError, 'FILE', 'truncated'));
    expect(() => read({ offset: 7 })).toThrow(coded(RangeError, 'FILE', 'the offset'));
    expect(() => read({ dtype: 'O' })).toThrow(coded(TypeError, 'DTYPE'));
    expect(() => read({ dtype: 'S' })).toThrow(coded(RangeError, 'DTYPE'));
    expect(() => read({ sep: ',', offset: 1 })).toThrow(coded(TypeError, 'OPTION'));
  });
});

describe('text', () => {
  test.each(RECORDED.writes)('writes $text', ({ array, options, text }) => {
    expect(written(arrayOf(array), options).toString()).toBe(text);
  });

  test.each(RECORDED.reads)('reads $text', ({ text, options, array }) => {
    expect(contents(fromfile(Buffer.from(text), options))).toEqual(contents(arrayOf(array)));
  });

  test.each(['?', '>i8', 'f2', 'bfloat16', 'c16', 'g'])('brings %s back', (dtype) => {
    const a = nd.tan(nd.arange(dtype === '>i8' ? 20_000 : 50)).astype(dtype);
    const options = { sep: ', ' };
    expect(nd.arrayEqual(fromfile(written(a, options), { ...options, dtype }), a)).toBe(true);
  });

  test('goes by a byte-order mark', () => {
    const wide = () => Buffer.from('\uFEFF1,2\r\n', 'utf16le');
    for (const bytes of [Buffer.from('\uFEFF1,2'), wide(), wide().swap16()])
      expect(fromfile(bytes, { sep: ',' }).tolist()).toEqual([1, 2]);
  });

  test.each([
    ['1,\n2,\nx', {}, /line 3: expected a number, got 'x'/],
    ['1,2\n3,4', {}, /line 1: expected the separator ','/],
    ['1,,2', {}, /expected a number/],
    ['1,2x', { count: 2 }, /expected the separator/],
    ['1,2', { count: 3 }, /only 2 numbers/],
    ['1,\n300', { dtype: 'u1' }, /line 2.*300/],
    ['1.5', { dtype: 'i4' }, /'1\.5'/],
  ])('refuses %j', (text, options, reason) => {
    const reading = () => fromfile(Buffer.from(text), { sep: ',', ...options });
    expect(reading).toThrow(coded(RangeError, 'FILE', reason));
  });

  test.each([
    [[1], '%d %d', coded(RangeError, 'ARGUMENT', 'one conversion')],
    [[NaN], '%d', coded(RangeError, 'VALUE')],
    [[1.5], '%x', coded(RangeError, 'VALUE')],
    [['a'], '%f', coded(TypeError, 'DTYPE')],
  ])('cannot write %j as %s', (values, format, error) => {
    expect(() => written(nd.array(values), { sep: ',', format })).toThrow(error);
  });
});
