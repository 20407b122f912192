import { NUMERIC } from '#internals';

import { DTYPES, isLong, orAnother } from '../support/values.js';
import { randomMaskedInput, randomOutput } from '../support/views.js';

function matmul(random, dtype, [stack, m, k, n], flavour, stored = () => dtype) {
  const a = randomMaskedInput(random, stored(), [...stack, m, k], flavour);
  const b = randomMaskedInput(random, stored(), [...stack, k, n], flavour);
  const isMasked = random.chance(0.6);
  const request = {
    dtype,
    a: a.data,
    b: b.data,
    aMask: isMasked ? a.mask : null,
    bMask: isMasked ? b.mask : null,
    out: randomOutput(random, dtype, [...stack, m, n]),
  };
  return { method: 'matmul', args: [request] };
}

function smallShape(random, most) {
  for (;;) {
    const stack = random.pick([[], [], [0], [3], [2, 2]]);
    const [m, k, n] = [
      random.pick([0, 1, 1, 3, 4, 9]),
      random.pick([0, 1, 2, 7, 63, 64, 100]),
      random.pick([0, 1, 1, 1, 2, 7, 8, 17, 43]),
    ];
    if ([...stack, m, k, n].reduce((a, b) => a * b) <= most) return [stack, m, k, n];
  }
}

/** As [stack, m, k, n]: past the edges of tiles, slices and blocks, and enough for threads. */
const LARGE = [
  [[], 131, 3, 230],
  [[], 9, 300, 230],
  [[], 1, 70, 1100],
  [[], 2, 4200, 9],
  [[], 35, 4200, 1],
  [[], 1, 210_001, 1],
  [[], 2, 70_001, 2],
  [[9000], 3, 4, 3],
];

export const families = [
  {
    name: 'matmul of every dtype',
    variants: DTYPES,
    rounds: 12,
    make: (random, dtype) => {
      const shape = smallShape(random, isLong(dtype) ? 130 : 3000);
      const stored = () => (shape[2] < 10 ? orAnother(random, dtype) : dtype);
      return matmul(random, dtype, shape, undefined, stored);
    },
  },
  {
    name: 'matmul over several tiles, blocks and threads',
    variants: LARGE,
    rounds: 2,
    make: (random, shape) => matmul(random, NUMERIC.float64, shape, 'rough'),
  },
  {
    name: 'matmul of integers and complex numbers over several blocks',
    variants: ['int64', 'complex128'].flatMap((name) => [1, 9].map((n) => [name, n])),
    rounds: 1,
    make: (random, [name, n]) => matmul(random, NUMERIC[name], [[], 2, 4200, n], 'rough'),
  },
];
