import { array, asarray, finfo, frombuffer, LongDouble } from 'ndmask';
import { describe, expect, test } from 'vitest';

import numpy from '../../fixtures/casts.json' with { type: 'json' };
import torch from '../../fixtures/torch_casts.json' with { type: 'json' };
import { digest, exact, fromExact, LONG_DOUBLE_DIGITS } from './support/exact.js';
import { mismatches, SMALL_FLOATS } from './support/small-floats.js';

const SOURCES = { float32: Float32Array, float64: Float64Array };
const negated = (values) => values.map((x) => -x);
const doubles = (a) => a.astype('float64').toTypedArray();

describe.each(SMALL_FLOATS)('$name', (format) => {
  const { name, patterns, values } = format;
  const everyPattern = frombuffer(patterns, { dtype: name });
  const cast = (inputs, source, options) =>
    doubles(asarray(SOURCES[source].from(inputs)).astype(name, options));
  // ml_dtypes makes NaN of 0 and of negative numbers in the one format that has no sign.
  const asMlDtypes = format.isUnsigned ? ['positive'] : ['positive', 'negative'];

  test('every pattern has the value that the definition gives it', () => {
    expect(mismatches(everyPattern.tolist(), values)).toEqual([]);
    for (const wide of ['float32', 'float64', '>f8']) {
      expect(mismatches(everyPattern.astype(wide).tolist(), values)).toEqual([]);
    }
  });

  test('every pattern has the value that PyTorch and NumPy give it', () => {
    expect(digest(doubles(everyPattern))).toBe(torch.patterns[name]);
    expect(digest(doubles(everyPattern))).toBe(numpy.patterns[name]);
  });

  test('every value gives its own pattern back', () => {
    const kept = patterns.filter((code) => !Number.isNaN(values[code]));
    const written = array(
      Array.from(kept, (code) => values[code]),
      { dtype: name },
    );
    expect(mismatches(written.view(`uint${format.bits}`).tolist(), kept)).toEqual([]);
  });

  test.each(SMALL_FLOATS)('every pattern is cast to the nearest $name', (target) => {
    const wanted = values.map((x) => target.nearest(x));
    expect(mismatches(doubles(everyPattern.astype(target.name)), wanted, values)).toEqual([]);
  });

  describe.each(Object.keys(SOURCES))('from %s', (source) => {
    const sides = { positive: format.probes(source), negative: negated(format.probes(source)) };
    const { max, smallestSubnormal } = finfo(source);
    const ends = [0, smallestSubnormal, max, Infinity, NaN];
    const inputs = [...sides.positive, ...sides.negative, ...ends, ...negated(ends)];

    test.each([undefined, true, false])('midpoints go to even with saturate %s', (saturate) => {
      const wanted = inputs.map((x) => format.nearest(x, saturate));
      expect(mismatches(cast(inputs, source, { saturate }), wanted, inputs)).toEqual([]);
    });

    test('elements are written as they are cast', () => {
      const wanted = inputs.map((x) => format.nearest(x));
      expect(mismatches(array(inputs, { dtype: name }).tolist(), wanted, inputs)).toEqual([]);
    });

    test.each(Object.keys(sides))('%s midpoints go where PyTorch sends them', (side) => {
      expect(digest(cast(sides[side], source))).toBe(torch.formats[name][source][side]);
    });

    test.each(asMlDtypes)('%s midpoints go where NumPy sends them, unsaturated', (side) => {
      const results = cast(sides[side], source, { saturate: false });
      expect(digest(results)).toBe(numpy.formats[name][source][side]);
    });

    test('zeros, infinities and NaN go where PyTorch and NumPy send them', () => {
      const extremes = torch.extremes.map((text) => fromExact(text));
      const texts = (options) => Array.from(cast(extremes, source, options), exact);
      expect(texts()).toEqual(torch.formats[name].extremes);
      if (format.isUnsigned) return;
      expect(texts({ saturate: false })).toEqual(numpy.formats[name].extremes);
    });
  });

  test('every length, stride and byte order is cast alike', () => {
    const inputs = format.probes('float64').slice(-140);
    for (let length = 0; length <= 70; length++) {
      const taken = inputs.slice(0, 2 * length).filter((_, i) => i % 2 === 1);
      const strided = array(inputs, { dtype: '>f8' }).index(`1:${2 * length}:2`);
      const wanted = taken.map((x) => format.nearest(x));
      expect(strided.astype(`>${name}`).tolist()).toEqual(wanted);
      expect(Array.from(cast(taken, 'float64'))).toEqual(wanted);
    }
  });

  // The last bit of these inputs decides, and a trip through float64 would lose it.
  test.runIf(LONG_DOUBLE_DIGITS > 53)('a longdouble is rounded once', () => {
    const step = Math.ceil(format.largest / 250);
    const codes = [...format.sizes.keys()].filter((i) => i < format.largest && i % step === 0);
    const inputs = codes.flatMap((code) => {
      const middle = new LongDouble((format.sizes[code] + format.sizes[code + 1]) / 2);
      const nudge = middle.divide(2n ** 60n);
      return [middle.subtract(nudge), middle.add(nudge)];
    });
    const wanted = codes.flatMap((code) => format.sizes.slice(code, code + 2));
    expect(array(inputs, { dtype: 'longdouble' }).astype(name).tolist()).toEqual(wanted);
    expect(array(inputs, { dtype: name }).tolist()).toEqual(wanted);
  });
});

describe.each([
  ['float8_e8m0fnu', 1],
  ['bfloat16', 8],
  ['float32', 24],
  ['float64', 53],
])('integers are rounded once to %s', (name, digits) => {
  test.each(
    [
      ['int32', 30, -1n],
      ['uint32', 31, 1n],
      ['int64', 62, 1n],
      ['int64', 62, -1n],
      ['uint64', 63, 1n],
    ].filter(([, top]) => top > digits),
  )('from %s near 2^%i, times %s', (source, top, sign) => {
    const [low, gap] = [1n << BigInt(top), 1n << BigInt(top + 1 - digits)];
    const inputs = [-1n, 0n, 1n].map((nudge) => sign * (low + gap / 2n + nudge));
    const sizes = [low, digits === 1 ? low + gap : low, low + gap];
    const wanted = sizes.map((size) => Number(digits === 1 ? size : sign * size));
    expect(array(inputs, { dtype: source }).astype(name).tolist()).toEqual(wanted);
    expect(array(inputs, { dtype: name }).tolist()).toEqual(wanted);
  });
});

test.each(SMALL_FLOATS)('every 16-bit integer is cast to the nearest $name', (format) => {
  for (const Integers of [Int16Array, Uint16Array]) {
    const inputs = Integers.from({ length: 1 << 16 }, (_, i) => i);
    const wanted = Array.from(inputs, (x) => format.nearest(x));
    expect(mismatches(doubles(asarray(inputs).astype(format.name)), wanted, inputs)).toEqual([]);
  }
});
