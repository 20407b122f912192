import { MAPS, NUMERIC, TRANSCENDENTAL_ROWS } from '#internals';

import { randomShape, threadedShape } from '../support/shapes.js';
import { affordable, dtypesOf, orAnother, QUICK_DTYPES } from '../support/values.js';
import { randomFlags, randomInput, randomMaskedOutput, randomOutput } from '../support/views.js';

const INTEGER = 'iu';

/** The kinds that a kernel is tried on, where they are not just those that its row gives it. */
const KINDS = {
  add: 'biufc',
  subtract: 'biufc',
  multiply: 'biufc',
  positive: 'biufc',
  maximum: 'biufc',
  minimum: 'biufc',
  clip: 'biufc',
  absolute: 'biuf',
  roundToMultiple: 'iuf',
  close: 'fc',
  closeOrNaN: 'fc',
  notFinite: 'fc',
};
const RESULTS = {
  close: 'bool',
  closeOrNaN: 'bool',
  within: 'bool',
  notFinite: 'bool',
  frexpExponent: 'int32',
};
const KINDS_BY_RULE = {
  averaged: 'fc',
  floated: 'fc',
  classified: 'fc',
  logical: 'b',
  compared: 'biufc',
  null: 'f',
};

function caseOf([name, { arity, rule, traits }]) {
  const { takes = 'biufc', instead = {} } = traits;
  const isOwn = (kind) => takes.includes(kind) && !Object.keys(instead).join().includes(kind);
  const kinds = KINDS[name] ?? (KINDS_BY_RULE[rule] ?? 'iufc').split('').filter(isOwn).join('');
  const givesBools = ['compared', 'logical', 'classified'].includes(rule);
  return [name, [arity, kinds, givesBools ? 'bool' : RESULTS[name]]];
}

const CASES = Object.entries(MAPS)
  .filter(([, { kernel }]) => typeof kernel !== 'string')
  .map(caseOf);

/** For each kernel: its number of inputs, the kinds it takes, and its result if not of their dtype. */
export const MAP_KERNELS = {
  ...Object.fromEntries(CASES.filter(([name]) => !(name in TRANSCENDENTAL_ROWS))),
  power: [2, INTEGER],
};

/** The kernels that agree between instruction sets and threads, but not with the fallback. */
export const TRANSCENDENTAL_KERNELS = {
  ...Object.fromEntries(CASES.filter(([name]) => name in TRANSCENDENTAL_ROWS)),
  power: [2, 'fc'],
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
