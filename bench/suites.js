/**
 * The tables of the benchmark. Each has its `cases`; the `reference`, whose results the other peers
 * must match; perhaps a `limit`, the peer that none can beat; and `prepare(folder)`, which gives a
 * heading and a function that starts each peer.
 */
import { join } from 'node:path';

import { CASES } from './cases.js';
import { writeInput } from './input.js';
import { PEERS } from './peers/index.js';
import { COLUMNS, LISTS } from './records/suites.js';

const REDUCTIONS = {
  cases: CASES,
  reference: 'numpy.ma',
  limit: 'SIMD read',
  prepare(folder) {
    const input = writeInput(join(folder, 'input'));
    const starters = Object.entries(PEERS).map(([name, start]) => [name, () => start(input)]);
    return {
      heading: `${input.shape.join(' x ')} float64, ${100 * input.maskedShare}% masked at random.`,
      peers: Object.fromEntries(starters),
    };
  },
};

export const SUITES = [REDUCTIONS, COLUMNS, LISTS];
