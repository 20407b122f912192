import { NUMERIC } from '#internals';

import { randomShape, threadedShape } from '../support/shapes.js';
import { affordable, dtypesOf, orAnother, QUICK_DTYPES } from '../support/values.js';
import { randomFlags, randomInput, randomMaskedOutput, randomOutput } from '../support/views.js';

const [ANY, INEXACT, REAL, INTEGER] = ['biufc', 'fc', 'f', 'iu'];
const [NUMBER, ORDERED] = ['iufc', 'iuf'];

/** For each kernel: its number of inputs, the kinds it takes, and its result if not of their dtype. */
export const MAP_KERNELS = {
  add: [2, ANY],
  subtract: [2, ANY],
  multiply: [2, ANY],
  divide: [2, INEXACT],
  power: [2, INTEGER],
  negative: [1, NUMBER],
  positive: [1, ANY],
  absolute: [1, 'biuf'],
  sign: [1, NUMBER],
  conjugate: [1, 'c'],
  square: [1, NUMBER],
  reciprocal: [1, NUMBER],
  sqrt: [1, INEXACT],
  hypot: [2, REAL],
  maximum: [2, ANY],
  minimum: [2, ANY],
  clip: [3, ANY],
  floor: [1, REAL],
  ceil: [1, REAL],
  trunc: [1, REAL],
  rint: [1, INEXACT],
  roundToFraction: [2, REAL],
  roundToMultiple: [2, ORDERED],
  floorDivide: [2, ORDERED],
  remainder: [2, ORDERED],
  fmod: [2, ORDERED],
  bitwiseAnd: [2, INTEGER],
  bitwiseOr: [2, INTEGER],
  bitwiseXor: [2, INTEGER],
  invert: [1, INTEGER],
  leftShift: [2, INTEGER],
  rightShift: [2, INTEGER],
  close: [4, INEXACT, 'bool'],
  closeOrNaN: [4, INEXACT, 'bool'],
  equal: [2, ANY, 'bool'],
  notEqual: [2, ANY, 'bool'],
  less: [2, ANY, 'bool'],
  lessEqual: [2, ANY, 'bool'],
  within: [3, REAL, 'bool'],
  logicalAnd: [2, 'b', 'bool'],
  logicalOr: [2, 'b', 'bool'],
  logicalXor: [2, 'b', 'bool'],
  logicalNot: [1, 'b', 'bool'],
  isnan: [1, INEXACT, 'bool'],
  isinf: [1, INEXACT, 'bool'],
  isfinite: [1, INEXACT, 'bool'],
  notFinite: [1, INEXACT, 'bool'],
  signbit: [1, REAL, 'bool'],
  copysign: [2, REAL],
  nextafter: [2, REAL],
  spacing: [1, REAL],
  frexpMantissa: [1, REAL],
  frexpExponent: [1, REAL, 'int32'],
  ldexp: [2, REAL],
};

/** The kernels that agree between instruction sets and threads, but not with the fallback. */
export const TRANSCENDENTAL_KERNELS = {
  ...Object.fromEntries(
    `exp expm1 log log1p log2 log10 sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arccosh
    arctanh`
      .split(/\s+/)
      .map((kernel) => [kernel, [1, INEXACT]]),
  ),
  power: [2, INEXACT],
  arctan2: [2, REAL],
};

/** `shapeFor` gets the dtypes of the request. `retype` may swap an operand's dtype for another. */
function mapRequest(random, kernel, dtype, shapeFor, retype = (_, same) => same) {
  const [arity, , result] = MAP_KERNELS[kernel] ?? TRANSCENDENTAL_KERNELS[kernel];
  const outType = retype(random, NUMERIC[result] ?? dtype);
  const inputTypes = Array.from({ length: arity }, () => retype(random, dtype));
  const shape = shapeFor(dtype, outType, ...inputTypes);
  return {
    kernel,
    dtype,
    inputs: inputTypes.map((type) => randomInput(random, type, shape)),
    masks: Array.from({ length: random.integer(0, arity) }, () => randomFlags(random, shape)),
    masksNonFinite: random.chance(0.3),
    underMask: random.pick([
      'computed',
      'untouched',
      result === 'bool' ? 'computed' : 'firstInput',
    ]),
    where: randomFlags(random, shape, 0.75),
    out: randomMaskedOutput(random, outType, shape),
  };
}

/** The output is one of the inputs, and its mask one of the masks. */
function inPlaceRequest(random, kernel, dtype) {
  const request = mapRequest(random, kernel, dtype, () => randomShape(random, affordable(dtype)));
  const writable = (type) => randomInput(random, type, request.out.data.shape, { writable: true });
  const out = { data: writable(dtype), mask: writable(NUMERIC.bool) };
  const inputs = request.inputs.with(random.integer(0, 1), out.data);
  return { ...request, inputs, masks: [...request.masks, out.mask], out };
}

const mapOf = (request) => ({ method: 'map', args: [request] });

function familyOf([kernel, [, kinds]]) {
  return {
    name: `${kernel} of every dtype that it takes`,
    variants: dtypesOf(kinds),
    rounds: kinds === 'b' ? 30 : 6,
    make: (random, dtype) => {
      const shapeFor = (...dtypes) => randomShape(random, Math.min(affordable(...dtypes), 260));
      return mapOf(mapRequest(random, kernel, dtype, shapeFor, orAnother));
    },
  };
}

export const transcendentalFamilies = Object.entries(TRANSCENDENTAL_KERNELS).map(familyOf);

export const families = [
  ...Object.entries(MAP_KERNELS).map(familyOf),
  {
    name: 'several chunks',
    variants: ['add', 'divide', 'less', 'within'],
    rounds: 15,
    make: (random, kernel) =>
      mapOf(mapRequest(random, kernel, random.pick(QUICK_DTYPES), () => randomShape(random, 7000))),
  },
  {
    name: 'in place',
    variants: [...QUICK_DTYPES, NUMERIC.int32, NUMERIC.int64, NUMERIC.complex128],
    rounds: 20,
    make: (random, dtype) => mapOf(inPlaceRequest(random, 'subtract', dtype)),
  },
  {
    name: 'watching an input',
    variants: dtypesOf(INTEGER),
    rounds: 12,
    make(random, dtype) {
      const shapeFor = () =>
        random.chance(0.05) ? threadedShape(random) : randomShape(random, 5000);
      const extremes = randomOutput(random, NUMERIC[dtype.kind === 'u' ? 'uint64' : 'int64'], [2]);
      const watch = { input: random.integer(0, 1), extremes };
      return mapOf({ ...mapRequest(random, 'add', dtype, shapeFor), watch });
    },
  },
  {
    name: 'on several threads',
    variants: ['multiply', 'divide', 'lessEqual'],
    rounds: 2,
    make: (random, kernel) =>
      mapOf(mapRequest(random, kernel, random.pick(QUICK_DTYPES), () => threadedShape(random))),
  },
];
