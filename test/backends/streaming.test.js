/** Outputs so large that the addon writes them past the caches. */
import { Buffer } from 'node:buffer';

import { describe, expect, test } from 'vitest';

import { NUMERIC } from '#internals';

import { NATIVE_BACKENDS } from './support/agreement.js';
import { viewOver } from './support/views.js';

const STREAMED_BYTES = 32 << 20;
const bytesIn = ({ buffer }) => Buffer.from(buffer);

describe.each([
  ['float64', Float64Array],
  ['float32', Float32Array],
])('a large output of %s', (name, Type) => {
  const dtype = NUMERIC[name];
  const size = STREAMED_BYTES / dtype.itemsize + 37;
  const [a, b, flags] = [new Type(size), new Type(size), new Uint8Array(size)];
  for (let i = 0; i < size; i++) [a[i], b[i], flags[i]] = [i % 1009, i % 13, Number(i % 7 === 0)];
  const [first, second] = [a, b].map((values) => viewOver(values, dtype));
  const mask = viewOver(flags, NUMERIC.bool);
  const move = (from, to, where = null) => ({ from, to, where });

  const CALLS = {
    copy: [(backend, to) => backend.copy([move(first, to)], size, 'default'), (i) => a[i]],
    blend: [
      (backend, to) => backend.copy([move(first, to), move(second, to, mask)], size, 'default'),
      (i) => (flags[i] ? b[i] : a[i]),
    ],
    add: [
      (backend, data) =>
        backend.map({
          kernel: 'add',
          dtype,
          inputs: [first, second],
          masks: [mask],
          masksNonFinite: false,
          underMask: 'firstInput',
          where: null,
          out: { data, mask: null },
        }),
      (i) => (flags[i] ? a[i] : a[i] + b[i]),
    ],
  };

  // Only the first place is aligned for streaming.
  test.each(Object.keys(CALLS).flatMap((call) => [4, 1].map((margin) => [call, margin])))(
    'is whole after %s, and leaves %i items on each side alone',
    (call, margin) => {
      const [run, valueAt] = CALLS[call];
      const expected = new Type(size + 2 * margin).fill(-1);
      for (let i = 0; i < size; i++) expected[margin + i] = valueAt(i);
      const actual = new Type(expected.length);
      for (const backend of NATIVE_BACKENDS) {
        run(backend, viewOver(actual.fill(-1).subarray(margin, -margin), dtype));
        expect(bytesIn(actual).equals(bytesIn(expected)), backend.info.simd).toBe(true);
      }
    },
  );
});
