/** label, bin and segment. */
import { NUMERIC } from '#internals';

import { randomShape, threadedShape } from '../support/shapes.js';
import { affordable, dtypesOf, poolOf } from '../support/values.js';
import {
  randomFlags,
  randomInput,
  randomMaskedInput,
  randomOutput,
  viewOver,
} from '../support/views.js';
import { inputOf, ORDERED } from './order.js';

const { float64, int64, longdouble, uint8, uint16, uint32, uint64 } = NUMERIC;
const CODES = [uint8, uint16, uint32];

const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

/** Integers below `span`, of up to `variety` values. */
function integers(random, dtype, shape, span, { variety = 300, writable = false } = {}) {
  const values = Array.from({ length: variety }, () => random.integer(0, span - 1));
  return randomInput(random, dtype, shape, { makePool: (type) => poolOf(type, values), writable });
}

function label(random, columns, span = 0, codes = randomOutput(random, uint32, columns[0].shape)) {
  const { shape, size } = codes;
  const [firsts, count] = [[span || size], []].map((each) => randomOutput(random, uint32, each));
  const request = { columns, mask: randomFlags(random, shape, 0.5), span, codes, firsts, count };
  return { method: 'label', args: [request] };
}

function labelSmall(random, dtype, shape) {
  const span = Math.min(random.pick([1, 7, 255, 5000]), sizeOf(shape), 256 ** dtype.itemsize - 1);
  const keys = integers(random, dtype, shape, span || 1, { writable: true });
  const isInPlace = span > 0 && random.chance(0.5);
  return label(random, [keys], span, isInPlace ? keys : undefined);
}

export const labelFamilies = [
  {
    name: 'label, every dtype',
    variants: ORDERED,
    rounds: 3,
    make(random, dtype) {
      const dtypes = random.chance(0.6) ? [dtype] : [random.pick(ORDERED), dtype];
      const shape = randomShape(random, Math.min(affordable(...dtypes), 2100));
      return label(
        random,
        dtypes.map((each) => inputOf(random, each, shape)),
      );
    },
  },
  {
    name: 'label small integers, every dtype',
    variants: CODES,
    rounds: 10,
    make: (random, dtype) => labelSmall(random, dtype, randomShape(random, 20_000)),
  },
  {
    name: 'label on threads',
    variants: [0, 40, 60_000],
    rounds: 1,
    make(random, variety) {
      const shape = threadedShape(random);
      if (variety === 0) return labelSmall(random, uint16, shape);
      return label(random, [integers(random, float64, shape, 2 ** 40, { variety })]);
    },
  },
];

/** Evenly spaced or not, and some of them equal. */
function edgesOf(random, dtype) {
  const steps = random.pick([[1], [3], [30, 31], [0, 1, 9]]);
  const scale = dtype.kind === 'f' ? random.pick([0.1, 1]) : 1;
  let edge = dtype.kind === 'u' ? 0 : -5;
  const values = Array.from({ length: random.pick([2, 3, 12, 200]) }, (_, i) =>
    i === 0 ? edge * scale : (edge += random.pick(steps)) * scale,
  );
  const items = poolOf(dtype, dtype.kind === 'f' ? values : values.map(BigInt));
  return viewOver(Uint8Array.from(items.flatMap((item) => [...item])), dtype);
}

function bin(random, input, edges) {
  const codes = randomOutput(random, random.pick(CODES), input.data.shape);
  return { method: 'bin', args: [{ input, edges, codes }] };
}

export const binFamilies = [
  {
    name: 'bin, every dtype',
    variants: dtypesOf('biuf'),
    rounds: 6,
    make(random, dtype) {
      const wide = random.pick([
        float64,
        longdouble,
        ...(dtype.kind === 'f' ? [] : [int64, uint64]),
      ]);
      const shape = randomShape(random, affordable(dtype, wide));
      return bin(random, randomMaskedInput(random, dtype, shape), edgesOf(random, wide));
    },
  },
  {
    name: 'bin values between the edges, in order or not',
    rounds: 30,
    make(random) {
      const values = Float64Array.from({ length: 3000 }, () => (random.fraction() - 0.3) * 30);
      if (random.chance(0.5)) values.sort();
      for (const odd of [NaN, Infinity, -Infinity, 1, 25]) values[random.integer(0, 2999)] = odd;
      const input = { data: viewOver(values, float64), mask: randomFlags(random, [3000], 0.5) };
      return bin(random, input, edgesOf(random, float64));
    },
  },
  {
    name: 'bin on threads',
    rounds: 2,
    make(random) {
      const shape = threadedShape(random);
      const input = {
        data: integers(random, float64, shape, 40),
        mask: randomFlags(random, shape),
      };
      return bin(random, input, edgesOf(random, float64));
    },
  },
];

function segment(random, dtype, shape) {
  const span = Math.min(random.pick([1, 7, 255, 5000]), 256 ** dtype.itemsize);
  const request = {
    codes: integers(random, dtype, shape, span),
    order: random.chance(0.2) ? null : viewOver(new Uint32Array(sizeOf(shape)), uint32),
    bounds: randomOutput(random, int64, [span]),
  };
  return { method: 'segment', args: [request] };
}

export const segmentFamilies = [
  {
    name: 'segment, every dtype',
    variants: CODES,
    rounds: 8,
    make: (random, dtype) => segment(random, dtype, randomShape(random, 20_000)),
  },
  {
    name: 'segment on threads',
    rounds: 2,
    make: (random) => segment(random, uint16, threadedShape(random)),
  },
];
