/** sort and search. */
import { NUMERIC, rawBytes, toDType } from '#internals';

import { randomShape } from '../support/shapes.js';
import { affordable, DTYPES, valuePool } from '../support/values.js';
import { randomFlags, randomInput, randomOutput } from '../support/views.js';

/** From this length the addon deals a line into buckets: kLongLine. */
export const LONG_LINE = 2 ** 16;

const TEXTS = ['S1', 'S8', 'S9', 'S21', '<U1', '>U2', '<U5', '>U5'].map((spec) => toDType(spec));
const TIMES = ['<M8[s]', '>m8[ns]'].map((spec) => toDType(spec));
export const ORDERED = [...DTYPES, ...TEXTS, ...TIMES, rawBytes(0), rawBytes(12)];

/** Texts share long prefixes, and times include NaT. */
function poolFor(random, dtype, flavour) {
  if ('Mm'.includes(dtype.kind)) {
    return valuePool(random, dtype.swapped ? NUMERIC.int64.newbyteorder() : NUMERIC.int64, 'edges');
  }
  if (!'SUV'.includes(dtype.kind)) return valuePool(random, dtype, flavour);
  const byte = () => (random.chance(0.8) ? 0 : random.pick([1, 0x7f, 0x80, 0xff]));
  return Array.from({ length: 61 }, () => Uint8Array.from({ length: dtype.itemsize }, byte));
}

export function inputOf(random, dtype, shape, flavours = [undefined]) {
  const makePool = (stored) => flavours.flatMap((flavour) => poolFor(random, stored, flavour));
  return randomInput(random, dtype, shape, { makePool });
}

function randomRanks(random, length) {
  const count = length === 0 ? 0 : random.pick([0, 1, 1, 2, 5, 20]);
  const rank = () => random.pick([0, length - 1, length >> 1, random.integer(0, length - 1)]);
  return [...new Set(Array.from({ length: count }, rank))].toSorted((a, b) => a - b);
}

function sort(random, data, { partitions, indices }) {
  const { shape } = data;
  const request = {
    data,
    mask: randomFlags(random, shape, 0.25),
    maskedFirst: random.chance(0.4),
    ranks: partitions ? randomRanks(random, shape.at(-1)) : null,
    outData: indices && random.chance(0.3) ? null : randomOutput(random, data.dtype.native, shape),
    isOneLine: !partitions && data.ndim > 1 && random.chance(0.25),
    outMask: random.chance(0.2) ? null : randomOutput(random, NUMERIC.bool, shape),
    outIndices: indices ? randomOutput(random, NUMERIC.int64, shape) : null,
  };
  return { method: 'sort', args: [request] };
}

function search(random, dtype, length, shape) {
  const flavours = [random.pick(['rough', 'ties', 'edges'])];
  // The values need not be sorted: the backends probe the same places.
  const request = {
    sorted: inputOf(random, dtype, [length], flavours),
    keys: inputOf(random, dtype, shape, flavours),
    afterEquals: random.chance(0.5),
    out: randomOutput(random, NUMERIC.int64, shape),
  };
  return { method: 'search', args: [request] };
}

const MIXED = ['rough', 'edges', 'bits', 'nearOne'];

export const sortFamilies = [
  {
    name: 'sort of every dtype',
    variants: ORDERED,
    rounds: 10,
    make: (random, dtype) => {
      const shape = randomShape(random, Math.min(affordable(dtype), 2100));
      const data = inputOf(random, dtype, shape.length === 0 ? [1] : shape);
      return sort(random, data, { partitions: random.chance(0.4), indices: random.chance(0.6) });
    },
  },
  {
    name: 'sort of long lines, as bare keys',
    variants: ['f8', 'f8', 'f4', 'f2', 'bfloat16', 'i1', 'u2', 'i4', 'i8', 'u8', 'M8[s]'],
    rounds: 1,
    make: (random, spec) => sort(random, inputOf(random, toDType(spec), [LONG_LINE], MIXED), {}),
  },
  {
    name: 'sort and partition of long lines, with their positions',
    variants: [
      ...['f8', '?', 'float8_e4m3fnuz', 'c8', 'S9'].map((spec) => [spec, false]),
      ...['f8', 'f8', 'f4', 'i2', 'u1', 'S1'].map((spec) => [spec, true]),
    ],
    rounds: 1,
    make: (random, [spec, partitions]) => {
      const data = inputOf(random, toDType(spec), [LONG_LINE + 9001], MIXED);
      return sort(random, data, { partitions, indices: true });
    },
  },
  {
    name: 'sort of several lines on several threads',
    variants: [
      [2, LONG_LINE + 1],
      [40, 1000],
      [9000, 5],
    ],
    rounds: 1,
    make: (random, shape) => sort(random, inputOf(random, NUMERIC.float32, shape, MIXED), {}),
  },
];

export const searchFamilies = [
  {
    name: 'search of every dtype',
    variants: ORDERED,
    rounds: 6,
    make: (random, dtype) => {
      const length = random.pick([0, 1, 2, 7, 64, 500, 3000].filter((n) => n < affordable(dtype)));
      return search(random, dtype, length, randomShape(random, random.pick([4, 70])));
    },
  },
  {
    name: 'search on several threads',
    rounds: 2,
    make: (random) => search(random, NUMERIC.float64, 5000, [3, 9000]),
  },
];
