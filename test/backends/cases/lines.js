/** The operations along lines: reduce, scan and select. */
import { NUMERIC } from '#internals';

import { linesOf, randomLines, threadedLines } from '../support/shapes.js';
import { affordable, DTYPES, orAnother, poolOf } from '../support/values.js';
import {
  randomFlags,
  randomInput,
  randomMaskedInput,
  randomMaskedOutput,
  randomOutput,
} from '../support/views.js';

export const REDUCE_KERNELS = 'sum prod mean var std min max ptp argmin argmax'.split(' ');
export const SCAN_KERNELS = ['cumsum', 'cumprod'];
const TAKES_SEEDS = new Set(['sum', 'prod', 'var', 'std', 'min', 'max']);

/** The widest dtype of the same kind shows every bit of what was computed. */
function resultType(random, dtype) {
  const isNarrow = dtype.itemsize < 8 || dtype === NUMERIC.complex64;
  if (!isNarrow || random.chance(0.3)) return dtype;
  return NUMERIC[{ c: 'complex128', f: 'float64' }[dtype.kind] ?? 'int64'];
}

function reduce(random, kernel, { dtype, stored, kept, shape, lineAxes, flavour }) {
  const needsFractions = ['mean', 'var', 'std'].includes(kernel) && 'biu'.includes(dtype.kind);
  const valueType = needsFractions ? NUMERIC.float64 : resultType(random, dtype);
  const isSeeded = TAKES_SEEDS.has(kernel) && random.chance(0.25);
  const request = {
    kernel,
    dtype,
    input: randomMaskedInput(random, stored, shape, flavour),
    lineAxes,
    ddof: random.pick([0, 0, 1, 2.5, -1, 70]),
    where: randomFlags(random, shape, 0.8),
    seeds: isSeeded ? randomInput(random, dtype, kept) : null,
    out: randomMaskedOutput(random, kernel.startsWith('arg') ? NUMERIC.int64 : valueType, kept),
  };
  return { method: 'reduce', args: [request] };
}

function scan(random, kernel, { dtype, stored, shape, lineAxes, flavour }) {
  const input = randomMaskedInput(random, stored, shape, flavour);
  const out = randomOutput(random, resultType(random, dtype), shape);
  return { method: 'scan', args: [{ kernel, dtype, input, lineAxes, out }] };
}

function select(random, _kernel, { dtype, kept, shape, lineAxes, flavour }) {
  const length = shape.slice(kept.length).reduce((a, b) => a * b, 1);
  const [middle, anywhere] = [length >> 1, random.integer(0, length)];
  const places = [-1, 0, 1, middle - 1, middle, anywhere, anywhere >> 2, length - 1, length];
  const outShape = [...kept, random.pick([0, 1, 2, 2, 5])];
  const request = {
    input: randomMaskedInput(random, dtype, shape, flavour),
    lineAxes,
    ranks: randomInput(random, random.pick([NUMERIC.int64, NUMERIC.float64]), outShape, {
      makePool: (type) => poolOf(type, places),
    }),
    out: randomOutput(random, resultType(random, dtype), outShape),
  };
  return { method: 'select', args: [request] };
}

const hasMedianKernel = ({ kind, type }) => kind !== 'c' && type !== NUMERIC.longdouble.type;

function median(random, _kernel, { dtype: given, kept, shape, lineAxes, flavour }) {
  const dtype = hasMedianKernel(given) ? given : NUMERIC.float64;
  const { data: out, mask: outMask } = randomMaskedOutput(
    random,
    orAnother(random, NUMERIC.float64),
    kept,
  );
  const input = randomMaskedInput(random, dtype, shape, flavour);
  return { method: 'select', args: [{ input, lineAxes, ranks: null, out, outMask }] };
}

const uncast = (dtype, lines) => ({ dtype, stored: dtype, ...lines });

/** As [count, length]: rows too wide to be fed whole, over several blocks, or over several tiles. */
const WIDE_LINES = [
  [65, 2100],
  [1025, 70],
  [67, 2048],
  [3, 4200],
];

function familiesOf(makeCall, kernel) {
  // Large cases are few, so each has values for which any change of order changes the result.
  const flavour = kernel.endsWith('prod') ? 'nearOne' : 'rough';
  const large = (random, lines) =>
    makeCall(random, kernel, { ...uncast(NUMERIC.float64, lines), flavour });
  return [
    {
      name: `${kernel} of every dtype`,
      variants: DTYPES,
      rounds: 5,
      make: (random, dtype) => {
        const stored = orAnother(random, dtype);
        const lines = randomLines(random, Math.min(affordable(dtype, stored), 2100));
        return makeCall(random, kernel, { dtype, stored, ...lines });
      },
    },
    {
      name: `${kernel} of many short lines`,
      variants: DTYPES.filter(({ kind, itemsize }) => kind !== 'c' && itemsize <= 8),
      rounds: 3,
      make: (random, dtype) => {
        const [count, length] = random.pick([
          [64, 63],
          [70, 0],
          [130, 1],
          [200, 7],
          [1100, 3],
          [65, 101],
          [64, 257],
        ]);
        const stored = random.pick([dtype, dtype, NUMERIC.bool, NUMERIC.int16, NUMERIC.uint32]);
        return makeCall(random, kernel, { dtype, stored, ...linesOf(random, count, length) });
      },
    },
    {
      name: `${kernel} over several blocks`,
      variants: ['float64', 'float64', 'float32', 'int64', 'uint64', 'complex128'],
      rounds: 4,
      make: (random, name) =>
        makeCall(random, kernel, uncast(NUMERIC[name], randomLines(random, 15_000))),
    },
    {
      name: `${kernel} across wide rows`,
      variants: WIDE_LINES,
      rounds: 1,
      make: (random, [count, length]) => large(random, linesOf(random, count, length)),
    },
    {
      name: `${kernel} on several threads`,
      // From one line that threads must split to a great many that they share out.
      variants: [1, 3, 70, 4100],
      rounds: 1,
      make: (random, count) => large(random, threadedLines(random, count)),
    },
  ];
}

export const reduceFamilies = REDUCE_KERNELS.flatMap((kernel) => familiesOf(reduce, kernel));
export const scanFamilies = SCAN_KERNELS.flatMap((kernel) => familiesOf(scan, kernel));
export const selectFamilies = [...familiesOf(select, 'select'), ...familiesOf(median, 'median')];
