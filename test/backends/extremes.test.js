/** Known answers at the edges, where the backends could agree and both be wrong. */
import { describe, expect, test } from 'vitest';

import { BLOCK, NUMERIC } from '#internals';

import { ALL_BACKENDS } from './support/agreement.js';
import { mapCall, reduceCall } from './support/calls.js';
import { ELEMENTS_PER_THREAD } from './support/shapes.js';
import { viewOver } from './support/views.js';

const { bool, float32, float64, int8, int64, uint64 } = NUMERIC;

describe.each(ALL_BACKENDS.map((backend) => [Object.values(backend.info).join(' '), backend]))(
  '%s',
  (_, backend) => {
    function reduced(kernel, values, dtype, out = new values.constructor(1), outType = dtype) {
      backend.reduce(reduceCall(kernel, viewOver(values, dtype), viewOver(out, outType)));
      return out[0];
    }
    const variance = (values) => reduced('var', values, float64);

    test('extremes of 64-bit integers keep every bit', () => {
      const top = 2n ** 63n;
      const signed = BigInt64Array.from({ length: 99 }, (_item, i) => BigInt(i % 7) - top);
      const unsigned = BigUint64Array.from({ length: 99 }, (_item, i) => top + BigInt((i % 7) - 3));
      expect([reduced('min', signed, int64), reduced('max', signed, int64)]).toEqual([
        -top,
        6n - top,
      ]);
      expect([reduced('min', unsigned, uint64), reduced('max', unsigned, uint64)]).toEqual([
        top - 3n,
        top + 3n,
      ]);
    });

    test('a position does not pass through the type of the values', () => {
      const values = new Int8Array(2 * ELEMENTS_PER_THREAD + 9);
      values.fill(-1, values.length - 2);
      const position = reduced('argmin', values, int8, new BigInt64Array(1), int64);
      expect(position).toBe(BigInt(values.length - 2));
    });

    test('a variance keeps its digits far from zero', () => {
      const values = Float64Array.from({ length: 5 * BLOCK + 2 }, (_item, i) => 1e15 + (i % 2));
      expect(variance(values)).toBeCloseTo(0.25, 14);
    });

    test.each([2, BLOCK + 2, 5 * BLOCK])(
      'a variance of %i that overflows is infinite',
      (length) => {
        const sumOverflows = Float64Array.from({ length }, (_item, i) => (i % 2 ? 1e308 : 1.5e308));
        const squaresOverflow = Float64Array.from({ length }, (_item, i) => 1e200 * Math.sqrt(i));
        expect([variance(sumOverflows), variance(squaresOverflow)]).toEqual([Infinity, Infinity]);
      },
    );

    test.each([NaN, Infinity])('a variance over %d is NaN, in whichever block', (value) => {
      for (const at of [0, 2 * BLOCK]) {
        expect(variance(new Float64Array(2 * BLOCK + 1).fill(value, at, at + 1))).toBeNaN();
      }
    });

    test('in place, masked elements keep the first input', () => {
      const [values, flags] = [Float64Array.of(1, 2, 3), Uint8Array.of(0, 7, 0)];
      const [data, mask] = [viewOver(values, float64), viewOver(flags, bool)];
      const call = mapCall('add', [data, data], data);
      backend.map({ ...call, masks: [mask], underMask: 'firstInput', out: { data, mask } });
      expect([...values, ...flags]).toEqual([2, 2, 6, 0, 1, 0]);
    });

    test('a result is rounded once, to the type of the output', () => {
      const inputs = [1, 2 ** -30].map((x) => viewOver(Float32Array.of(x), float32));
      const out = new Float64Array(1);
      backend.map(mapCall('add', inputs, viewOver(out, float64)));
      expect(out[0]).toBe(1 + 2 ** -30);
    });
  },
);
