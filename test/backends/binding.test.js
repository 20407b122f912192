/** The addon trusts nothing that JavaScript tells it, so these tests go round lib/'s own checks. */
import { describe, expect, test } from 'vitest';

import { addon } from './support/agreement.js';

const BUFFER = 'RangeError ERR_NDMASK_BUFFER';
const BACKEND = 'RangeError ERR_NDMASK_BACKEND';
const ONE_THREAD = [0, 1];
const HINTS = ['adviseHugePages', 'adviseWriting'];
const ABSENT = 0;
const LARGEST = Number.MAX_SAFE_INTEGER;

function outcome(call, numbers, ...memories) {
  try {
    call(Array.isArray(numbers) ? Float64Array.from(numbers) : numbers, ...memories);
    return 'done';
  } catch (error) {
    return `${error.name} ${error.code}`;
  }
}

/** A view as binding/descriptor.cc reads it. `axes` are pairs of extent and stride. */
function view({ type = 'uint16', itemsize = 2, swap = 0, offset = 0, axes = [[8, 2]], size }) {
  const count = size ?? axes.reduce((product, [extent]) => product * extent, 1);
  const head = [1, addon.names.types.indexOf(type), itemsize, swap, offset, count, axes.length];
  return [...head, ...axes.flat()];
}

const copyNumbers = (from, to) => [...ONE_THREAD, 0, 1, 1, ...view(from), ...view(to), ABSENT];
const bytes = (length) => new DataView(new ArrayBuffer(length));

/** Copies the view onto itself, so that it is both read and written. */
const touch = (layout, memory = bytes(16)) =>
  outcome(addon.copy, copyNumbers(layout, layout), memory, memory);

describe('a view of 16 bytes', () => {
  // prettier-ignore
  test.each([
    ['fills them', {}, 'done'],
    ['runs back to the first', { offset: 14, axes: [[8, -2]] }, 'done'],
    ['goes both ways', { offset: 8, axes: [[2, -8], [4, 2]] }, 'done'],
    ['repeats the last item', { offset: 14, axes: [[1000, 0]] }, 'done'],
    ['is empty, wherever it starts', { offset: 99, axes: [[0, 2], [LARGEST, 2]] }, 'done'],
    ['ends one byte late', { offset: 1 }, BUFFER],
    ['ends one byte early', { offset: 13, axes: [[8, -2]] }, BUFFER],
    ['starts at the end', { offset: 16, axes: [] }, BUFFER],
    ['straddles the end', { offset: 15, axes: [] }, BUFFER],
    ['starts far away', { offset: LARGEST, axes: [] }, BUFFER],
    ['has axes that fit alone but not together', { axes: [[2, 8], [2, 8]] }, BUFFER],
    ['has axes whose reaches cancel', { axes: [[2, 64], [2, -64]] }, BUFFER],
    ['has a reach that wraps to 0', { axes: [[2 ** 32 + 1, 2 ** 32]] }, BUFFER],
    ['has a negative reach that wraps to 0', { axes: [[2 ** 12 + 1, -(2 ** 52)]] }, BUFFER],
    ['has one huge item', { type: 'bytes', itemsize: LARGEST, offset: 1, axes: [] }, BUFFER],
    ['has a size that wraps', { axes: [[2 ** 32, 0], [2 ** 32, 0], [8, 2]], size: 8 }, BACKEND],
    ['claims more elements than its shape', { size: 9 }, BACKEND],
    ['claims fewer elements than its shape', { size: 7 }, BACKEND],
    ['understates its item size', { type: 'float64' }, BACKEND],
    ['swaps more than an item', { swap: 4 }, BACKEND],
    ['swaps no whole number of units', { type: 'bytes', itemsize: 3, swap: 2, axes: [] }, BACKEND],
    ['has no known type', { type: 'unknown' }, BACKEND],
  ])('that %s', (_, layout, expected) => {
    expect(touch(layout)).toBe(expected);
  });

  test.each([-1, 0.5, NaN, Infinity, 2 ** 53, 2 ** 64])('has no offset or extent of %d', (bad) => {
    expect(touch({ offset: bad })).toBe(BACKEND);
    expect(touch({ axes: [[bad, 0]], size: 8 })).toBe(BACKEND);
  });

  test.each([0.5, NaN, -Infinity, -(2 ** 63)])('has no stride of %d', (bad) => {
    expect(touch({ axes: [[2, bad]] })).toBe(BACKEND);
  });

  test('is held to its DataView, though the buffer goes on', () => {
    const window = new DataView(new ArrayBuffer(64), 8, 16);
    expect([touch({}, window), touch({ offset: 2 }, window)]).toEqual(['done', BUFFER]);
  });
});

describe('memory', () => {
  const detach = (buffer) => structuredClone(buffer, { transfer: [buffer] });
  const resizable = (length) => new ArrayBuffer(length, { maxByteLength: length });

  test('is gone once its buffer is detached', () => {
    const memory = bytes(16);
    detach(memory.buffer);
    expect(touch({}, memory)).toBe(BUFFER);
    for (const hint of HINTS) expect(outcome(addon[hint], memory)).toBe('done');
  });

  test('may be empty, for items of no size', () => {
    expect(touch({ type: 'bytes', itemsize: 0, axes: [[20, 0]] }, bytes(0))).toBe('done');
  });

  // Far into the buffer, where shrinking takes the pages away.
  const FAR = 1 << 20;
  test.each([
    ['a fixed length', [FAR, 16]],
    ['a length that follows the buffer', [FAR]],
  ])('of %s is checked as it is now, after a resize', (_, window) => {
    const buffer = resizable(FAR + 16);
    const memory = new DataView(buffer, ...window);
    const outcomes = [FAR + 16, FAR + 15, FAR, 0, FAR + 16].map((length) => {
      buffer.resize(length);
      return touch({}, memory);
    });
    expect(outcomes).toEqual(['done', BUFFER, BUFFER, BUFFER, 'done']);
  });

  test('may be shared, and is checked alike', () => {
    const [from, to] = [new SharedArrayBuffer(16), new SharedArrayBuffer(8, { maxByteLength: 16 })];
    new Uint16Array(from).set([1, 2, 3, 4, 5, 6, 7, 8]);
    const memories = [new DataView(from), new DataView(to)];
    expect(outcome(addon.copy, copyNumbers({}, {}), ...memories)).toBe(BUFFER);
    to.grow(16);
    expect(outcome(addon.copy, copyNumbers({}, {}), ...memories)).toBe('done');
    expect([...new Uint16Array(to)]).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  });

  test.each([[null], [16], [{}], [new Uint8Array(16)], [new ArrayBuffer(16)]])(
    'must be a DataView, not %o',
    (memory) => {
      expect(touch({}, memory)).toBe(BACKEND);
      for (const hint of HINTS) expect(outcome(addon[hint], memory)).toBe(BACKEND);
    },
  );

  test('that holds the descriptor is checked too', () => {
    const numbers = copyNumbers({}, {});
    const [shrunk, detached] = [0, 1].map(
      () => new Float64Array(resizable(FAR), 0, numbers.length),
    );
    const send = (descriptor) => outcome(addon.copy, descriptor, bytes(16), bytes(16));
    for (const descriptor of [shrunk, detached]) descriptor.set(numbers);
    expect([send(shrunk), send(detached)]).toEqual(['done', 'done']);
    shrunk.buffer.resize(0);
    detach(detached.buffer);
    expect([send(shrunk), send(detached)]).toEqual([BACKEND, BACKEND]);
  });
});

describe('a call', () => {
  test.each(
    Object.keys(addon).filter((key) => typeof addon[key] === 'function' && !HINTS.includes(key)),
  )('to %s needs a Float64Array with a request in it', (method) => {
    for (const descriptor of [undefined, {}, new Float32Array(99), new Float64Array(0)]) {
      expect(outcome(addon[method], descriptor)).toBe(BACKEND);
    }
  });

  test('needs all of its descriptor, its memories, and operands of one size', () => {
    const numbers = copyNumbers({}, {});
    for (const length of numbers.keys()) {
      expect(outcome(addon.copy, numbers.slice(0, length), bytes(16), bytes(16))).toBe(BACKEND);
    }
    expect(outcome(addon.copy, numbers, bytes(16))).toBe(BACKEND);
    expect(outcome(addon.copy, copyNumbers({}, { axes: [[7, 2]] }), bytes(16), bytes(16))).toBe(
      BACKEND,
    );
  });

  test('cannot ask for an instruction set that this CPU lacks', () => {
    const numbers = copyNumbers({}, {}).with(0, addon.names.simd.length);
    expect(outcome(addon.copy, numbers, bytes(16), bytes(16))).toBe(BACKEND);
  });

  // AddressSanitizer ends the process where `new` would throw.
  test.skipIf(process.env.NDMASK_SANITIZED).each([1, 4])(
    'reports a failed allocation, on %i threads',
    (threads) => {
      // Complex numbers are sorted to find a rank, and each line here would need 8 PiB for that.
      const complex = { type: 'complex128', itemsize: 16 };
      const input = view({ ...complex, axes: [[4 * 2 ** 50, 0]] });
      const [ranks, out] = [view({ axes: [[4, 2]] }), view({ ...complex, axes: [[4, 16]] })];
      const numbers = [
        0,
        threads,
        4,
        1,
        ...input,
        ABSENT,
        ABSENT,
        ABSENT,
        ...ranks,
        ...out,
        ABSENT,
      ];
      const result = outcome(addon.select, numbers, bytes(16), bytes(8), bytes(64));
      expect(result).toBe('RangeError ERR_NDMASK_MEMORY');
    },
  );
});
