/** What formulas mean, and what they take and give. Values are Python's and NumPy's. */
import * as nd from 'ndmask';
import * as promises from 'ndmask/promises';
import { describe, expect, test } from 'vitest';

import { MAPS } from '#internals';

import { coded } from '../../support/errors.js';

const { arange, array, errstate, evaluate, ma, zeros } = nd;

const floats = (length) => arange(length).astype('f8');

test.each([
  ['1 + 2 * 3 ** 2', 19],
  ['-2 ** 2', -4],
  ['2 ** -1.0', 0.5],
  ['2 ** 3 ** 2', 512],
  ['-7 // 2 + -7 % 3', -2],
  ['7 / 2 - 1 - 1', 1.5],
  ['1 << 2 + 1 | 6 & 3 ^ 1', 11],
  ['~5', -6],
  ['1 < 2 < 3', true],
  ['3 > 2 > 2', false],
  ['1 < 2 <= 2 != 2', false],
  ['0x1F + 0b11 + 0o7 + 1_000 + .5e1', 1046],
  ['10 ** 30 // 10 ** 29', 10],
  ['logical_and(True, not_equal(1, 2))', true],
  ['abs(3 + 4j)', 5],
  ['cos(pi)', -1],
])('%s is %s', (formula, expected) => {
  const value = evaluate(formula, {}).item();
  expect(typeof value === 'bigint' ? Number(value) : value).toBe(expected);
});

describe.each([3, 3000])('on %i elements', (length) => {
  const bytes = nd.full(length, 200, { dtype: 'u1' });

  test.each([
    ['x + 100', {}, 'uint8', 44],
    ['x + 100.0', {}, 'float64', 300],
    ['x * gain', {}, 'float64', 400],
    ['x >> gain', {}, 'uint8', 50],
    ['float32(x) * gain', {}, 'float32', 400],
    ['x + x', { readAs: 'f4' }, 'float32', 400],
    ['x / 16', { dtype: 'i2' }, 'int16', 12],
    ['clip(x, None, 7)', {}, 'uint8', 7],
  ])('%s with %j is %s', (formula, options, dtype, value) => {
    const result = evaluate(formula, { x: bytes, gain: 2 }, options);
    expect([result.dtype.name, result.tolist()]).toEqual([dtype, Array(length).fill(value)]);
  });

  test('a cached formula follows its variables', () => {
    for (const [x, k] of [
      [bytes, 1],
      [bytes, 3],
      [floats(length), 3],
      [ma.maskedLess(floats(length), 2), -0],
    ])
      expect(evaluate('(x + 1) * k', { x, k }).tolist()).toEqual(
        x.add(1).astype('f8').multiply(k).tolist(),
      );
  });

  test('a variable alone is copied', () => {
    const x = floats(length);
    evaluate('x', { x }).fill(9);
    expect(x.get(0)).toBe(0);
  });

  test('a domain masks only beside a mask', () => {
    const x = floats(length);
    expect(evaluate('1 / x + 1', { x }).get(0)).toBe(Infinity);
    expect(ma.evaluate('1 / x + 1', { x }).tolist().slice(0, 2)).toEqual([null, 2]);
    expect(ma.evaluate('maskedWhere(x == 1, x) + 1', { x }).tolist().slice(0, 3)).toEqual([
      1,
      null,
      3,
    ]);
    expect(ma.evaluate('count(masked_invalid(x))', { x: nd.log(x) }).item()).toBe(
      BigInt(length - 1),
    );
  });

  test('fields of records, nested and swapped', () => {
    const records = zeros(length, {
      dtype: [
        ['id', 'u1'],
        [
          'at',
          [
            ['x', '>f4'],
            ['y', '<i2'],
          ],
        ],
      ],
    });
    records.field('id').fill(2);
    records.field('at').field('x').assign(floats(length));
    expect(evaluate('at.x * id + at.y', records).tolist()).toEqual(
      floats(length).multiply(2).tolist(),
    );
  });

  test.each([
    ['itself', (x) => x],
    ['itself reversed', (x) => x.index('::-1')],
  ])('out may be a variable: %s', (_, viewOf) => {
    const x = floats(length);
    const expected = viewOf(x).multiply(2).add(x).tolist();
    expect(evaluate('y * 2 + x', { x, y: viewOf(x) }, { out: x })).toBe(x);
    expect(x.tolist()).toEqual(expected);
  });

  test('out takes the mask, a cast and a broadcast', () => {
    const x = ma.maskedEqual(floats(length), 1);
    const out = ma.array(zeros([2, length], { dtype: 'f4' }), { mask: true });
    evaluate('x * 2 + 1', { x }, { out });
    expect(out.index(':', ':3').tolist()).toEqual([
      [1, null, 5],
      [1, null, 5],
    ]);
    evaluate('y + 1', { y: x.data }, { out });
    expect(out.index(1, ':3').tolist()).toEqual([1, 2, 3]);
    evaluate('2 + 3', {}, { out });
    expect([out.min(), out.max()]).toEqual([5, 5]);
  });

  test('out keeps a hard mask', () => {
    const out = ma.maskedEqual(floats(length), 1).hardenMask();
    evaluate('x * 2 + 1', { x: floats(length) }, { out });
    expect(out.tolist().slice(0, 3)).toEqual([1, null, 5]);
  });

  test('an out that does not suit is left as it was', () => {
    const [x, out] = [floats(length), zeros(length, { dtype: 'i4' })];
    expect(() => evaluate('x / 2 + 1', { x }, { out })).toThrow(TypeError);
    expect(() => evaluate('x + 1', { x }, { out: zeros(2) })).toThrow(RangeError);
    expect(out.any()).toBe(false);
  });

  test('filled and maskedWhere broadcast, as every step does', () => {
    const variables = {
      x: ma.maskedEqual(floats(length), 1),
      rows: nd.full([2, 1], 7),
      c: ma.array([['a'], [null]]),
    };
    const first = (formula) => ma.evaluate(formula, variables).index(':', ':3').tolist();
    expect(first('filled(x, rows) * 1')).toEqual([
      [0, 7, 2],
      [0, 7, 2],
    ]);
    expect(evaluate('sum(filled(0.5, x) * 1)', { x: floats(2 * length) }).item()).toBe(length);
    expect(first('maskedWhere(c, x) + 1')).toEqual([
      [null, null, null],
      [null, null, null],
    ]);
  });

  test('errstate holds', () => {
    const run = () => evaluate('sum(1 / x + 1)', { x: floats(length) });
    expect(run().item()).toBe(Infinity);
    expect(() => errstate({ divide: 'raise' }, run)).toThrow(/divide/);
  });

  test('times and text', () => {
    const t = arange(length).astype('M8[s]');
    expect(evaluate('(t - min(t)) / step', { t, step: new nd.Timedelta64(2, 's') }).get(1)).toBe(
      0.5,
    );
    const name = arange(length).astype('i4').astype('U');
    expect(
      evaluate('sum(where(name == wanted, x, 0))', { name, wanted: '2', x: floats(length) }).item(),
    ).toBe(2);
  });

  test('the promise gives the same, and can be aborted', async () => {
    const variables = { x: ma.maskedEqual(floats(length * 100), 1) };
    const formula = '(x - mean(x * 2)) / std(x + 1)';
    expect((await promises.evaluate(formula, variables)).tolist()).toEqual(
      evaluate(formula, variables).tolist(),
    );
    await expect(
      promises.evaluate(formula, variables, { signal: AbortSignal.abort() }),
    ).rejects.toThrow(/abort/i);
  });
});

test('count, of any size and dtype', () => {
  const x = floats(9000).remainder(3);
  const variables = {
    x,
    text: ma.array(['a', null]),
    records: ma.zeros(2, { dtype: 'i2,f4' }),
    none: zeros(0),
  };
  const counts = ['1 / x', 'x + 1', 'text', 'records', 'none', '7'].map((term) =>
    ma.evaluate(`count(${term})`, variables).item(),
  );
  expect(counts).toEqual([6000n, 9000n, 1n, 2n, 0n, 1n]);
  expect(evaluate('count(x * 2)', { x }).item()).toBe(9000n);
});

test('no elements', () => {
  expect(evaluate('x * y + 1', { x: zeros([0, 3]), y: floats(3) }).shape).toEqual([0, 3]);
  expect(evaluate('sum(x * 2)', { x: zeros(0) }).item()).toBe(0);
});

test('every ufunc is known by its name', () => {
  const x = array([1, 2], { dtype: 'i4' });
  const ufuncs = Object.entries(MAPS).filter(([name, { rule }]) => rule && name in nd);
  expect(ufuncs.length).toBeGreaterThan(60);
  for (const [name, { arity }] of ufuncs) {
    const formula = `${name}(${Array(arity).fill('x')})`;
    expect(evaluate(formula, { x }).tolist(), name).toEqual(
      nd[name](...Array(arity).fill(x)).tolist(),
    );
  }
});

test('an error of a step tells its column', () => {
  expect(() => evaluate('1 + (x & x)', { x: floats(99) })).toThrow(
    coded(TypeError, 'DTYPE', 'column 8'),
  );
});
