import { NUMERIC, rawBytes } from '#internals';

import { randomShape, threadedShape } from '../support/shapes.js';
import { affordable, DTYPES, QUICK_DTYPES, valuePool } from '../support/values.js';
import {
  bytesOf,
  forEachOffset,
  packedInput,
  randomFlags,
  randomInput,
  randomOutput,
} from '../support/views.js';

const OVERFLOWS = ['default', 'saturate', 'spill'];
const RAW_DTYPES = [0, 1, 2, 3, 4, 8, 12, 33, 100].map((size) => rawBytes(size));

function transfer(random, from, to, shape, makePool) {
  return {
    from: randomInput(random, from, shape, { makePool }),
    to: randomOutput(random, to, shape),
    where: randomFlags(random, shape, 0.75),
  };
}

function copyOf(transfers, overflow, rows = transfers[0].to.size) {
  return { method: 'copy', args: [transfers, rows, overflow] };
}

function cast(random, from, to, overflow) {
  const makePool = (dtype) =>
    ['edges', 'bits'].flatMap((flavour) => valuePool(random, dtype, flavour));
  return copyOf([transfer(random, from, to, [random.integer(65, 130)], makePool)], overflow);
}

function fields(random, rows, dtypes) {
  const transfers = Array.from({ length: random.integer(2, 4) }, () => {
    const shape = random.chance(0.7) ? [rows] : [rows, random.integer(0, 3)];
    return transfer(random, random.pick(dtypes), random.pick(dtypes), shape);
  });
  return copyOf(transfers, 'default', rows);
}

/** As in packing and unpacking: one side of each transfer is packed, and no value is cast. */
function moves(random, rows, dtype) {
  const transfers = [dtype, random.pick(QUICK_DTYPES)].map((type) => {
    const [packed, wide] = [[rows], [rows, 3]].map((shape) => packedInput(random, type, shape));
    const stored = DTYPES.includes(type) && random.chance(0.5) ? type.newbyteorder() : type;
    const [from, to] = random.shuffled([packed, wide.withAxes([0]).withDType(stored)]);
    return { from, to, where: null };
  });
  return copyOf(transfers, DTYPES.includes(dtype) ? random.pick(OVERFLOWS) : 'default', rows);
}

/** A transfer, then another that replaces some of its elements. The addon runs them as one. */
function overlaid(random, dtype, shape) {
  const first = { ...transfer(random, dtype, dtype, shape), where: null };
  const from = randomInput(
    random,
    DTYPES.includes(dtype) ? random.pick(QUICK_DTYPES) : dtype,
    shape,
  );
  const second = { from, to: first.to, where: randomFlags(random, shape, 0) };
  const more = random.chance(0.3) ? [transfer(random, dtype, dtype, shape)] : [];
  return copyOf([first, second, ...more], 'default');
}

function compress(random, dtype, shape) {
  const input = { data: randomInput(random, dtype, shape), mask: randomFlags(random, shape, 0.1) };
  let valid = input.data.size;
  if (input.mask) {
    const flags = bytesOf(input.mask);
    forEachOffset(input.mask, (at) => (valid -= flags[at] === 0 ? 0 : 1));
  }
  const out = randomOutput(random, dtype, [valid]).withDType(input.data.dtype);
  return { method: 'compress', args: [input, out] };
}

export const families = [
  ...DTYPES.map((from) => ({
    name: `casts from ${from.type.id} to every dtype, under each overflow rule`,
    variants: DTYPES.flatMap((to) => OVERFLOWS.map((overflow) => [to, overflow])),
    rounds: 1,
    make: (random, [to, overflow]) => cast(random, from, to, overflow),
  })),
  {
    name: 'casts of so many small floats that the fallback decodes them by a table',
    variants: DTYPES.filter(({ kind, itemsize }) => kind === 'f' && itemsize <= 2),
    rounds: 2,
    make: (random, dtype) =>
      copyOf([transfer(random, dtype, NUMERIC.float64, [256 ** dtype.itemsize + 3])], 'default'),
  },
  {
    name: 'moves of every dtype between any layouts',
    variants: [...DTYPES, ...RAW_DTYPES],
    rounds: 8,
    make: (random, dtype) =>
      copyOf([transfer(random, dtype, dtype, randomShape(random, affordable(dtype)))], 'default'),
  },
  {
    name: 'moves of items larger than a chunk',
    rounds: 2,
    make: (random) => {
      const dtype = rawBytes(70_001);
      const makePool = () => [random.bytes(dtype.itemsize), random.bytes(dtype.itemsize)];
      return copyOf([transfer(random, dtype, dtype, [5], makePool)], 'default');
    },
  },
  {
    name: 'several fields, a block of rows at a time',
    rounds: 12,
    make: (random) => fields(random, random.pick([0, 1, 17, 9000]), QUICK_DTYPES),
  },
  {
    name: 'fields to and from packed columns',
    variants: [...DTYPES, ...RAW_DTYPES],
    rounds: 3,
    make: (random, dtype) => moves(random, random.pick([2, 129, 300]), dtype),
  },
  {
    name: 'one transfer over another, in every dtype',
    variants: [...DTYPES, ...RAW_DTYPES],
    rounds: 4,
    make: (random, dtype) => overlaid(random, dtype, randomShape(random, affordable(dtype))),
  },
  {
    name: 'one transfer over another, on several threads',
    rounds: 2,
    make: (random) => overlaid(random, random.pick(QUICK_DTYPES), threadedShape(random)),
  },
  {
    name: 'casts on several threads',
    rounds: 3,
    make: (random) => {
      const [from, to] = random.shuffled(QUICK_DTYPES);
      return copyOf([transfer(random, from, to, threadedShape(random))], 'default');
    },
  },
  {
    name: 'several fields on several threads',
    rounds: 2,
    make: (random) => fields(random, 140_001, QUICK_DTYPES),
  },
  {
    name: 'compress of every dtype',
    variants: [...DTYPES, ...RAW_DTYPES],
    rounds: 6,
    make: (random, dtype) => compress(random, dtype, randomShape(random, 7000)),
  },
  {
    name: 'compress on several threads',
    rounds: 5,
    make: (random) => compress(random, random.pick(QUICK_DTYPES), threadedShape(random)),
  },
];
