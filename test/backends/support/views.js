/** Views of every layout, each in memory of its own. */
import { isNumeric, Memory, NUMERIC, View } from '#internals';

import { flagPool, valuePool } from './values.js';

/** Bytes on both sides of a view that no operation may change. */
const GUARD = 64;
const UNWRITTEN = 0x3d;

export function bytesOf({ memory }) {
  return memory.slice(0, memory.byteLength);
}

/** Visits the byte offset of each element, in C order. */
export function forEachOffset({ shape, strides, offset }, visit) {
  const walk = (axis, at) => {
    if (axis === shape.length) visit(at);
    else for (let i = 0; i < shape[axis]; i++) walk(axis + 1, at + i * strides[axis]);
  };
  walk(0, offset);
}

/** A one-dimensional view of a typed array's own memory. */
export function viewOver(array, dtype) {
  const memory = Memory.over(array.buffer, array.byteOffset, array.byteLength);
  return new View(memory, dtype, [array.byteLength / dtype.itemsize], [dtype.itemsize], 0);
}

/** Packed, or any mix of transposed, reversed, stepped, padded, broadcast and unaligned. */
function randomLayout(random, dtype, shape, mayBroadcast) {
  const oddity = random.pick([0, 0, 0.15, 0.4]);
  const axes = [...shape.keys()].toReversed();
  const strides = [];
  let span = dtype.itemsize + (random.chance(oddity) ? random.integer(1, 5) : 0);
  let offset = GUARD + (random.chance(oddity) ? random.integer(1, 15) : 0);
  const start = offset;
  for (const axis of random.chance(2 * oddity) ? random.shuffled(axes) : axes) {
    strides[axis] = 0;
    if (mayBroadcast && random.chance(oddity / 2)) continue;
    if (random.chance(oddity)) span = random.chance(0.5) ? 2 * span : span + dtype.itemsize;
    strides[axis] = random.chance(oddity) ? -span : span;
    if (strides[axis] < 0) offset += span * Math.max(shape[axis] - 1, 0);
    span *= Math.max(shape[axis], 1);
  }
  const bytes = new Uint8Array(start + span + GUARD).fill(UNWRITTEN);
  return new View(Memory.over(bytes.buffer), dtype, shape, strides, offset);
}

function fill(random, view, pool) {
  const bytes = bytesOf(view);
  const { itemsize } = view.dtype;
  forEachOffset(view, (at) => {
    const item = random.pick(pool);
    for (let i = 0; i < itemsize; i++) bytes[at + i] = item[i];
  });
  return view;
}

function inAnyByteOrder(random, dtype) {
  return isNumeric(dtype) && random.chance(0.2) ? dtype.newbyteorder() : dtype;
}

/** `makePool` gets the dtype in the byte order that was drawn. A `writable` view is not broadcast. */
export function randomInput(random, dtype, shape, { makePool, writable = false } = {}) {
  const view = randomLayout(random, inAnyByteOrder(random, dtype), shape, !writable);
  return fill(random, view, makePool ? makePool(view.dtype) : valuePool(random, view.dtype));
}

/** In C order, aligned, and in the dtype's own byte order. */
export function packedInput(random, dtype, shape) {
  const strides = shape.map((_, axis) =>
    shape.slice(axis + 1).reduce((a, b) => a * b, dtype.itemsize),
  );
  const bytes = new Uint8Array(2 * GUARD + shape[0] * strides[0]).fill(UNWRITTEN);
  const view = new View(Memory.over(bytes.buffer), dtype, shape, strides, GUARD);
  return fill(random, view, valuePool(random, dtype));
}

export function randomOutput(random, dtype, shape) {
  return randomLayout(random, inAnyByteOrder(random, dtype), shape, false);
}

/** A mask, or with probability `absent`, null. */
export function randomFlags(random, shape, absent = 0) {
  if (random.chance(absent)) return null;
  return randomInput(random, NUMERIC.bool, shape, { makePool: () => flagPool(random) });
}

export function randomMaskedInput(random, dtype, shape, flavour) {
  const makePool = (stored) => valuePool(random, stored, flavour);
  return {
    data: randomInput(random, dtype, shape, { makePool }),
    mask: randomFlags(random, shape, 0.25),
  };
}

export function randomMaskedOutput(random, dtype, shape) {
  const mask = random.chance(0.15) ? null : randomOutput(random, NUMERIC.bool, shape);
  return { data: randomOutput(random, dtype, shape), mask };
}
