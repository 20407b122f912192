/** The columns of tables: side by side, which the addon reads row by row, or each on its own. */
import { describe, expect, test } from 'vitest';

import { NUMERIC } from '#internals';

import { NATIVE_BACKENDS } from './support/agreement.js';
import { reduceCall } from './support/calls.js';
import { Random } from './support/random.js';
import { viewOver } from './support/views.js';

const { bool, float64 } = NUMERIC;

const DRAWS = [
  (random) => random.fraction() * 1e4,
  (random) => random.integer(0, 1),
  (random) => random.integer(0, 40),
  () => 7,
  (_, row) => row,
  (_, row) => 9000 - row,
  // Periods that a sample may keep step with.
  ...[2, 3, 6, 7].map((period) => (random, row) => (row % period) * 1000 + random.fraction() * 99),
];
const FLOAT_DRAWS = [
  ...DRAWS,
  (random) => (random.chance(0.002) ? NaN : random.fraction()),
  (random) => (random.chance(0.7) ? NaN : random.fraction()),
  (random) => random.pick([-Infinity, Infinity, Infinity, 1]),
  (random) => random.pick([-0, 0, -1, 1]),
];
const drawsWith = (extremes) => [...DRAWS, (random) => random.pick(extremes)];
const SHARES_MASKED = [0, 0.1, 0.5, 0.99, 1];

const TYPES = {
  float64: [Float64Array, FLOAT_DRAWS],
  float32: [Float32Array, FLOAT_DRAWS],
  int16: [Int16Array, drawsWith([-32_768, 32_767])],
  int64: [BigInt64Array, drawsWith([-(2n ** 63n), 2n ** 63n - 1n, 2n ** 63n - 1n])],
  uint64: [BigUint64Array, drawsWith([0n, 2n ** 64n - 1n, 2n ** 64n - 1n])],
};

/** `tables` of `rows` by `width` in C order, as lines, with the valid values of each. */
function columnsOf(name, [tables, rows, width], [Type, draws] = TYPES[name]) {
  const random = new Random(`${name} ${width}`);
  const [values, flags] = [Type, Uint8Array].map((Each) => new Each(tables * rows * width));
  const element = (x) => (name.endsWith('int64') && typeof x === 'number' ? BigInt(x | 0) : x);
  const lines = Array.from({ length: tables * width }, (_, line) => {
    const [draw, masked] = [random.pick(draws), random.pick(SHARES_MASKED)];
    const valid = [];
    for (let row = 0; row < rows; row++) {
      const at = (Math.floor(line / width) * rows + row) * width + (line % width);
      values[at] = element(draw(random, row));
      if (random.chance(masked)) flags[at] = random.integer(1, 255);
      else valid.push([row, Number(values[at])]);
    }
    return valid;
  });
  const asLines = (view) =>
    view.withLayout(
      [tables, width, rows],
      [rows * width, 1, width].map((step) => step * view.dtype.itemsize),
    );
  const input = {
    data: asLines(viewOver(values, NUMERIC[name])),
    mask: asLines(viewOver(flags, bool)),
  };
  return { input, lines };
}

/** NaN at every rank if there is one, and never -0. */
function ranked(valid) {
  const sorted = Float64Array.from(valid, ([, value]) => value + 0).toSorted();
  return Number.isNaN(sorted.at(-1)) ? sorted.fill(NaN) : sorted;
}

function medianOf(sorted) {
  const middle = sorted.length >> 1;
  return sorted.length % 2 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
}

describe.each(Object.keys(TYPES))('columns of %s', (name) => {
  // With one column, lines are packed. Among so many, the samples of some mislead.
  const packed = [
    [120, 17, 1],
    [120, 53, 1],
    [200, 181, 1],
    [200, 1001, 1],
    [30, 5000, 1],
  ];
  test.each([[1, 2100, 139], [3, 2500, 37], [40, 3, 70], ...packed].map((shape) => [shape]))(
    'in %j have the ranks of a sorted typed array',
    (shape) => {
      const { input, lines } = columnsOf(name, shape);
      const sorted = lines.map(ranked);
      const askings = [
        () => [0, 1],
        (count) => [count - 1, count],
        (count) => [Math.floor(0.9 * count) + 1, Math.floor(0.9 * count)],
        (count) => [count >> 2, count - (count >> 2)],
      ];
      for (const backend of NATIVE_BACKENDS) {
        const [medians, flags] = [new Float64Array(lines.length), new Uint8Array(lines.length)];
        const outputs = { out: viewOver(medians, float64), outMask: viewOver(flags, bool) };
        backend.select({ input, lineAxes: 1, ranks: null, ...outputs });
        expect([...medians]).toEqual(sorted.map(medianOf));
        expect([...flags]).toEqual(sorted.map(({ length }) => Number(length === 0)));

        for (const ask of askings) {
          const ranks = Float64Array.from(sorted.flatMap(({ length }) => ask(length)));
          const out = new Float64Array(ranks.length);
          backend.select({
            input,
            lineAxes: 1,
            ranks: viewOver(ranks, float64),
            out: viewOver(out, float64),
          });
          expect(out).toEqual(ranks.map((rank, i) => sorted[i >> 1][rank] ?? 0));
        }
      }
    },
  );
});

test('threads that share the columns of a block give each its own sum and first maximum', () => {
  const integers = [Float64Array, [(random) => random.integer(0, 500)]];
  const { input, lines } = columnsOf('float64', [1, 4200, 300], integers);
  const expected = {
    sum: lines.map((valid) => valid.reduce((sum, [, value]) => sum + value, 0)),
    argmax: lines.map((valid) => valid.reduce((a, b) => (b[1] > a[1] ? b : a), [0, -1])[0]),
  };
  for (const backend of NATIVE_BACKENDS) {
    for (const kernel of ['sum', 'argmax']) {
      const out = new Float64Array(lines.length);
      backend.reduce(reduceCall(kernel, input.data, viewOver(out, float64), input.mask));
      expect([...out]).toEqual(expected[kernel]);
    }
  }
});
