/** Reductions so large that the addon reads several blocks at once, or splits one among threads. */
import { expect, test } from 'vitest';

import { NUMERIC } from '#internals';

import { disagreementIn } from './support/agreement.js';
import { reduceCall } from './support/calls.js';
import { Random } from './support/random.js';
import { randomOutput, viewOver } from './support/views.js';

const { bool, float64, int64 } = NUMERIC;

const DRAWS = {
  // Any other order of additions changes the last bits of their sum.
  fractions: (random) => (random.fraction() - 0.5) * 1e6,
  ties: (random) => (random.chance(0.001) ? random.pick([-7, 7]) : random.pick([0, -0])),
  rareNaN: (random) => (random.chance(0.001) ? NaN : random.fraction()),
  lowest: () => -Infinity,
};

/** `rows` by `columns` of a matrix with `gap` more columns. Its last item ends the memory. */
function matrixOf(Type, dtype, [rows, columns, gap = 0], draw) {
  const values = new Type(rows * (columns + gap) - gap).map(draw);
  const strides = [(columns + gap) * dtype.itemsize, dtype.itemsize];
  return viewOver(values, dtype).withLayout([rows, columns], strides);
}

function disagreement(kernel, drawn, layout, masked, axes) {
  const random = new Random(kernel);
  const flag = () => (random.chance(masked) ? random.integer(1, 255) : 0);
  const data = matrixOf(Float64Array, float64, layout, () => DRAWS[drawn](random)).withAxes(axes);
  const mask = masked > 0 ? matrixOf(Uint8Array, bool, layout, flag).withAxes(axes) : null;
  const results = data.shape.slice(0, 1);
  const out = {
    data: randomOutput(random, kernel.startsWith('arg') ? int64 : float64, results),
    mask: randomOutput(random, bool, results),
  };
  const request = { ...reduceCall(kernel, data, out.data), input: { data, mask }, out };
  return disagreementIn({ method: 'reduce', args: [request] });
}

test.each([
  ['sum', 'fractions', [1, 1_100_003], 0.1],
  ['mean', 'fractions', [257, 4101, 3], 0.5],
  ['var', 'fractions', [703, 1501], 0.1],
  ['ptp', 'ties', [4001, 263], 0],
  ['argmax', 'ties', [3, 350_003], 0.99],
  ['argmax', 'lowest', [1031, 1025], 0.999],
  ['argmin', 'rareNaN', [1031, 1025], 0.3],
])('equal bits along rows: %s of %s, %j', (...row) => {
  expect(disagreement(...row, [0, 1])).toBeNull();
});

test.each([
  ['sum', 'fractions', [4500, 131], 0.1],
  ['mean', 'fractions', [1030, 1101], 0],
  ['var', 'fractions', [2051, 257, 2], 0.5],
  ['argmax', 'ties', [2049, 301], 0.3],
  ['argmin', 'rareNaN', [1100, 523], 0.3],
])('equal bits along columns: %s of %s, %j', (...row) => {
  expect(disagreement(...row, [1, 0])).toBeNull();
});
