/** Another thread writes to every operand meanwhile. Results may be anything but out of bounds. */
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

import { expect, onTestFinished, test } from 'vitest';

import { NUMERIC } from '#internals';

import { LONG_LINE } from './cases/order.js';
import { NATIVE_BACKENDS } from './support/agreement.js';
import { mapCall, sortCall } from './support/calls.js';
import { viewOver } from './support/views.js';

const { bool, float64, int64 } = NUMERIC;
const shared = (Type, length) => new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT));

test.each([3000, 2 * LONG_LINE])(
  '%i elements change under sort, select and gather',
  async (size) => {
    const [values, out] = [shared(Float64Array, size), shared(Float64Array, size)];
    const [flags, places] = [shared(Uint8Array, size), shared(BigInt64Array, size)];
    const worker = new Worker(new URL('children/scribbler.js', import.meta.url), {
      workerData: { floats: [values, out], flags, places },
    });
    onTestFinished(() => worker.terminate());
    await once(worker, 'message');

    const input = { data: viewOver(values, float64), mask: viewOver(flags, bool) };
    const [outData, indices] = [viewOver(out, float64), new Float64Array(size)];
    const outIndices = viewOver(indices, float64);
    const [ranks, found] = [0, 1].map(() => viewOver(Float64Array.of(7, size / 2), float64));
    const array = input.data.withLayout([size, size], [0, 8]);
    const asColumns = (view) =>
      view.withLayout([20, Math.floor(size / 20)], [view.dtype.itemsize, 20 * view.dtype.itemsize]);
    const columns = { data: asColumns(input.data), mask: asColumns(input.mask) };
    const medians = viewOver(new Float64Array(20), float64);
    for (const backend of NATIVE_BACKENDS) {
      backend.sort(sortCall(input, { outData }));
      backend.select({ input, lineAxes: 1, ranks, out: found });
      backend.select({ input: columns, lineAxes: 1, ranks: null, out: medians });
      for (const cuts of [null, [size / 2]]) {
        backend.sort(sortCall(input, { outData, outIndices, ranks: cuts }));
        expect(indices.toSorted().every((index, i) => index === i)).toBe(true);
      }
      let outcome = 'done';
      try {
        backend.gather({ array, indices: [viewOver(places, int64)], items: outData });
      } catch (error) {
        outcome = error.code;
      }
      expect(['done', 'ERR_NDMASK_INDEX']).toContain(outcome);
    }
  },
);

test('an element that is skipped keeps what another thread writes to it meanwhile', async () => {
  const [counts, stop] = [shared(Float64Array, 64), shared(Int32Array, 1)];
  const worker = new Worker(new URL('children/counter.js', import.meta.url), {
    workerData: { counts, stop },
  });
  onTestFinished(() => worker.terminate());
  await once(worker, 'message');

  const [to, from] = [counts, new Float64Array(64)].map((array) => viewOver(array, float64));
  const [where, odd] = [0, 1].map((parity) =>
    viewOver(
      Uint8Array.from(counts, (_, i) => Number(i % 2 === parity)),
      bool,
    ),
  );
  const add = { ...mapCall('add', [from, from], to), masks: [odd], underMask: 'untouched' };
  for (const backend of NATIVE_BACKENDS) {
    for (let i = 0; i < 3000; i++) {
      backend.copy([{ from, to, where }], 64, 'default');
      backend.map(add);
    }
  }
  Atomics.store(stop, 0, 1);
  const [rounds] = await once(worker, 'message');
  expect(counts).toEqual(counts.map((_, i) => (i % 2) * rounds));
});
