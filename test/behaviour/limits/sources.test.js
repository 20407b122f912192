import { inspect } from 'node:util';

import { finfo, iinfo, LongDouble } from 'ndmask';
import { describe, expect, test } from 'vitest';

import c from '../../fixtures/c_limits.json' with { type: 'json' };
import numpy from '../../fixtures/limits.json' with { type: 'json' };
import torch from '../../fixtures/torch_limits.json' with { type: 'json' };
import { exact, LONG_DOUBLE_DIGITS, sharesLongDouble } from '../formats/support/exact.js';
import { SMALL_FLOATS } from '../formats/support/small-floats.js';

const AS_NUMPY = { convention: 'numpy' };

function valuesOf(info, wanted) {
  return Object.fromEntries(Object.keys(wanted).map((key) => [key, exact(info[key])]));
}

function expectRange(info, { range }) {
  expect([info.min, info.max]).toEqual(range.map(info.bits === 64 ? BigInt : Number));
}

describe('PyTorch', () => {
  test.each(Object.entries(torch.finfo))('finfo of %s', (name, { bits, dtype, values, repr }) => {
    const info = finfo(`torch.${name}`);
    expect(info).toMatchObject({ bits, dtype });
    expect(valuesOf(info, values)).toEqual(values);
    expect([String(info), inspect(info)]).toEqual([repr, repr]);
  });

  test('finfo without a dtype', () => {
    expect(String(finfo())).toBe(torch.default);
  });

  test.each(Object.entries(torch.iinfo))('iinfo of %s', (name, wanted) => {
    const info = iinfo(`torch.${name}`);
    expect(info).toMatchObject({ bits: wanted.bits, dtype: wanted.dtype ?? name });
    expectRange(info, wanted);
  });

  test.each(Object.entries(torch.iinfo).filter(([, { repr }]) => repr))(
    'repr of %s',
    (name, { repr }) => {
      const info = iinfo(`torch.${name}`);
      expect([String(info), inspect(info)]).toEqual([repr, repr]);
    },
  );
});

describe('NumPy and ml_dtypes', () => {
  const floats = Object.entries(numpy.finfo).filter(
    ([name]) => sharesLongDouble(numpy) || !name.endsWith('longdouble'),
  );

  test.each(floats)('finfo of %s', (name, { counts, values, resolution, str, repr }) => {
    const info = finfo(name, AS_NUMPY);
    expect(info).toMatchObject(counts);
    expect(valuesOf(info, values)).toEqual(values);
    expect(exact(info.resolution)).toBe(resolution);
    expect([String(info), inspect(info)]).toEqual([str, repr]);
  });

  test.each(floats)('the conventions differ only in precision and resolution for %s', (name) => {
    const { precision, resolution } = finfo(name);
    expect({ ...finfo(name, AS_NUMPY), precision, resolution }).toEqual({ ...finfo(name) });
  });

  test.each(Object.entries(numpy.iinfo))('iinfo of %s', (name, wanted) => {
    const info = iinfo(name, AS_NUMPY);
    expect(info).toMatchObject(wanted.counts);
    expectRange(info, wanted);
    expect([String(info), inspect(info)]).toEqual([wanted.str, wanted.repr]);
  });
});

describe('C', () => {
  const rowFor = (name) =>
    name === 'longdouble'
      ? Object.values(c.floats).find((row) => row.MANT_DIG === LONG_DOUBLE_DIGITS)
      : c.floats[name];

  test.each(['float16', 'float32', 'float64', 'longdouble'])('<float.h> for %s', (name) => {
    const info = finfo(name);
    expect({
      MANT_DIG: info.digits,
      DIG: info.digits10,
      DECIMAL_DIG: info.maxDigits10,
      MIN_EXP: info.minexp + 1,
      MAX_EXP: info.maxexp,
      EPSILON: exact(info.eps),
      MAX: exact(info.max),
      MIN: exact(info.smallestNormal),
      TRUE_MIN: exact(info.smallestSubnormal),
    }).toEqual(rowFor(name));
    expect(info.precision).toBe(rowFor(name).DIG);
    expect(info.resolution).toBe(Number(`1e-${rowFor(name).DIG}`));
  });

  // The headers were recorded where long has 64 bits.
  const integers = Object.entries(c.integers).filter(
    ([name]) => process.platform !== 'win32' || !/^u?long$/.test(name),
  );

  test.each(integers)('<stdint.h> and <limits.h> for %s', (name, wanted) => {
    const info = iinfo(name);
    const max = BigInt(wanted.range[1]);
    expectRange(info, wanted);
    expect(info).toMatchObject({
      bits: wanted.bits,
      digits: max.toString(2).length,
      digits10: max.toString().length - 1,
      maxDigits10: 0,
    });
  });

  test.each(SMALL_FLOATS)("the standard's formulas give the digits of $name", (format) => {
    const digits = format.fraction + 1;
    expect(finfo(format.name)).toMatchObject({
      digits,
      digits10: Math.floor((digits - 1) * Math.log10(2)),
      maxDigits10: Math.ceil(1 + digits * Math.log10(2)),
    });
  });
});

test('the limits of longdouble are LongDoubles that keep every bit', () => {
  const { eps, epsneg, max, min } = finfo('longdouble');
  const one = new LongDouble(1);
  expect(one.add(eps).compare(1)).toBe(1);
  expect(one.add(eps.divide(2)).compare(1)).toBe(0);
  expect(one.subtract(epsneg).compare(1)).toBe(-1);
  expect(max.compare(Infinity)).toBe(-1);
  expect(max.multiply(one.add(eps)).compare(Infinity)).toBe(0);
  expect(min.add(max).compare(0)).toBe(0);
});
