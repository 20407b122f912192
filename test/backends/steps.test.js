/** The fallback's operations in steps: they pause often, share nothing, and survive their caller. */
import { describe, expect, test } from 'vitest';

import { fallbackBackend, fallbackSteps, Memory, NUMERIC, View } from '#internals';

import { evaluateCall } from './cases/evaluate.js';
import { REDUCE_KERNELS } from './cases/lines.js';
import { windowCall } from './cases/windows.js';
import { NATIVE_BACKENDS, viewsIn } from './support/agreement.js';
import { mapCall, reduceCall, sortCall } from './support/calls.js';
import { Random } from './support/random.js';
import { bytesOf } from './support/views.js';

const { bool, float32, float64, int64 } = NUMERIC;
const SIZE = 36_000;
const LONGEST_STEP = 5000;

/** Packed zeros, in a buffer that can shrink. */
function blank(dtype, ...shape) {
  const bytesFrom = (axis) => shape.slice(axis).reduce((a, b) => a * b, dtype.itemsize);
  const buffer = new ArrayBuffer(bytesFrom(0), { maxByteLength: bytesFrom(0) });
  const strides = shape.map((_, axis) => bytesFrom(axis + 1));
  return new View(Memory.over(buffer), dtype, shape, strides, 0);
}

function filled(view, Type, valueAt) {
  const items = new Type(view.memory.bytes.buffer);
  items.set(Array.from(items, (_, i) => valueAt(i)));
  return view;
}

/** What the calls are made of, for SIZE elements in `lines` lines. Every third one is masked. */
function partsOf(seed, lines) {
  const random = new Random(seed);
  const shape = [lines, SIZE / lines];
  const values = (...extents) =>
    filled(blank(float64, ...extents), Float64Array, () => random.fraction());
  const mask = filled(blank(bool, ...shape), Uint8Array, (i) => Number(i % 3 === 0));
  const data = values(...shape);
  return { random, lines, shape, values, data, mask, input: { data, mask } };
}

function pick({ random, shape, values, data }) {
  const array = values(100).withLayout([...shape, 100], [0, 0, 8]);
  const index = () => BigInt(random.integer(-100, 99));
  return [{ array, indices: [filled(blank(int64, ...shape), BigInt64Array, index)], items: data }];
}

const copyTo =
  (dtype) =>
  ({ data, shape }) => [[{ from: data, to: blank(dtype, ...shape), where: null }], 1, 'default'];

const sortAt =
  (ranks) =>
  ({ input, shape }) => [
    sortCall(input, {
      ranks,
      outData: blank(float64, ...shape),
      outMask: blank(bool, ...shape),
      outIndices: blank(int64, ...shape),
    }),
  ];

/** By the name of the method, and then of any variant. */
const ARGUMENTS = {
  'copy as it is': copyTo(float64),
  'copy with a cast': copyTo(float32),
  map: ({ data, values, shape }) => [
    mapCall('add', [data, values(...shape)], blank(float64, ...shape)),
  ],
  ...Object.fromEntries(
    REDUCE_KERNELS.map((kernel) => [
      `reduce by ${kernel}`,
      ({ data, mask, lines }) => [
        reduceCall(kernel, data, blank(kernel.startsWith('arg') ? int64 : float64, lines), mask),
      ],
    ]),
  ),
  evaluate: ({ data, mask, values, shape }) => [
    evaluateCall([data, values(...shape), mask], [blank(float64, ...shape), blank(bool, ...shape)]),
  ],
  reduceGroups: ({ data, mask, lines, shape }) => [
    {
      kernel: 'std',
      dtype: float64,
      ddof: 0,
      codes: filled(blank(NUMERIC.uint8, shape[1]), Uint8Array, (i) => i % 4),
      axis: 1,
      slabs: 2,
      values: data,
      weights: null,
      masks: [mask, null],
      centers: null,
      out: { data: blank(float64, lines, 3), mask: null },
    },
  ],
  selectGroups: ({ input, lines, shape: [, length] }) => [
    {
      input,
      order: filled(blank(NUMERIC.uint32, length), Uint32Array, (i) => length - 1 - i),
      bounds: filled(blank(int64, 3), BigInt64Array, (i) => BigInt((i * length) / 2)),
      ranks: filled(blank(float64, 2, lines, 1), Float64Array, () => length >> 3),
      out: blank(float64, 2, lines, 1),
    },
  ],
  scan: ({ input, shape }) => [
    { kernel: 'cumsum', dtype: float64, input, lineAxes: 1, out: blank(float64, ...shape) },
  ],
  select: ({ input, lines, shape }) => {
    const ranks = filled(blank(float64, lines, 1), Float64Array, () => shape[1] >> 2);
    return [{ input, lineAxes: 1, ranks, out: blank(float64, lines, 1) }];
  },
  ...Object.fromEntries(
    ['var', 'median', 'ewmVar', 'spans'].map((kernel) => [
      `window by ${kernel}`,
      ({ input, shape, values }) => {
        const out = { data: blank(float64, ...shape), mask: blank(bool, ...shape) };
        const rising = filled(blank(float64, ...shape), Float64Array, (i) => i / 7);
        const read = kernel === 'spans' ? { data: rising, mask: null } : input;
        const parameters = ['ewmVar', 'spans'].includes(kernel) ? values(1) : null;
        return [windowCall(kernel, read, out, [...shape, 1], { before: 9000, parameters })];
      },
    ]),
  ),
  fillGaps: ({ input, lines, shape: [, length] }) => {
    const whole = { source: null, order: null, bounds: null, x: null };
    return [
      { method: 'linear', limit: length, outer: lines, length, inner: 1, ...input, ...whole },
    ];
  },
  compress: ({ input }) => [input, blank(float64, (2 * SIZE) / 3)],
  nonzero: ({ mask }) => [mask, blank(int64, SIZE / 3)],
  gather: pick,
  scatter: pick,
  'sort whole': sortAt(null),
  'sort at ranks': sortAt([1, 7]),
  search: ({ data, shape }) => {
    const sorted = filled(blank(float64, 100), Float64Array, (i) => i / 100);
    return [{ sorted, keys: data, afterEquals: false, out: blank(int64, ...shape) }];
  },
  label: ({ data, mask, shape }) => {
    const [codes, firsts, count] = [shape, [SIZE], []].map((each) =>
      blank(NUMERIC.uint32, ...each),
    );
    return [{ columns: [data], mask, span: 0, codes, firsts, count }];
  },
  bin: ({ input, shape }) => {
    const edges = filled(blank(float64, 100), Float64Array, (i) => i / 100);
    return [{ input, edges, codes: blank(NUMERIC.uint8, ...shape) }];
  },
  segment: ({ random, shape }) => {
    const codes = filled(blank(NUMERIC.uint8, ...shape), Uint8Array, () => random.integer(0, 9));
    return [{ codes, order: blank(NUMERIC.uint32, SIZE), bounds: blank(int64, 10) }];
  },
  matmul: ({ data, mask, values, lines, shape }) => [
    {
      dtype: float64,
      a: data,
      b: values(shape[1], 1),
      aMask: mask,
      bMask: null,
      out: blank(float64, lines, 1),
    },
  ],
};

const methodOf = (name) => name.split(' ')[0];
const contentsOf = (args) => Buffer.concat(viewsIn(args).map(bytesOf));

/** The number of steps that were left, or the code of the error that ended them. */
function outcomeOf(steps, betweenSteps = () => {}) {
  try {
    let count = 0;
    while (count < SIZE && !steps.next().done) betweenSteps(count++);
    return count;
  } catch (error) {
    return error.code ?? error;
  }
}

function takeTurns(kernels) {
  let running = kernels;
  while (running.length > 0) running = running.filter((steps) => !steps.next().done);
}

test('every operation has steps, and a case here', () => {
  const operations = new Set(Object.keys(fallbackBackend));
  for (const name of ['info', 'allocate', 'limits']) operations.delete(name);
  expect(new Set(Object.keys(fallbackSteps))).toEqual(operations);
  expect(new Set(Object.keys(ARGUMENTS).map(methodOf))).toEqual(operations);
});

describe.each(Object.keys(ARGUMENTS))('%s', (name) => {
  const method = methodOf(name);
  const argumentsFor = (lines, seed = name) => ARGUMENTS[name](partsOf(seed, lines));

  test.each([1, SIZE / 12])('pauses every few thousand elements of %i lines', (lines) => {
    const count = outcomeOf(fallbackSteps[method](...argumentsFor(lines)));
    expect(count).toBeGreaterThanOrEqual(Math.floor(SIZE / LONGEST_STEP));
    expect(count).toBeLessThan(SIZE / 50);
  });

  test("gives the addon's bits while another call takes turns with it", () => {
    const seeds = ['one', 'another'];
    const calls = seeds.map((seed) => argumentsFor(2, seed));
    takeTurns(calls.map((args) => fallbackSteps[method](...args)));
    for (const [i, seed] of seeds.entries()) {
      const expected = argumentsFor(2, seed);
      NATIVE_BACKENDS[0][method](...expected);
      expect(contentsOf(calls[i]).equals(contentsOf(expected))).toBe(true);
    }
  });

  test.each([
    ['detached', (buffer) => structuredClone(buffer, { transfer: [buffer] })],
    ['shrunk', (buffer) => buffer.resize(buffer.byteLength - 1)],
  ])('throws once any of its buffers is %s', (_, spoil) => {
    for (const which of viewsIn(argumentsFor(1)).keys()) {
      const args = argumentsFor(1);
      const { buffer } = viewsIn(args)[which].memory.bytes;
      const spoilOnce = (step) => step === which && spoil(buffer);
      expect(outcomeOf(fallbackSteps[method](...args), spoilOnce)).toBe('ERR_NDMASK_BUFFER');
    }
  });

  test('ends though its buffers are overwritten after every step', () => {
    const args = argumentsFor(1);
    const random = new Random(name);
    const overwrite = () => {
      // As floats, these bytes give 0, a small number and NaN.
      for (const view of viewsIn(args)) bytesOf(view).fill(random.pick([0, 0x3f, 0xff]));
    };
    const outcome = outcomeOf(fallbackSteps[method](...args), overwrite);
    // The addon too refuses a count of flags that has changed, and an index out of range.
    const refusal = { compress: 'BACKEND', nonzero: 'BACKEND', gather: 'INDEX', scatter: 'INDEX' };
    refusal.selectGroups = 'BACKEND';
    expect(outcome < SIZE || outcome === `ERR_NDMASK_${refusal[method]}`).toBe(true);
  });
});

test.each([
  ['select', 1.2],
  ['sort whole', 8],
])('%s pauses while it orders a line, not only while it reads it', (name, factor) => {
  const stepsOf = (each) =>
    outcomeOf(fallbackSteps[methodOf(each)](...ARGUMENTS[each](partsOf(each, 1))));
  expect(stepsOf(name)).toBeGreaterThan(factor * stepsOf('scan'));
});

describe.each([
  [float64, Float64Array],
  [NUMERIC.int32, Int32Array],
  [NUMERIC.uint8, Uint8Array],
])('more long columns of %s than go abreast', (dtype, Type) => {
  const [rows, columns] = [2100, 267];
  const random = new Random(dtype.name);
  const columnsOf = (...fill) => filled(...fill).withAxes([1, 0]);
  const data = columnsOf(blank(dtype, rows, columns), Type, () => random.fraction() * 2 ** 40);
  const mask = columnsOf(blank(bool, rows, columns), Uint8Array, () => Number(random.chance(0.2)));

  test.each(['sum', 'var', 'ptp', 'argmax'])("give the addon's bits for %s", (kernel) => {
    const wide = dtype === float64 || kernel === 'var' ? float64 : int64;
    const [expected, ...outs] = [0, 1, 2].map(() =>
      blank(kernel === 'argmax' ? int64 : wide, columns),
    );
    const callFor = (out) => ({ ...reduceCall(kernel, data, out, mask), dtype: wide });
    NATIVE_BACKENDS[0].reduce(callFor(expected));
    takeTurns(outs.map((out) => fallbackSteps.reduce(callFor(out))));
    for (const out of outs) expect(contentsOf(out)).toEqual(contentsOf(expected));
  });
});
