import fc from 'fast-check';
import { array, asarray, ma, NDArray } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const NAMES = 'sum prod mean var std min max ptp argmin argmax all any median cumsum cumprod'.split(
  ' ',
);
const listed = (result) => result.tolist?.() ?? result;

test.each(NAMES)('no value under the mask affects %s', (name) => {
  const cells = fc.array(fc.option(fc.integer({ min: -9, max: 9 }), { freq: 3 }), {
    minLength: 12,
    maxLength: 12,
  });
  const hidden = fc.constantFrom(NaN, Infinity, -Infinity, Number.MAX_VALUE, 0);
  fc.assert(
    fc.property(cells, hidden, fc.constantFrom(null, 0, 1), (values, junk, axis) => {
      const a = ma.array(values).reshape([3, 4]);
      const b = ma.array(a.filled(junk), { mask: a.mask });
      expect(listed(ma[name](b, { axis }))).toEqual(listed(ma[name](a, { axis })));
    }),
    { seed: 2, numRuns: 40 },
  );
});

test.each(NAMES.filter((name) => !name.startsWith('cum')))(
  '%s of nothing valid is masked',
  (name) => {
    expect(ma[name](ma.array([null, null]))).toBe(ma.masked);
    expect(ma[name](ma.array([]))).toBe(ma.masked);
    expect(ma[name](ma.array([[null], [1]]), { axis: 1 }).mask.tolist()).toEqual([true, false]);
  },
);

test.each([100, 5000, 300_000])(
  'the variance of %i values near 1e9 is exact to 1e-12',
  (length) => {
    // Multiples of 1/1024, so that bigints give the exact answer.
    const steps = Array.from({ length }, (_, i) =>
      i % 7 === 0 ? null : ((i * 7919) % 3547) - 1773,
    );
    const valid = steps.filter((step) => step !== null).map(BigInt);
    const [n, sum, squares] = [
      BigInt(valid.length),
      valid.reduce((a, b) => a + b),
      valid.reduce((a, b) => a + b * b, 0n),
    ];
    const exact = Number(n * squares - sum * sum) / Number(n * n) / 1024 ** 2;
    const a = ma.array(steps.map((step) => (step === null ? null : 1e9 + step / 1024)));
    expect(Math.abs(a.var() / exact - 1)).toBeLessThan(1e-12);
  },
);

test('statistics accumulate in float64 and keep the dtype', () => {
  expect(ma.array([300, -300, 0, 0, 0, 0, null], { dtype: 'f2' }).var()).toBe(30_000);
  const tenths = ma.array(new Float32Array(1e6).fill(0.1)).mean({ axis: 0 });
  expect([tenths.dtype.name, tenths.get()]).toEqual(['float32', Math.fround(0.1)]);
});

test('the median of the largest numbers does not overflow', () => {
  expect(ma.median([Number.MAX_VALUE, null, Number.MAX_VALUE, 0])).toBe(Number.MAX_VALUE);
});

test('a result is an element without axis and keepdims, and otherwise an array', () => {
  const a = ma.array([3n, null, 1n]);
  expect([a.sum(), a.argmin(), a.count(), a.any()]).toEqual([4n, 2, 2, true]);
  expect([a.sum({ axis: 0 }).shape, a.sum({ keepdims: true }).shape]).toEqual([[], [1]]);
});

describe('out', () => {
  const a = ma.array([
    [1, null, 3],
    [4, null, 8],
  ]);

  test.each(NAMES)('gets the result of %s, in any dtype and layout', (name) => {
    const want = ma[name](a, { axis: 0 });
    for (const dtype of [want.dtype, '>f4']) {
      const out = ma.array(new NDArray(want.shape, { dtype }).index('::-1'), { mask: true });
      expect(ma[name](a, { axis: 0, out })).toBe(out);
      expect(out.tolist()).toEqual(want.astype(dtype).tolist());
    }
  });

  test('may be part of the input', () => {
    const b = asarray(Float64Array.from({ length: 6000 }, (_, i) => i)).reshape([2, -1]);
    const want = b.sum({ axis: 0 }).tolist();
    expect(b.sum({ axis: 0, out: b.index(1, '::-1') }).tolist()).toEqual(want);
  });

  test('keeps a hard mask', () => {
    const out = ma.array([null, 0, 0], { hardMask: true });
    expect(a.max({ axis: 0, out }).tolist()).toEqual([null, null, 8]);
  });

  test('stays as it was if it cannot hold the result', () => {
    const out = array([7, 7, 7]);
    expect(() => a.sum({ axis: 0, out })).toThrow(coded(RangeError, 'MASKED'));
    expect(() => a.sum({ axis: 1, out })).toThrow(coded(RangeError, 'SHAPE', '[2]'));
    expect(out.tolist()).toEqual([7, 7, 7]);
  });
});
