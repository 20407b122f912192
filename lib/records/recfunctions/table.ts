/** New records, put together from columns that may have gaps. */
import { checkFill } from '../../array/special-values.js';
import type { ArrayState } from '../../array/state.js';
import { shapeable } from '../../compute/arranging/arguments.js';
import type { DType } from '../../dtype/dtype.js';
import { type FieldDraft, structOf } from '../../dtype/structured.js';
import { defaultFill } from '../../ma/fill-values.js';
import { fieldView, sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, unwrittenView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { transfer } from '../../operand/transfer.js';
import { locate, quote, rangeError } from '../../support/errors.js';
import { moveColumns } from '../columns.js';
import { elementOf } from './fields.js';
import { fillOf, type Output } from './output.js';

/** One field of an input, or the whole of it. The first axis of `values` is that of the rows. */
export interface Column {
  /** Null for an input that has no name of its own. */
  readonly name: string | null;
  readonly title: string | null;
  readonly dtype: DType;
  readonly values: Operand;
  /** Null if the input is plain. */
  readonly fill: View | null;
}

export type NamedColumn = Column & { readonly name: string };

/** One array, or a list of them. */
export function toArrays(input: unknown): ArrayState[] {
  if (!Array.isArray(input)) return [shapeable(input)];
  if (input.length > 0) return Array.from(input, shapeable);
  throw rangeError('ARGUMENT', 'there must be at least one array, got none');
}

/** A whole input as one nameless column. */
export function columnOf(array: ArrayState): Column {
  const { operand, dtype } = array;
  return { name: null, title: null, dtype, values: flattened(operand), fill: fillOf(array) };
}

/** The fields of a column of records. Any other column has none. */
export function columnsIn({ dtype, values, fill }: Column): NamedColumn[] {
  return (dtype.members ?? []).map((field) => ({
    name: field.name,
    title: field.title,
    dtype: field.dtype,
    values: values.field(field.name),
    fill: fill && fieldView(fill, field),
  }));
}

/** Gives each nameless column NumPy's name for its position, or the next one that is free. */
export function withNames(columns: readonly Column[]): NamedColumn[] {
  const taken = new Set(columns.flatMap(({ name, title }) => [name, title]));
  let number = 0;
  const freeName = (position: number): string => {
    // Positions rise, so the numbers that an earlier search passed are all taken.
    number = Math.max(number, position);
    while (taken.has(`f${number}`)) number++;
    taken.add(`f${number}`);
    return `f${number}`;
  };
  return columns.map((column, i) => ({ ...column, name: column.name ?? freeName(i) }));
}

/** Records of one axis, which the caller must fill with `write`, every row of them. */
export class Table {
  readonly records: Operand;
  /** One record, with the fill value of each field. */
  readonly fill: View;
  readonly #names: readonly string[];
  readonly #isMasked: boolean;

  constructor(
    fields: readonly (FieldDraft & Pick<Column, 'fill'>)[],
    length: number,
    { isMasked }: Output,
  ) {
    const dtype = structOf(fields.map(({ name, title, dtype }) => ({ name, title, dtype })));
    const records = new Operand(unwrittenView(dtype, [length]));
    this.records = isMasked ? records.withMask() : records;
    this.fill = defaultFill(dtype);
    this.#names = fields.map(({ name }) => name);
    this.#isMasked = isMasked;
    for (const { name, dtype: field, fill } of fields) {
      // The fill value of a narrower dtype is likely a valid value of this one.
      if (fill?.dtype.equals(elementOf(field))) transfer(this.fillFor(name), fill);
    }
  }

  fillFor(name: string): View {
    return new Operand(this.fill).field(name).data;
  }

  /** Sets the fill value of each field that `values` has one for. */
  setFills(values: ReadonlyMap<string, unknown>): void {
    for (const name of this.#names) {
      const [value = null, fill] = [values.get(name), this.fillFor(name)];
      try {
        if (value !== null) transfer(fill, checkFill(value, fill.dtype));
      } catch (error) {
        throw locate(error, `field ${quote(name)}`);
      }
    }
  }

  /** Rows that an input does not have: masked, and over `data` or else the fill value. */
  gap(name: string, data: View = this.fillFor(name)): Operand {
    return new Operand(data, this.#isMasked ? flagView(true, data.shape) : null);
  }

  /** Writes `count` rows in one pass, with one source for each field. */
  write(start: number, count: number, given: readonly Operand[]): void {
    if (count === 0) return;
    const rows = this.records.map((view) => sliceAxis(view, 0, start, count));
    const targets = this.#names.map((name) => ({ operand: rows.field(name), hardMask: false }));
    if (this.#isMasked) return moveColumns(targets, given, 1);
    // While it still has its mask, a cast passes over the values that could make it throw.
    const sources = given.map((source, i) => {
      const { dtype } = targets[i].operand;
      return source.liveMask && !source.dtype.equals(dtype) ? cast(source, dtype) : source;
    });
    const plain = sources.map(({ data }) => new Operand(data));
    moveColumns(targets, plain, 1);
    sources.forEach(({ liveMask }, i) => {
      if (liveMask) transfer(targets[i].operand.data, this.fillFor(this.#names[i]), liveMask);
    });
  }
}
