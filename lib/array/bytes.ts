/** Arrays as the bytes and typed arrays of JavaScript. */
import { type DType, isNumeric, NUMERIC, partOf } from '../dtype/dtype.js';
import type { ComplexName, FloatName } from '../dtype/names.js';
import { TYPED_ARRAYS } from '../dtype/scalar-types.js';
import type { TypedArray } from '../dtype/spec.js';
import { isAligned, isContiguous, type Order } from '../memory/layout.js';
import { allocating } from '../memory/memory.js';
import type { View } from '../memory/view.js';
import { copyOf } from '../operand/transfer.js';
import { typeError } from '../support/errors.js';
import { clearX87Padding } from './chunks.js';

interface TypedArrays {
  bool: Uint8Array;
  int8: Int8Array;
  int16: Int16Array;
  int32: Int32Array;
  int64: BigInt64Array;
  uint8: Uint8Array;
  uint16: Uint16Array;
  uint32: Uint32Array;
  uint64: BigUint64Array;
  float64: Float64Array;
  complex128: Float64Array;
}

/** What `toTypedArray` gives for the dtype `D`. */
export type TypedArrayOf<D> = D extends keyof TypedArrays
  ? TypedArrays[D]
  : D extends FloatName | ComplexName
    ? Float32Array
    : never;

/** `Uint8Array<ArrayBuffer>`, which web APIs ask for, spelt so that TypeScript before 5.7 reads it. */
export type OwnBytes = ReturnType<Uint8Array['slice']>;

type TypedArrayMaker = new (
  buffer: ArrayBufferLike,
  byteOffset: number,
  length: number,
) => TypedArray;

/** The dtype whose numbers a typed array can hold: narrow floats widen exactly to float32. */
function storableAs(dtype: DType): DType {
  const part = partOf(dtype);
  if (!isNumeric(dtype) || part.type.id === 'longdouble') {
    throw typeError('DTYPE', `no typed array holds ${dtype.toString()}; use astype() or tobytes()`);
  }
  if (part.kind !== 'f' || part.itemsize >= 4) return dtype.native;
  return dtype.kind === 'c' ? NUMERIC.complex64 : NUMERIC.float32;
}

/** The elements in C order, with the parts of complex numbers side by side. */
export function typedArrayOf(view: View, mayShare: boolean): TypedArray {
  const dtype = storableAs(view.dtype);
  const shares =
    mayShare && dtype === view.dtype && isContiguous(view) && isAligned(view) && view.size > 0;
  const { memory, offset, size } = shares ? view : copyOf(view, dtype, 'C');
  const part = partOf(dtype);
  const [name] = Object.entries(TYPED_ARRAYS).find(([, id]) => id === part.type.id) ?? [
    'Uint8Array',
  ];
  const Maker = Reflect.get(globalThis, name) as TypedArrayMaker;
  const { buffer, byteOffset } = memory.bytes;
  const bytes = size * dtype.itemsize;
  return allocating(bytes, () => new Maker(buffer, byteOffset + offset, bytes / part.itemsize));
}

export function requireBytes(dtype: DType): void {
  if (dtype.hasobject)
    throw typeError('DTYPE', `${dtype.toString()} holds JavaScript values, which have no bytes`);
}

/** The bytes of a packed copy that nothing else holds, with zeros in all padding. */
export function bytesOfCopy(copy: View): OwnBytes {
  requireBytes(copy.dtype);
  clearX87Padding(copy);
  const { memory } = copy;
  return allocating(memory.byteLength, () => memory.slice(0, memory.byteLength)) as OwnBytes;
}

/** A copy of the elements, with zeros in all padding. */
export function bytesOf(view: View, order: Order): OwnBytes {
  requireBytes(view.dtype);
  return bytesOfCopy(copyOf(view, view.dtype, order === 'K' ? 'C' : order));
}
