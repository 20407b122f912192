/** The operations on groups: reduceGroups and selectGroups. */
import { NUMERIC } from '#internals';

import { affordable, DTYPES, isLong, orAnother, poolOf } from '../support/values.js';
import {
  randomFlags,
  randomInput,
  randomMaskedInput,
  randomMaskedOutput,
  randomOutput,
  viewOver,
} from '../support/views.js';

const { float64, int64, uint8, uint16, uint32 } = NUMERIC;

const GIVES_INDICES = ['count', 'argmin', 'argmax', 'first', 'last'];
const GIVES_FLOATS = ['mean', 'var', 'std', 'residual'];
const KERNELS = [...GIVES_INDICES, ...GIVES_FLOATS, 'sum', 'prod', 'min', 'max'];

const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

/** As [outer axes, axes of the keys, inner axes, groups]. Tiles end at 512 columns. */
const SHAPES = [
  [[], [], [], 1],
  [[], [0], [2], 3],
  [[], [5], [], 0],
  [[], [60], [], 4],
  [[2], [3, 3], [3], 2],
  [[3, 2], [9], [], 5],
  [[], [7], [2, 4], 3],
  [[], [4100], [], 7],
  [[], [2049], [], 2500],
  [[], [700], [3], 800],
  [[], [4], [513], 2],
  [[], [3], [1300], 2],
];

/** Each makes threads share something else: slabs, bands of groups, tiles or lines. */
const THREADED_SHAPES = [
  [[], [400_000], [], 5],
  [[], [130_000], [3], 40_000],
  [[], [380], [1100], 12],
  [[7], [40_000], [], 3],
];

function shapesUpTo(random, most) {
  const fits = ([outer, keys, inner, groups]) =>
    sizeOf([...outer, ...inner]) * Math.max(sizeOf(keys), groups) <= most;
  return random.pick(SHAPES.filter(fits));
}

function resultType(kernel, dtype) {
  if (GIVES_INDICES.includes(kernel)) return int64;
  if (isLong(dtype)) return dtype;
  if (dtype.kind === 'c') return NUMERIC.complex128;
  return dtype.kind === 'f' || GIVES_FLOATS.includes(kernel) ? float64 : dtype;
}

/** Codes that seldom change, as those of sorted keys. */
function inRuns(random, shape, labels) {
  const chance = random.pick([0.001, 0.02]);
  let label = random.pick(labels);
  const next = () => (label = random.chance(chance) ? random.pick(labels) : label);
  const strides = shape.map((_, axis) => 4 * sizeOf(shape.slice(axis + 1)));
  return viewOver(Uint32Array.from({ length: sizeOf(shape) }, next), uint32).withLayout(
    shape,
    strides,
  );
}

function reduce(random, kernel, dtype, [outer, keys, inner, groups], flavour) {
  const [shape, outShape] = [keys, [groups]].map((middle) => [...outer, ...middle, ...inner]);
  const stored = flavour ? dtype : orAnother(random, dtype);
  const { data: values, mask } = randomMaskedInput(random, stored, shape, flavour);
  const labels = Array.from({ length: 300 }, () => random.integer(0, groups + 1));
  const codeType = groups < 250 ? random.pick([uint8, uint16, uint32]) : uint32;
  const result = resultType(kernel, dtype);
  const request = {
    kernel,
    dtype,
    ddof: random.pick([0, 0, 1, 2.5, -1]),
    codes: random.chance(0.3)
      ? inRuns(random, keys, labels)
      : randomInput(random, codeType, keys, { makePool: (type) => poolOf(type, labels) }),
    axis: outer.length,
    slabs: random.pick([1, 1, 2, 4, 7]),
    values,
    weights: kernel === 'sum' && random.chance(0.5) ? randomInput(random, dtype, shape) : null,
    masks: [mask, randomFlags(random, shape, 0.8)],
    centers:
      GIVES_FLOATS.includes(kernel) && random.chance(0.8)
        ? randomInput(random, result, outShape)
        : null,
    out: randomMaskedOutput(random, result, outShape),
  };
  return { method: 'reduceGroups', args: [request] };
}

function select(random, dtype, [outer, keys, inner, groups], flavour) {
  const [lines, length] = [[...outer, ...inner], Math.max(sizeOf(keys), 1)];
  const order = Uint32Array.from({ length }, () => random.integer(0, length - 1));
  const cuts = Float64Array.from({ length: groups + 1 }, () => random.integer(0, length));
  const share = Math.ceil(length / (groups + 1));
  const places = [-1, 0, 0, 1, 2, share >> 2, share >> 1, share];
  const shape = [groups, ...lines, random.pick([1, 2, 5])];
  const request = {
    input: randomMaskedInput(random, dtype, [...lines, length], flavour),
    order: viewOver(order, uint32),
    bounds: viewOver(BigInt64Array.from(cuts.toSorted(), BigInt), int64),
    ranks: randomInput(random, int64, shape, { makePool: (type) => poolOf(type, places) }),
    out: randomOutput(random, dtype, shape),
  };
  return { method: 'selectGroups', args: [request] };
}

export const reduceGroupsFamilies = [
  ...KERNELS.map((kernel) => ({
    name: `${kernel} of groups of every dtype`,
    variants: DTYPES,
    rounds: 4,
    make: (random, dtype) => reduce(random, kernel, dtype, shapesUpTo(random, affordable(dtype))),
  })),
  ...['mean', 'var', 'argmin', 'last'].map((kernel) => ({
    name: `${kernel} of groups on several threads`,
    variants: THREADED_SHAPES,
    rounds: 1,
    make: (random, shapes) => reduce(random, kernel, float64, shapes, 'rough'),
  })),
];

export const selectGroupsFamilies = [
  {
    name: 'ranks in groups of every dtype',
    variants: DTYPES.filter((dtype) => dtype.kind !== 'c' && !isLong(dtype)),
    rounds: 6,
    make: (random, dtype) => select(random, dtype, shapesUpTo(random, affordable(dtype))),
  },
  {
    name: 'ranks in groups on several threads',
    variants: THREADED_SHAPES.filter(([, , , groups]) => groups < 100),
    rounds: 1,
    make: (random, shapes) => select(random, float64, shapes, 'rough'),
  },
];
