/** The errors that docs/elementwise.md states, against NumPy's long double. */
import { readFileSync } from 'node:fs';

import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { inputs, real, complex } = JSON.parse(
  readFileSync(new URL('../../fixtures/transcendentals.json', import.meta.url), 'utf8'),
);
const decode = (text, dtype = 'f8') =>
  nd.frombuffer(Uint8Array.from(Buffer.from(text, 'base64')), { dtype });
const [x, y, z] = [decode(inputs.x), decode(inputs.y), decode(inputs.z, 'c16')];
const isNative = nd.backend().name === 'native';

const WITHIN_ONE = new Set(['exp', 'log', 'log1p', 'log2', 'sin', 'cos', 'power']);
const boundOf = (name) => (WITHIN_ONE.has(name) ? 1 : 2.5);

function call(name, dtype, select = (a) => a) {
  const args = name === 'power' || name === 'arctan2' ? [x, y] : [x];
  return nd[name](...args.map((a) => select(a.astype(dtype))));
}

/** In units of the last place of `dtype`. Zeros, infinities and NaN must be met exactly. */
function errorOf(got, nearest, hundredths, dtype) {
  const rounded = dtype === 'f4' ? Math.fround(nearest) : nearest;
  if (nearest === 0 || !Number.isFinite(rounded)) return Object.is(got, rounded) ? 0 : Infinity;
  const unit = nd.spacing(Math.abs(nearest), { dtype });
  return Math.abs((got - nearest) / unit - (dtype === 'f8' ? hundredths / 100 : 0));
}

describe.each(['f4', 'f8'])('%s', (dtype) => {
  test.each(Object.keys(real))('%s is within its bound', (name) => {
    const [nearest, hundredths] = [decode(real[name].nearest), decode(real[name].hundredths, 'i1')];
    const wrong = call(name, dtype)
      .tolist()
      .map((got, i) => [x.get(i), got, errorOf(got, nearest.get(i), hundredths.get(i), dtype)])
      .filter(([, , error]) => !(error <= boundOf(name)));
    expect(wrong).toEqual([]);
  });

  test('no result depends on its position or its neighbours', () => {
    for (const name of Object.keys(real)) {
      const alone = Array.from({ length: x.size }, (_, i) =>
        call(name, dtype, (a) => a.index(i)).get(),
      );
      expect(call(name, dtype).tolist(), name).toEqual(alone);
    }
  });

  test('whole results are exact', () => {
    const exponents = nd.arange(11, { dtype });
    const powers = (base) => exponents.tolist().map((n) => Number(BigInt(base) ** BigInt(n)));
    expect(nd.power(10, exponents).tolist()).toEqual(powers(10));
    expect(nd.power(-3, exponents).tolist()).toEqual(powers(-3));
    const cubes = nd.arange(-200, 200, 1, { dtype });
    expect(nd.cbrt(cubes.power(3)).tolist()).toEqual(cubes.tolist());
    expect(nd.log10(nd.array(powers(10), { dtype })).tolist()).toEqual(exponents.tolist());
    expect(nd.log2(nd.array(powers(2), { dtype })).tolist()).toEqual(exponents.tolist());
  });
});

function isPartWithinBound(got, want, size) {
  if (!Number.isFinite(want) || (!Number.isFinite(size) && want === 0))
    return Object.is(got + 0, want + 0);
  const unit = nd.spacing(Number.isFinite(size) ? size : Math.abs(want));
  return Math.abs(got - want) <= 5 * unit;
}

test.each(Object.keys(complex))('complex %s has the cuts and special values of C', (name) => {
  const wanted = decode(complex[name], 'c16').tolist();
  const wrong = nd[name](z)
    .tolist()
    .map((got, i) => [z.get(i), got, wanted[i]])
    .filter(([, got, want]) =>
      ['re', 'im'].some(
        (part) => !isPartWithinBound(got[part], want[part], Math.hypot(want.re, want.im)),
      ),
    );
  expect(wrong.map(String)).toEqual([]);
});

test.runIf(isNative).each(Object.keys(complex))('complex long doubles have %s too', (name) => {
  const wanted = decode(complex[name], 'c16');
  const isOrdinary = nd.logicalAnd(nd.isfinite(wanted), nd.absolute(z).less(100));
  const found = nd[name](z.index(isOrdinary).astype('G')).astype('c16');
  expect(found.size).toBeGreaterThan(10);
  expect(nd.allclose(found, wanted.index(isOrdinary), { rtol: 1e-14, atol: 0 })).toBe(true);
});

test.runIf(isNative)('complex long doubles have negative powers', () => {
  const inverse = nd.power(nd.array([new nd.Complex(0, 2)], { dtype: 'G' }), -1);
  expect(inverse.astype('c16').tolist()).toEqual([new nd.Complex(0, -0.5)]);
});

test('long doubles keep their digits', () => {
  const dtype = 'longdouble';
  expect(nd.sqrt('2', { dtype }).equals('1.41421356237309504880168872420969807857')).toBe(true);
  expect(nd.floor('9007199254740993.5', { dtype }).equals('9007199254740993')).toBe(true);
  expect(nd.spacing('0.1', { dtype }).equals(nd.finfo(dtype).eps.divide(16))).toBe(true);
});

test.runIf(isNative)('the addon has transcendental functions of long doubles', () => {
  const isMusl =
    process.platform === 'linux' && !process.report.getReport().header.glibcVersionRuntime;
  // musl has no exp for binary128, and calls that of doubles.
  const e =
    isMusl && nd.finfo('g').digits === 113 ? Math.E : '2.71828182845904523536028747135266249776';
  expect(nd.exp('1', { dtype: 'g' }).equals(e)).toBe(true);
});

test.skipIf(isNative)('the fallback refuses them', () => {
  expect(() => nd.exp(1, { dtype: 'g' })).toThrow(coded(TypeError, 'BACKEND', 'native addon'));
});
