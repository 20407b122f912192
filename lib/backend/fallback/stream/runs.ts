/**
 * Loops over one run of equally spaced numbers. Each is written out, so that the engine compiles it
 * for one type alone, whichever other types the process has seen.
 */
import { type DType, NUMERIC } from '../../../dtype/dtype.js';
import type { ScalarType } from '../../../dtype/scalar-types.js';
import type { View } from '../../../memory/view.js';
import { codecOf } from '../../../scalar/numeric-codec.js';

/** `length` items, `stride` bytes apart from byte `at` on. `done` counts those before the run. */
export interface Run {
  readonly at: number;
  readonly stride: number;
  readonly length: number;
  readonly done: number;
}

/** 1 for a byte that is not 0, without a branch. */
export const flagOf = (byte: number): number => (byte + 0xff) >> 8;

type Loader = (bytes: DataView, run: Run, isLittleEndian: boolean, chunk: Float64Array) => void;

// prettier-ignore
const LOADERS: Readonly<Partial<Record<string, Loader>>> = {
  bool(b, { at, stride, length, done }, _, to) { for (let i = 0; i < length; i++) to[done + i] = flagOf(b.getUint8(at + i * stride)); },
  int8(b, { at, stride, length, done }, _, to) { for (let i = 0; i < length; i++) to[done + i] = b.getInt8(at + i * stride); },
  uint8(b, { at, stride, length, done }, _, to) { for (let i = 0; i < length; i++) to[done + i] = b.getUint8(at + i * stride); },
  int16(b, { at, stride, length, done }, le, to) { for (let i = 0; i < length; i++) to[done + i] = b.getInt16(at + i * stride, le); },
  uint16(b, { at, stride, length, done }, le, to) { for (let i = 0; i < length; i++) to[done + i] = b.getUint16(at + i * stride, le); },
  int32(b, { at, stride, length, done }, le, to) { for (let i = 0; i < length; i++) to[done + i] = b.getInt32(at + i * stride, le); },
  uint32(b, { at, stride, length, done }, le, to) { for (let i = 0; i < length; i++) to[done + i] = b.getUint32(at + i * stride, le); },
  float32(b, { at, stride, length, done }, le, to) { for (let i = 0; i < length; i++) to[done + i] = b.getFloat32(at + i * stride, le); },
  float64(b, { at, stride, length, done }, le, to) { for (let i = 0; i < length; i++) to[done + i] = b.getFloat64(at + i * stride, le); },
};

type TypedArrayOver = new (
  buffer: ArrayBufferLike,
  byteOffset: number,
  length: number,
) => { set(values: ArrayLike<number>): void } & ArrayLike<number>;

const TYPED_ARRAYS: Readonly<Partial<Record<string, TypedArrayOver>>> = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** A shorter run is through a loop sooner than a typed array is made. */
const WORTH_A_TYPED_ARRAY = 128;

/** The run as a typed array of numbers, if it is packed, aligned and of a type that has one. */
export function typedRun(
  bytes: DataView,
  { type, itemsize, swapped }: DType,
  { at, stride, length }: Run,
): InstanceType<TypedArrayOver> | null {
  if (length < WORTH_A_TYPED_ARRAY || stride !== itemsize || swapped) return null;
  const [Type, first] = [TYPED_ARRAYS[type.id], bytes.byteOffset + at];
  return Type && first % itemsize === 0 ? new Type(bytes.buffer, first, length) : null;
}

const decodings = new Map<ScalarType, Float32Array>();

/** The value of each code of a small float. */
function decodingOf({ native, type, itemsize }: DType): Float32Array {
  let table = decodings.get(type);
  if (table === undefined) {
    const codes = new DataView(Uint16Array.from({ length: 256 ** itemsize }, (_, i) => i).buffer);
    const codec = codecOf(native);
    table = new Float32Array(256 ** itemsize).map((_, i) => codec.read(codes, 2 * i) as number);
    decodings.set(type, table);
  }
  return table;
}

/** Small floats go through a table, if there are enough of them to repay it. */
function decoderOf(view: View, chunk: Float64Array): ((run: Run) => void) | null {
  const { kind, itemsize, swapped } = view.dtype;
  if (kind !== 'f' || itemsize > 2 || view.size < 256 ** itemsize) return null;
  const codes = itemsize === 1 ? NUMERIC.uint8 : NUMERIC.uint16;
  const load = runLoaderOf(view.withDType(swapped ? codes.newbyteorder() : codes), chunk);
  const table = decodingOf(view.dtype);
  return (run) => {
    load?.(run);
    for (let i = run.done, end = i + run.length; i < end; i++) chunk[i] = table[chunk[i] | 0];
  };
}

/** Reads runs into a chunk as numbers, or is null if there is no quicker way than the codec's. */
export function runLoaderOf(view: View, chunk: Float64Array): ((run: Run) => void) | null {
  const [{ bytes }, { dtype }] = [view.memory, view];
  const load = LOADERS[dtype.type.id];
  if (load === undefined) return decoderOf(view, chunk);
  return (run) => {
    const items = typedRun(bytes, dtype, run);
    if (items) chunk.set(items, run.done);
    else load(bytes, run, dtype.isLittleEndian, chunk);
  };
}

/** Stores doubles as int64 without making bigints. It stops at one that is no safe integer, and gives its place. */
export function storeIntegers(bytes: DataView, run: Run, values: Float64Array): number {
  const { at, stride, length, done } = run;
  for (let i = 0; i < length; i++) {
    const x = values[done + i];
    if (!Number.isSafeInteger(x)) return i;
    bytes.setInt32(at + i * stride, x, true);
    bytes.setInt32(at + i * stride + 4, Math.floor(x / 2 ** 32), true);
  }
  return length;
}

/** The same bytes, one by one and four at a time. */
interface Flags {
  readonly flags: Uint8Array;
  readonly words: DataView;
}

/**
 * Sets to 1 the flag of each byte of the run that is not 0, or with a `flip` of 1, that is 0. No
 * branch depends on a byte, since a random mask would mispredict it.
 */
export function raiseFlags(bytes: DataView, run: Run, flip: number, { flags, words }: Flags): void {
  const { at, stride, length, done } = run;
  let i = 0;
  for (const flips = flip * 0x01010101; stride === 1 && i + 4 <= length; i += 4) {
    const four = bytes.getInt32(at + i, true);
    const nonzero = ((((four & 0x7f7f7f7f) + 0x7f7f7f7f) | four) >>> 7) & 0x01010101;
    words.setInt32(done + i, words.getInt32(done + i, true) | (nonzero ^ flips), true);
  }
  for (; i < length; i++) flags[done + i] |= flagOf(bytes.getUint8(at + i * stride)) ^ flip;
}
