/** nonzero, gather and scatter. */
import { NUMERIC, rawBytes } from '#internals';

import { randomShape, threadedShape } from '../support/shapes.js';
import { DTYPES, poolOf } from '../support/values.js';
import {
  bytesOf,
  forEachOffset,
  randomFlags,
  randomInput,
  randomOutput,
  viewOver,
} from '../support/views.js';

const ANY_DTYPE = [...DTYPES, ...[0, 3, 40].map((size) => rawBytes(size))];
const zeros = (shape) => shape.map(() => 0);

function nonzero(random, shape) {
  const flags = randomFlags(random, shape);
  const bytes = bytesOf(flags);
  let count = 0;
  forEachOffset(flags, (at) => (count += bytes[at] === 0 ? 0 : 1));
  return { method: 'nonzero', args: [flags, randomOutput(random, NUMERIC.int64, [count])] };
}

function randomIndices(random, shape, extent) {
  const places = Array.from({ length: 200 }, () => random.integer(-extent, extent - 1));
  return randomInput(random, NUMERIC.int64, shape, { makePool: (type) => poolOf(type, places) });
}

/** Picks, for each index of `shape`, a row of shape `row` from an array of `extents` such rows. */
function pick(random, method, { dtype, shape, extents, row, indices }) {
  const whole = [...shape, ...row];
  const array = randomInput(random, dtype, [...extents, ...row], { writable: true });
  const [picked, kept] = [
    array.strides.slice(0, extents.length),
    array.strides.slice(extents.length),
  ];
  const request = {
    array: array.withLayout([...whole, ...extents], [...zeros(shape), ...kept, ...picked]),
    indices: (indices ?? extents.map((extent) => randomIndices(random, shape, extent))).map(
      (view) => view.withLayout(whole, [...view.strides, ...zeros(row)]),
    ),
    items: (method === 'gather' ? randomOutput : randomInput)(random, dtype, whole),
  };
  return { method, args: [request] };
}

export const nonzeroFamilies = [
  {
    name: 'nonzero, which serves every dtype',
    variants: [100, 7000],
    rounds: 30,
    make: (random, most) => nonzero(random, randomShape(random, most)),
  },
  {
    name: 'nonzero on several threads',
    rounds: 3,
    make: (random) => nonzero(random, threadedShape(random)),
  },
];

export const pickFamilies = (method) => [
  {
    name: `${method} of every dtype`,
    variants: ANY_DTYPE,
    rounds: 8,
    make: (random, dtype) => {
      const row = random.pick([[], [], [1], [5], [2, 3]]);
      const extents = Array.from({ length: random.pick([0, 1, 1, 2, 3]) }, () =>
        random.integer(1, 6),
      );
      const shape = randomShape(random, row.length > 0 ? 70 : 2100);
      return pick(random, method, { dtype, shape, extents, row });
    },
  },
  {
    name: `${method} on several threads`,
    variants: [
      { shape: [270_000], extents: [9000], row: [] },
      { shape: [3000], extents: [20, 30], row: [90] },
    ],
    rounds: 2,
    make: (random, layout) => pick(random, method, { dtype: NUMERIC.float64, ...layout }),
  },
  {
    name: `${method} at rising places, on several threads`,
    rounds: 1,
    make: (random) => {
      const places = BigInt64Array.from({ length: 270_000 }, (_, i) => BigInt(i + (i >> 3)));
      const layout = { shape: [places.length], extents: [310_000], row: [] };
      const indices = [viewOver(places, NUMERIC.int64)];
      return pick(random, method, { dtype: NUMERIC.int16, ...layout, indices });
    },
  },
];
