import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import numpy from '../../fixtures/float_math.json' with { type: 'json' };
import { digest, exact, fromExact, sharesLongDouble } from './support/exact.js';
import { SMALL_FLOATS } from './support/small-floats.js';

/** The recorder's functions. `x` and `minusX` are both arrays or both scalars. */
const FUNCTIONS = {
  spacing: (x, options) => nd.spacing(x, options),
  'nextafter 2': (x, options) => nd.nextafter(x, 2, options),
  'nextafter negated': (x, options, minusX) => nd.nextafter(x, minusX, options),
  'nextafter inf': (x, options) => nd.nextafter(x, Infinity, options),
  'copysign 2': (x, options) => nd.copysign(x, 2, options),
  'copysign negated': (_, options, minusX) => nd.copysign(2, minusX, options),
  signbit: (x, options) => nd.signbit(x, options),
  isnan: (x, options) => nd.isnan(x, options),
  isinf: (x, options) => nd.isinf(x, options),
  isfinite: (x, options) => nd.isfinite(x, options),
  'frexp mantissa': (x, options) => nd.frexp(x, options)[0],
  'frexp exponent': (x, options) => nd.frexp(x, options)[1],
  'ldexp 3': (x, options) => nd.ldexp(x, 3, options),
  'ldexp -3': (x, options) => nd.ldexp(x, -3, options),
};

/** Where ndmask means to differ, as `format function input`. docs/limits.md gives the reasons. */
const DIFFERENCES = {
  'float8_e4m3fn spacing -0': '1p-9',
  'float8_e5m2 spacing -0': '1p-16',
  'bfloat16 spacing -0': '1p-133',
  'longdouble spacing 18446744073709551615p16320': 'inf',
  'longdouble spacing -18446744073709551615p16320': '-inf',
  'float16 nextafter negated 0': '-0',
  'float16 nextafter negated -0': '0',
  'float8_e4m3fnuz signbit nan': '0',
  'float8_e5m2fnuz signbit nan': '0',
  'float8_e8m0fnu frexp exponent nan': '0',
};

const minus = (x) => (typeof x === 'number' ? -x : x.multiply(-1));

function onArrays(label, values, dtype) {
  const [x, minusX] = [values, values.map(minus)].map((list) => nd.array(list, { dtype }));
  return FUNCTIONS[label](x, undefined, minusX).tolist();
}

function onScalars(label, values, dtype) {
  return values.map((x) => FUNCTIONS[label](x, { dtype }, minus(x)));
}

const edges = Object.entries(numpy.edges).filter(
  ([name]) => name !== 'longdouble' || sharesLongDouble(numpy),
);

describe.each(edges)('at the edges of %s', (name, { inputs, results }) => {
  // JavaScript cannot choose the sign of a NaN.
  const isAskable = (label, input) => !(label === 'copysign negated' && input === 'nan');

  test.each(Object.keys(results))('%s is as in NumPy', (label) => {
    const cases = inputs
      .map((input, i) => [input, DIFFERENCES[`${name} ${label} ${input}`] ?? results[label][i]])
      .filter(([input]) => isAskable(label, input));
    const values = cases.map(([input]) => fromExact(input, name));
    for (const apply of [onArrays, onScalars]) {
      const got = apply(label, values, name).map((y, i) => [cases[i][0], exact(y)]);
      expect(Object.fromEntries(got), apply.name).toEqual(Object.fromEntries(cases));
    }
  });
});

describe.each(SMALL_FLOATS)('on every other pattern of $name', ({ name, values, max }) => {
  const inner = values.filter((x) => Math.abs(x) > 0 && Math.abs(x) < max);

  test.each(Object.keys(numpy.inner[name]))('%s is as in NumPy', (label) => {
    const results = onArrays(label, inner, name);
    expect(digest(results)).toBe(numpy.inner[name][label]);
    const sample = (list) => list.filter((_, i) => i % Math.ceil(inner.length / 255) === 0);
    expect(onScalars(label, sample(inner), name)).toEqual(sample(results));
  });
});
