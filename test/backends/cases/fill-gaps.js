/** fillGaps. */
import { NUMERIC, rawBytes } from '#internals';

import { ELEMENTS_PER_THREAD } from '../support/shapes.js';
import { DTYPES, dtypesOf, flagPool } from '../support/values.js';
import { bytesOf, forEachOffset, packedInput, randomInput, viewOver } from '../support/views.js';

const { bool, float32, float64, int64, uint32 } = NUMERIC;

const integers = (values) => viewOver(BigInt64Array.from(values, BigInt), int64);

/** Groups of any size, some of them empty, and perhaps places that are in none. */
function segments(random, length) {
  if (random.chance(0.5)) return { order: null, bounds: null };
  const groups = random.pick([1, 3, 40]);
  const members = Array.from({ length: groups + 1 }, () => []);
  for (let place = 0; place < length; place++) members[random.integer(0, groups)].push(place);
  const bounds = [0];
  for (const { length: count } of members.slice(0, -1)) bounds.push(bounds.at(-1) + count);
  const order = members.flat();
  return {
    order: random.chance(0.5) ? integers(order) : viewOver(Uint32Array.from(order), uint32),
    bounds: integers(bounds),
  };
}

function coordinates(random, length) {
  let last = -20;
  const x = Array.from({ length }, () => (last += random.integer(0, 5)));
  return random.pick([
    null,
    integers(x),
    viewOver(
      Float64Array.from(x, (at) => at / 7),
      float64,
    ),
  ]);
}

/** Random flags, or runs that are longer than a thread's share. */
function gaps(random, shape) {
  const mask = randomInput(random, bool, shape, {
    makePool: () => flagPool(random),
    writable: true,
  });
  if (random.chance(0.7)) return mask;
  const bytes = bytesOf(mask);
  forEachOffset(mask, (at) => (bytes[at] = random.chance((3 * shape[2]) / mask.size) ? 0 : 1));
  return mask;
}

function call(random, method, dtype, shape) {
  const [outer, length, inner] = shape;
  const request = {
    method,
    limit: random.pick([length, length, 0, 1, 3, length >> 2]),
    outer,
    length,
    inner,
    data: randomInput(random, dtype, shape, { writable: true }),
    mask: gaps(random, shape),
    source: null,
    ...segments(random, length),
    x: method === 'linear' ? coordinates(random, length) : null,
  };
  if (request.order === null && random.chance(0.5)) {
    const source = { data: request.data, mask: request.mask };
    const [data, mask] = [dtype, bool].map((each) => packedInput(random, each, shape));
    if (dtype.itemsize > 0 && !source.data.dtype.swapped)
      Object.assign(request, { source, data, mask });
  }
  return { method: 'fillGaps', args: [request] };
}

/** Whole series that the kernel also copies, whose values it carries along without a list of gaps. */
function carryingCall(random, method, dtype, shape) {
  const [request] = call(random, method, dtype, shape).args;
  const [data, mask] = [dtype, bool].map((each) => packedInput(random, each, shape));
  const source = { data: packedInput(random, dtype, shape), mask: gaps(random, shape) };
  const limit = random.pick([shape[1], 2500]);
  Object.assign(request, { source, data, mask, limit, order: null, bounds: null });
  return { method: 'fillGaps', args: [request] };
}

const SMALL = [
  [1, 0, 2],
  [1, 1, 1],
  [1, 90, 1],
  [7, 5, 1],
  [1, 30, 3],
  [3, 9, 4],
  [1, 4, 257],
];
const ROWS = 2 * ELEMENTS_PER_THREAD + 77;
const LARGE = [
  [1, ROWS, 1],
  [ROWS >> 2, 5, 1],
  [2, 500, 300],
  [1, 4, 66_000],
];
const ANY_DTYPE = [...DTYPES, ...[0, 3, 40].map((size) => rawBytes(size))];

export const families = [
  {
    name: 'fillGaps of every dtype',
    variants: ANY_DTYPE,
    rounds: 6,
    make: (random, dtype) =>
      call(random, random.pick(['forward', 'backward']), dtype, random.pick(SMALL)),
  },
  {
    name: 'fillGaps along lines, of every dtype',
    variants: [...dtypesOf('f'), int64],
    rounds: 12,
    make: (random, dtype) => call(random, 'linear', dtype, random.pick(SMALL)),
  },
  ...['forward', 'backward'].map((method) => ({
    name: `fillGaps ${method} from a source`,
    variants: [
      [1, 900, 1],
      [3, 50_000, 1],
      [1, ROWS, 1],
    ],
    rounds: 4,
    make: (random, shape) => carryingCall(random, method, random.pick([float32, int64]), shape),
  })),
  ...['forward', 'backward', 'linear'].map((method) => ({
    name: `fillGaps ${method} on several threads`,
    variants: LARGE,
    rounds: 1,
    make: (random, shape) => call(random, method, float32, shape),
  })),
];
