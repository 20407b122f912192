/** Pools of encoded elements. Arrays are drawn from a pool, which is quick at any size. */
import { codecOf, isNumeric, NUMERIC, numericCast, partOf } from '#internals';

export const DTYPES = Object.values(NUMERIC);

/** The dtypes whose NumPy kind is one of the letters in `kinds`. */
export const dtypesOf = (kinds) => DTYPES.filter((dtype) => kinds.includes(dtype.kind));

export const isLong = (dtype) => partOf(dtype).type.id === 'longdouble';

const signed = (random, size) => (random.chance(0.5) ? -size : size);
const twoTo = (exponent) =>
  exponent < 0 ? 1 / twoTo(-exponent) : Number(1n << BigInt(Math.min(exponent, 1024)));

const SPECIALS = [NaN, Infinity, 0, 0, 1, 0.5, Number.MAX_VALUE, Number.MIN_VALUE, 448, 464, 65520];
/** Where some integer or float format ends, or stops being exact. */
const EDGES = [7, 8, 11, 15, 16, 24, 31, 32, 53, 63, 64];
const FLOAT_EDGES = [
  ...EDGES,
  127,
  128,
  1023,
  -6,
  -10,
  -14,
  -17,
  -24,
  -25,
  -126,
  -127,
  -149,
  -1022,
];

function edge(random) {
  if (random.chance(0.4)) return signed(random, random.pick(SPECIALS));
  if (random.chance(0.5)) {
    return signed(random, (1n << BigInt(random.pick(EDGES))) + BigInt(random.integer(-2, 1)));
  }
  const nudge = signed(random, twoTo(-random.pick([1, 3, 4, 8, 11, 24, 52])));
  return signed(random, twoTo(random.pick(FLOAT_EDGES)) * (1 + nudge));
}

/** Each gives a number, a bigint, or null for random bits. */
const FLAVOURS = {
  /** Finite and of many sizes, so that a change in the order of additions shows. */
  rough: (random) => signed(random, (random.fraction() + 1 / 3) * twoTo(random.integer(-4, 6))),
  /** Products stay finite, and variances cancel. */
  nearOne: (random) => 1 + (random.fraction() - 0.5) / 3000,
  ties: (random) => signed(random, random.pick([0, 0, 1, 2])),
  zeros: (random) => signed(random, 0),
  edges: edge,
  rareEdges: (random) => (random.chance(0.02) ? edge(random) : FLAVOURS.rough(random)),
  bits: () => null,
};

const MIX = ['rough', 'rough', 'rough', 'edges', ...Object.keys(FLAVOURS)];
const POOL_SIZE = 61;

function encode(dtype, value) {
  const item = new Uint8Array(dtype.itemsize);
  let source = NUMERIC.float64;
  if (typeof value === 'bigint') source = value < 0n ? NUMERIC.int64 : NUMERIC.uint64;
  const exact = typeof value === 'bigint' ? numericCast(source, source, 'saturate')(value) : value;
  codecOf(dtype).write(new DataView(item.buffer), 0, numericCast(source, dtype)(exact));
  return item;
}

function randomPart(random, part, flavour) {
  const value = FLAVOURS[flavour](random);
  if (value !== null) return encode(part, value);
  const item = random.bytes(part.itemsize);
  if (isLong(part)) {
    // By value, since the x87 has padding and rejects some patterns.
    const [codec, bytes] = [codecOf(part), new DataView(item.buffer)];
    codec.write(bytes, 0, codec.read(bytes, 0));
  }
  return item;
}

/** Flags that are true with the given probability, as any byte but 0. */
export function flagPool(random, probability = random.pick([0, 0.1, 0.1, 0.5, 0.5, 0.97, 1])) {
  return Array.from({ length: POOL_SIZE }, () =>
    Uint8Array.of(random.chance(probability) ? random.pick([1, 1, 2, 0x80, 0xff]) : 0),
  );
}

/** Elements of `dtype`, in its byte order. */
export function valuePool(random, dtype, flavour = random.pick(MIX)) {
  if (dtype.kind === 'b') return flagPool(random);
  return Array.from({ length: POOL_SIZE }, () => {
    if (!isNumeric(dtype)) return random.bytes(dtype.itemsize);
    const part = () => randomPart(random, partOf(dtype), flavour);
    return dtype.kind === 'c' ? Uint8Array.of(...part(), ...part()) : part();
  });
}

export const poolOf = (dtype, values) => values.map((value) => encode(dtype, value));

/** The dtypes that the fallback holds as plain numbers, and so gets through quickly. */
export const QUICK_DTYPES = [NUMERIC.float64, NUMERIC.float32, NUMERIC.float16];

/** How many elements of these dtypes the fallback handles in a few milliseconds. */
export function affordable(...dtypes) {
  if (dtypes.some(isLong)) return 70;
  return dtypes.every((dtype) => dtype.kind === 'f') ? 20_000 : 4200;
}

/** Usually `dtype`, and sometimes any other, which the backend must then cast. */
export const orAnother = (random, dtype) => (random.chance(0.2) ? random.pick(DTYPES) : dtype);
