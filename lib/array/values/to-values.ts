/** From arrays to JavaScript lists. */
import {
  BOXED_NUMBER,
  bytesOfValue,
  POINTER,
  requireRoom,
} from '../../backend/values/footprint.js';
import type { DType } from '../../dtype/dtype.js';
import type { Memory } from '../../memory/memory.js';
import type { Operand } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { realToJSON } from '../../scalar/complex.js';
import { elementsOf } from '../../scalar/element.js';
import { givesNumbers, hasShortWay, load, loadNumber } from '../../scalar/primitives.js';
import { rangeError } from '../../support/errors.js';
import { requireHeap } from '../../support/heap.js';
import { isPlainObject } from '../../support/options.js';
import { type Shape, showShape, sizeOf } from '../../support/shape.js';
import { type Slot, slotOf } from './slots.js';

/** V8 ends the process, and does not throw, when a list outgrows about 2^27 items. */
const LONGEST_LIST = 2 ** 26;

type Finish = (value: unknown, dtype: DType) => unknown;

const LONG_LIST = 2 ** 20;
/** Setting a greater length turns a list into a hash table. */
const LONGEST_STRETCH = 2 ** 25;

/** `new Array` would begin as a hash table, or be copied when it meets its first fraction. */
function longList<T>(length: number, piece: T[]): T[] {
  // `concat` boxes every number once a library, such as Arrow, has set `isConcatSpreadable`.
  if (length <= LONGEST_STRETCH) return Object.assign(piece, { length });
  const pieces = Array.from({ length: Math.floor(length / piece.length) }, () => piece);
  return piece.slice(0, length % piece.length).concat(...pieces);
}

/** Growing a list item by item takes several times as long. */
function listOfLength(length: number): unknown[] {
  if (length < LONG_LIST) return new Array<unknown>(length);
  return longList(length, new Array<unknown>(2 ** 14).fill(null));
}

/** The engine stores numbers unboxed only in lists from a place that has made no other kind. */
function listOfNumbers(length: number): number[] {
  if (length < LONG_LIST) return new Array<number>(length);
  return longList(length, new Array<number>(2 ** 14).fill(0.5));
}

const holdsNumbers = ({ kind, itemsize }: DType): boolean =>
  kind === 'f' ? itemsize <= 8 : (kind === 'i' || kind === 'u') && itemsize < 8;

/** About how many bytes a reader makes between two looks at the heap. */
const STRETCH = 2 ** 22;

/** Reads items at a byte offset in the data, and one in the mask. */
class ValueReader {
  readonly #memory: Memory;
  readonly #bytes: DataView;
  readonly #flags: DataView | null;
  readonly #finish: Finish | undefined;
  #unchecked = 0;

  constructor({ data, liveMask }: Operand, finish?: Finish) {
    this.#memory = data.memory;
    this.#bytes = data.memory.bytes;
    this.#flags = liveMask && liveMask.memory.bytes;
    this.#finish = finish;
  }

  item(slot: Slot, at: number, flagAt: number): unknown {
    const { fields, Maker, row, primitive } = slot;
    if (fields && Maker) return this.#record(new Maker(), fields, at, flagAt);
    if (row)
      return this.list(
        row,
        slot.dtype.shape[0],
        at,
        row.dtype.itemsize,
        flagAt,
        row.flags.itemsize,
      );
    if (this.#flags?.getUint8(flagAt)) return null;
    const isShort = hasShortWay(primitive);
    if (!isShort) this.#spend(slot.dtype.itemsize + 64);
    const value = isShort ? load(primitive, this.#bytes, at) : slot.codec.read(this.#memory, at);
    return this.#finish ? this.#finish(value, slot.dtype) : value;
  }

  /** The bytes of the heap that an element takes. */
  weigh(dtype: DType, at: number, flagAt: number, isInList: boolean): number {
    if (this.#flags?.getUint8(flagAt)) return 0;
    const stored = elementsOf(dtype).read(this.#memory, at);
    const value = this.#finish ? this.#finish(stored, dtype) : stored;
    if (dtype.hasobject && Object.is(value, stored)) return 0;
    const isUnboxed = isInList && this.#flags === null && holdsNumbers(dtype);
    return isUnboxed && typeof value === 'number' ? 0 : bytesOfValue(value);
  }

  list(
    slot: Slot,
    length: number,
    at: number,
    stride: number,
    flagAt: number,
    flagStride: number,
  ): unknown[] {
    this.#spend(POINTER * length);
    if (this.#isBare() && givesNumbers(slot.primitive))
      return this.#numbers(slot, length, at, stride);
    if (this.#flags === null && holdsNumbers(slot.dtype)) {
      const numbers = this.#ifNumbers(slot, length, at, stride);
      if (numbers) return numbers;
      this.#spend((POINTER + BOXED_NUMBER) * length);
    }
    const items = listOfLength(length);
    for (let i = 0; i < length; i++)
      items[i] = this.item(slot, at + i * stride, flagAt + i * flagStride);
    return items;
  }

  /** A sample can miss the large values, so the heap is watched on the way too. */
  #spend(bytes: number): void {
    this.#unchecked += bytes;
    if (this.#unchecked < STRETCH) return;
    this.#unchecked = 0;
    requireHeap(bytes);
  }

  #isBare(): boolean {
    return this.#flags === null && this.#finish === undefined;
  }

  /** A loop that meets nothing but numbers lets the engine store them unboxed. */
  #numbers({ primitive }: Slot, length: number, at: number, stride: number): number[] {
    const [numbers, bytes] = [listOfNumbers(length), this.#bytes];
    for (let i = 0; i < length; i++) numbers[i] = loadNumber(primitive, bytes, at + i * stride);
    return numbers;
  }

  /** As #numbers, by the long way. Null if one is finished as something else. */
  #ifNumbers(slot: Slot, length: number, at: number, stride: number): number[] | null {
    const numbers = listOfNumbers(length);
    for (let i = 0; i < length; i++) {
      const value = this.item(slot, at + i * stride, 0);
      if (typeof value !== 'number') return null;
      numbers[i] = value;
    }
    return numbers;
  }

  #record(
    record: Record<string, unknown>,
    fields: readonly Slot[],
    at: number,
    flagAt: number,
  ): object {
    const isBare = this.#isBare();
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      record[field.name] =
        isBare && hasShortWay(field.primitive)
          ? load(field.primitive, this.#bytes, at + field.offset)
          : this.item(field, at + field.offset, flagAt + field.flagOffset);
    }
    return record;
  }
}

/** Counts the axes of subarray fields too. An empty axis does not excuse the others. */
function checkListable(outer: Shape, { shape: inner, base, subdtype }: DType): void {
  const shape = [...outer, ...inner];
  if (sizeOf(shape.map((extent) => extent || 1)) > LONGEST_LIST) {
    throw rangeError(
      'MEMORY',
      `shape ${showShape(shape)} is too large for a JavaScript list; use toTypedArray()`,
    );
  }
  if (subdtype) checkListable(shape, base);
  else base.members?.forEach(({ dtype }) => checkListable(shape, dtype));
}

/** A list for each axis, with null for masked elements and plain objects for records. */
export function nestedValues(operand: Operand, finish?: Finish): unknown {
  const { data, dtype, shape } = operand;
  checkListable(shape, dtype);
  const mask = operand.liveMask ?? data;
  const [reader, slot] = [new ValueReader(operand, finish), slotOf(dtype, mask.dtype)];
  requireRoom(data, mask, (...element) => reader.weigh(...element));
  const along = (axis: number, at: number, flagAt: number): unknown[] => {
    const length = shape[axis];
    const stride = data.strides[axis];
    const flagStride = mask.strides[axis];
    if (axis === shape.length - 1) return reader.list(slot, length, at, stride, flagAt, flagStride);
    const rows = listOfLength(length);
    for (let i = 0; i < length; i++)
      rows[i] = along(axis + 1, at + i * stride, flagAt + i * flagStride);
    return rows;
  };
  return shape.length === 0
    ? reader.item(slot, data.offset, mask.offset)
    : along(0, data.offset, mask.offset);
}

/** As nestedValues, in one list in C order. */
export function flatValues(operand: Operand): unknown[] {
  checkListable(operand.shape, operand.dtype);
  return nestedValues(reshaped(operand, [operand.data.size])) as unknown[];
}

/** Lists and plain objects are copied only if they hold a bigint. A cycle is left as it is. */
function withoutBigints(value: unknown, outer: readonly unknown[]): unknown {
  if (typeof value === 'bigint') return value.toString();
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  if ('toJSON' in value || outer.includes(value)) return value;
  const path = [...outer, value];
  const changes = Object.entries(value).flatMap(([key, item]: [string, unknown]) => {
    const changed = withoutBigints(item, path);
    return Object.is(changed, item) ? [] : [[key, changed] as const];
  });
  if (changes.length === 0) return value;
  const changed = Object.fromEntries(changes);
  return Array.isArray(value) ? Object.assign(value.slice(), changed) : { ...value, ...changed };
}

/** A value that JSON can hold without losing a digit. */
export function forJSON(value: unknown): unknown {
  if (typeof value === 'number') return realToJSON(value);
  return value instanceof Uint8Array ? Array.from(value) : withoutBigints(value, []);
}

/** What `toJSON` gives. `JSON.stringify` calls that of a value in a list, but not of a lone one. */
export function jsonValues(operand: Operand): unknown {
  const values = nestedValues(operand, forJSON);
  return hasToJSON(values) ? values.toJSON() : values;
}

export function hasToJSON(value: unknown): value is { toJSON(): unknown } {
  return typeof (value as { toJSON?: unknown } | null | undefined)?.toJSON === 'function';
}
