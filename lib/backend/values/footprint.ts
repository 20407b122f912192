/** How much of the heap the items of a view take as JavaScript values, judging by a sample. */
import type { DType } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { rowOf } from '../../scalar/record-elements.js';
import { FEW_BYTES } from '../../scalar/text.js';
import { requireHeap } from '../../support/heap.js';
import type { Shape } from '../../support/shape.js';

// Sizes in bytes, as V8 has them on 64 bits.
export const POINTER = 8;
export const BOXED_NUMBER = 16;
const [BIGINT, OBJECT, STRING, TYPED_ARRAY] = [24, 24, 16, 200];

const listBytes = (length: number): number => (length === 0 ? 32 : 48 + POINTER * length);
const padded = (bytes: number): number => POINTER * Math.ceil(bytes / POINTER);

/** An object with many keys is a hash table. */
const objectBytes = (keys: number): number => OBJECT + POINTER * keys * (keys > 1020 ? 6 : 1);

/** What a new value takes, without the pointer to it. */
export function bytesOfValue(value: unknown, depth = 0): number {
  if (typeof value === 'number') return Object.is(value, value | 0) ? 0 : BOXED_NUMBER;
  if (typeof value === 'bigint') return value === 0n ? BIGINT - POINTER : BIGINT;
  if (typeof value === 'string') {
    const width = /[\u0100-\uffff]/.test(value) ? 2 : 1;
    return value.length * width < 2 ? 0 : STRING + padded(value.length * width);
  }
  if (typeof value !== 'object' || value === null || depth > 3) return 0;
  if (value instanceof Uint8Array)
    return TYPED_ARRAY + (value.length > FEW_BYTES ? 0 : padded(value.length));
  const parts: unknown[] = Array.isArray(value) ? value : Object.values(value);
  const own = Array.isArray(value) ? listBytes(parts.length) : objectBytes(parts.length);
  return parts.reduce<number>((sum, part) => sum + bytesOfValue(part, depth + 1), own);
}

/** The bytes of one element, at an offset in the data and one in the flags. */
type Weigh = (dtype: DType, at: number, flagAt: number, isInList: boolean) => number;

/** Anything smaller than this is not worth a look. */
const NEGLIGIBLE = 2 ** 23;
const SAMPLE = 1024;

/** Its multiples spread evenly, and fall in step with no period of the data. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** How many elements and lists there are at most. */
function countOf(shape: Shape, { base, members, subdtype, shape: inner }: DType): number {
  const each = subdtype
    ? countOf(inner, base)
    : (members?.reduce((sum, { dtype }) => sum + countOf([], dtype), 1) ?? 1);
  return shape.reduceRight((count, extent) => 1 + extent * count, each);
}

/**
 * Throws unless the heap has room for the items of `data`, with objects for records and lists for
 * subarrays. `flags` has its shape. Its axes are lists too, unless `holder` gives the bytes of
 * what holds the items.
 */
export function requireRoom(data: View, flags: View, weigh: Weigh, holder?: number): void {
  const { shape, dtype, size } = data;
  if (countOf(shape, dtype) * TYPED_ARRAY + size * dtype.itemsize < NEGLIGIBLE) return;
  const axisBytes = (length: number): number => (holder === undefined ? listBytes(length) : 0);
  let [seen, place] = [0, 0];
  const pick = (length: number): number => {
    const index = Math.floor(place * length);
    place = place * length - index;
    return index;
  };
  const item = (
    type: DType,
    flag: DType,
    at: number,
    flagAt: number,
    isInList: boolean,
  ): number => {
    seen++;
    if (type.members) {
      return type.members.reduce((sum, field, i) => {
        const own = flag.members?.[i] ?? { dtype: flag, offset: 0 };
        return sum + item(field.dtype, own.dtype, at + field.offset, flagAt + own.offset, false);
      }, objectBytes(type.members.length));
    }
    if (type.subdtype === null) return weigh(type, at, flagAt, isInList);
    const [length, row, flagRow] = [type.shape[0], rowOf(type), flag.subdtype && rowOf(flag)];
    if (length === 0) return listBytes(0);
    const i = pick(length);
    const flagged = flagAt + i * (flagRow?.itemsize ?? 0);
    return (
      listBytes(length) + length * item(row, flagRow ?? flag, at + i * row.itemsize, flagged, true)
    );
  };
  const along = (axis: number, at: number, flagAt: number): number => {
    if (axis === shape.length) return item(dtype, flags.dtype, at, flagAt, true);
    const [length, i] = [shape[axis], pick(shape[axis])];
    if (length === 0) return axisBytes(0);
    const each = along(axis + 1, at + i * data.strides[axis], flagAt + i * flags.strides[axis]);
    return axisBytes(length) + length * each;
  };
  let [total, count] = [0, 0];
  // Large items get a smaller sample, so that none is read many times over.
  const most = Math.min(SAMPLE, Math.ceil(countOf(shape, dtype) / 16));
  for (; count < most && seen < 8 * SAMPLE; count++) {
    place = (0.5 + count * GOLDEN) % 1;
    total += along(0, data.offset, flags.offset);
  }
  const bytes = total / count + (holder ?? 0);
  if (bytes >= NEGLIGIBLE) requireHeap(bytes);
}
