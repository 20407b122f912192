import * as arrow from 'apache-arrow';

import { toOperand } from '../../array/convert.js';
import type { ArrayInput } from '../../array/inputs.js';
import type { AnyArray } from '../../array/kinds.js';
import type { DTypeTag, Struct } from '../../dtype/names.js';
import type { TypedArray } from '../../dtype/spec.js';
import type { Operand } from '../../operand/operand.js';
import { rangeError } from '../../support/errors.js';
import { checkBoolean, checkOptions, isPlainObject } from '../../support/options.js';
import { inField } from './types.js';
import { chunkOf, columnsOf, structChunk } from './write.js';

/** The options of `toArrow`. */
export interface ToArrowOptions {
  /**
   * True copies the values, with zeros under the mask. The default shares memory where the layouts
   * agree, so that values under the mask stay in Arrow's buffers and in files made from them.
   */
  readonly copy?: boolean;
}

type ArrowOf<D> = D extends Struct<object> ? arrow.Table : arrow.Vector;

function toColumn(input: unknown, rows?: number): Operand {
  const column = toOperand(input);
  if (column.data.ndim === 0)
    throw rangeError('SHAPE', 'Arrow needs an axis of rows, got a single value');
  if (rows !== undefined && column.shape[0] !== rows)
    throw rangeError('SHAPE', `expected ${rows} rows, got ${column.shape[0]}`);
  return column;
}

function tableOf(chunk: arrow.Data<arrow.Struct>): arrow.Table {
  const schema = new arrow.Schema(chunk.type.children);
  return new arrow.Table(schema, [new arrow.RecordBatch(schema, chunk)]);
}

/**
 * An array as an Arrow vector; records, or an object of columns, as a table. Masked elements and
 * NaT are null, and axes after the first are lists of fixed size.
 *
 * @example
 * import { toArrow } from 'ndmask/arrow';
 *
 * toArrow(ma.array([20.5, null])).nullCount; // => 1
 * toArrow({ id: [1, 2], temp: [20.5, 21] }).numCols; // => 2
 */
export function toArrow<D extends DTypeTag>(a: AnyArray<D>, options?: ToArrowOptions): ArrowOf<D>;
export function toArrow(
  values: TypedArray | readonly ArrayInput[],
  options?: ToArrowOptions,
): arrow.Vector;
export function toArrow<Columns extends object & Readonly<Record<keyof Columns, ArrayInput>>>(
  columns: Columns,
  options?: ToArrowOptions,
): arrow.Table;
export function toArrow(input: unknown, options?: ToArrowOptions): unknown {
  const mayShare = !checkBoolean('copy', checkOptions('toArrow', options, ['copy']).copy, false);
  if (isPlainObject(input)) {
    let rows: number | undefined;
    const columns = Object.entries(input).map(([name, values]) => {
      const column = inField(name, () => toColumn(values, rows));
      [rows] = column.shape;
      return [name, column] as const;
    });
    return tableOf(structChunk(columns, rows ?? 0, mayShare));
  }
  const operand = toColumn(input);
  if (operand.dtype.members)
    return tableOf(structChunk(columnsOf(operand), operand.shape[0], mayShare));
  return new arrow.Vector([chunkOf(operand, mayShare)]);
}
