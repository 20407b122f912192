/** Writes JavaScript values to new memory, one item after another. */
import type { DType } from '../../dtype/dtype.js';
import { isRaw } from '../../dtype/families.js';
import { withoutSubarray } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView } from '../../operand/allocate.js';
import { assign } from '../../operand/assign.js';
import { misfitError, requireFit } from '../../operand/misfit.js';
import { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { wrongType } from '../../scalar/element-codec.js';
import { fitTest } from '../../scalar/fit.js';
import { masked } from '../../scalar/masked.js';
import { givesNumbers, store, storeNumbers } from '../../scalar/primitives.js';
import { fieldValues, isRecordObject } from '../../scalar/record-elements.js';
import { isByteList } from '../../scalar/text-elements.js';
import { locate, quote, rangeError, show } from '../../support/errors.js';
import { sameShape, showShape } from '../../support/shape.js';
import { blockIn, isGap, isRecordList, mayBeRecord, notARecord } from './nesting.js';
import { PropertyTable, TABLE_ROWS } from './property-table.js';
import { type Slot, slotOf } from './slots.js';

export interface WriteRules {
  /** Without it, null and undefined are values like any other among objects. */
  readonly masksNull?: boolean;
  /** Refuses what NumPy would cut or let overflow, and broadcasts nothing but a single value. */
  readonly isExact?: boolean;
}

/** Names a position, for an error. */
type Place = (position: number) => string;

/** Makes an operand of a value that is to be broadcast to a subarray. */
type Convert = (value: unknown, dtype: DType) => Operand;

/** Whether lists have every axis of a subarray, so that nothing needs broadcasting. */
function fillsSubarray(value: unknown, { dtype, row }: Slot): value is unknown[] {
  if (row === null || !Array.isArray(value) || value.length !== dtype.shape[0]) return false;
  if (value.length === 0) return true;
  if (row.row) return fillsSubarray(value[0], row);
  return row.fields === null || !isRecordList(value, row.dtype);
}

/** A list in the place of one element of 'S' or 'V' holds its bytes. */
function elementIn(value: unknown, dtype: DType): unknown {
  if (!Array.isArray(value) || !(dtype.kind === 'S' || isRaw(dtype))) return value;
  if (isByteList(value)) return Uint8Array.from(value);
  throw wrongType(value, dtype);
}

function lengthOf(value: unknown): number | undefined {
  return Array.isArray(value) ? value.length : blockIn(value, null)?.shape[0];
}

/** Of fields that share bytes the last must win, so their order is not free. */
function areApart(fields: readonly Slot[]): boolean {
  const end = ({ offset, dtype }: Slot): number => offset + dtype.itemsize;
  return fields.every((field, i) => i === 0 || field.offset >= end(fields[i - 1]));
}

/** A table for a long list whose first object has just the keys of `dtype`. */
function tableFor(values: readonly unknown[], { names }: DType): PropertyTable | null {
  if (values.length < 4 * TABLE_ROWS || !names?.length || !isRecordObject(values[0])) return null;
  const keys = Object.keys(values[0]);
  const fits = keys.length === names.length && names.every((name) => keys.includes(name));
  return fits ? new PropertyTable(keys) : null;
}

export class ValueWriter {
  /** Whether any value was a gap or a masked array. */
  isMasked = false;

  readonly #data: View;
  readonly #mask: View;
  readonly #bytes: DataView;
  readonly #slot: Slot;
  readonly #fitTests = new Map<Slot, (value: unknown) => boolean>();

  /** `to` must be packed, have one axis and hold zeros. After an error it holds anything. */
  constructor(
    to: Operand & { readonly mask: View },
    readonly rules: WriteRules,
    readonly convert: Convert,
  ) {
    this.#data = to.data;
    this.#mask = to.mask;
    this.#bytes = to.data.memory.bytes;
    this.#slot = slotOf(to.dtype, to.mask.dtype);
  }

  /** Writes the items from position `start` on. */
  write(values: readonly unknown[], start: number, place: Place): void {
    const [slot, bytes, count] = [this.#slot, this.#bytes, values.length];
    const { primitive, dtype, flags } = slot;
    let i = 0;
    try {
      for (let at = start * dtype.itemsize; i < count; i++, at += dtype.itemsize) {
        const value = values[i];
        if (!store(primitive, bytes, at, value))
          this.#item(slot, at, (start + i) * flags.itemsize, value);
      }
    } catch (error) {
      throw locate(error, place(start + i));
    }
  }

  /** As `write`, for records that were in a list. */
  writeRecords(values: readonly unknown[], start: number, place: Place): void {
    const [slot, count] = [this.#slot, values.length];
    const { dtype, flags } = slot;
    const table = tableFor(values, dtype);
    let i = 0;
    try {
      while (i < count) {
        const tabled = table ? table.read(values, i) : 0;
        if (table && tabled > 0 && this.#columns(table, start + i, tabled)) {
          i += tabled;
          continue;
        }
        for (const end = i + Math.max(tabled, 1); i < end; i++) {
          if (!mayBeRecord(values[i])) throw notARecord(values[i], dtype);
          this.#item(slot, (start + i) * dtype.itemsize, (start + i) * flags.itemsize, values[i]);
        }
      }
    } catch (error) {
      throw locate(error, place(start + i));
    }
  }

  /** False after an error, which must be sought again row by row to be the first in the list. */
  #columns(table: PropertyTable, start: number, count: number): boolean {
    try {
      for (const field of this.#slot.fields ?? [])
        this.#column(field, table, table.keys.indexOf(field.name) * TABLE_ROWS, start, count);
      return true;
    } catch {
      return false;
    }
  }

  #column(field: Slot, table: PropertyTable, first: number, start: number, count: number): void {
    const { dtype, flags } = this.#slot;
    const { primitive, offset } = field;
    const [bytes, { itemsize }] = [this.#bytes, dtype];
    const numbers = table.numbers.subarray(first, first + count);
    const at = start * itemsize;
    const takesNumbers = givesNumbers(primitive);
    for (let i = 0; i < count; i++) {
      if (takesNumbers) i = storeNumbers(primitive, bytes, at + offset, itemsize, numbers, i);
      if (i === count) break;
      const value = Number.isNaN(numbers[i]) ? table.others[first + i] : numbers[i];
      if (!store(primitive, bytes, at + i * itemsize + offset, value))
        this.#field(field, at + i * itemsize, (start + i) * flags.itemsize, value);
    }
  }

  /** Writes a whole array to a part of the memory. */
  assign(to: Operand, value: Operand): void {
    if (this.rules.isExact) requireFit(value, to.dtype);
    this.isMasked ||= value.mask !== null;
    assign({ operand: to, hardMask: false }, value);
  }

  #item(slot: Slot, at: number, flagAt: number, value: unknown): void {
    if (slot.fields && isRecordObject(value) && this.#inKeyOrder(slot, at, flagAt, value)) return;
    const { dtype, fields, row } = slot;
    const holdsAnything = dtype.kind === 'O';
    if (holdsAnything && !this.rules.masksNull ? value === masked : isGap(value))
      return this.#maskOut(slot, at, flagAt);
    if (row) return this.#subarray(slot, row, at, flagAt, value);
    const block = holdsAnything ? null : blockIn(value, dtype);
    if (block) return this.#block(slot, at, flagAt, block);
    if (fields) return this.#record(slot, fields, at, flagAt, value);
    const element = elementIn(value, dtype);
    slot.codec.write(this.#data.memory, at, element);
    if (this.rules.isExact) this.#requireFit(slot, element);
  }

  /**
   * Writes an object whose keys are just those of the last one, or gives false. The engine reads
   * the properties that `for...in` names without looking them up.
   */
  #inKeyOrder({ keyOrder }: Slot, at: number, flagAt: number, record: object): boolean {
    const bytes = this.#bytes;
    let count = 0;
    for (const key in record) {
      if (count === keyOrder.length) return false;
      const field = keyOrder[count++];
      if (key !== field.name) return false;
      const value = (record as Record<string, unknown>)[key];
      if (!store(field.primitive, bytes, at + field.offset, value))
        this.#field(field, at, flagAt, value);
    }
    return count === keyOrder.length && count > 0;
  }

  #record(slot: Slot, fields: readonly Slot[], at: number, flagAt: number, record: unknown): void {
    const values = fieldValues(record, slot.dtype);
    for (let i = 0; i < fields.length; i++) {
      const { primitive, offset } = fields[i];
      if (!store(primitive, this.#bytes, at + offset, values[i]))
        this.#field(fields[i], at, flagAt, values[i]);
    }
    if (!isRecordObject(record) || !areApart(fields)) return;
    const keys = Object.keys(record);
    slot.keyOrder = fields.toSorted((a, b) => keys.indexOf(a.name) - keys.indexOf(b.name));
  }

  #field(field: Slot, at: number, flagAt: number, value: unknown): void {
    try {
      this.#item(field, at + field.offset, flagAt + field.flagOffset, value);
    } catch (error) {
      throw locate(error, `field ${quote(field.name)}`);
    }
  }

  #subarray(slot: Slot, row: Slot, at: number, flagAt: number, value: unknown): void {
    if (!fillsSubarray(value, slot)) {
      const to = this.#operandAt(slot, at, flagAt);
      const source = blockIn(value, to.dtype) ?? this.convert(value, to.dtype);
      if (this.rules.isExact && source.data.ndim > 0) requireShape(source, to);
      return this.assign(to, source);
    }
    const { primitive, dtype, flags } = row;
    for (let i = 0; i < slot.dtype.shape[0]; i++) {
      const item = value[i];
      const itemAt = at + i * dtype.itemsize;
      if (row.row && !isGap(item) && lengthOf(item) !== dtype.shape[0])
        throw rangeError('SHAPE', `a subarray needs ${dtype.shape[0]} values, got ${show(item)}`);
      if (!store(primitive, this.#bytes, itemAt, item))
        this.#item(row, itemAt, flagAt + i * flags.itemsize, item);
    }
  }

  #block(slot: Slot, at: number, flagAt: number, block: Operand): void {
    const to = this.#operandAt(slot, at, flagAt);
    requireShape(block, to);
    this.assign(to, block);
  }

  #requireFit(slot: Slot, value: unknown): void {
    let fits = this.#fitTests.get(slot);
    if (fits === undefined) this.#fitTests.set(slot, (fits = fitTest(slot.dtype)));
    if (!fits(value)) throw misfitError(value, slot.dtype);
  }

  #maskOut(slot: Slot, at: number, flagAt: number): void {
    this.isMasked = true;
    if (slot.flags.kind === 'b') this.#mask.memory.bytes.setUint8(flagAt, 1);
    else transfer(this.#operandAt(slot, at, flagAt).mask as View, flagView(true));
  }

  #operandAt({ dtype, flags }: Slot, at: number, flagAt: number): Operand {
    const item = (view: View, type: DType, offset: number): View =>
      withoutSubarray(view.withDType(type).withLayout([], [], offset));
    return new Operand(item(this.#data, dtype, at), item(this.#mask, flags, flagAt));
  }
}

function requireShape({ shape }: Operand, { shape: expected }: Operand): void {
  if (sameShape(shape, expected)) return;
  throw rangeError('SHAPE', `expected shape ${showShape(expected)}, got ${showShape(shape)}`);
}
