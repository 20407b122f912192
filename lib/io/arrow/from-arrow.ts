import type * as arrow from 'apache-arrow';

import type { DTypeTag, Struct, Subarray, BaseOf } from '../../dtype/names.js';
import { MaskedArray } from '../../ma/masked-array.js';
import { show, typeError } from '../../support/errors.js';
import { checkBoolean, checkOptions } from '../../support/options.js';
import { readChunks } from './read.js';
import { dtypeOf, recordDTypeOf } from './types.js';

/** The options of `fromArrow`. */
export interface FromArrowOptions {
  /** True copies the values. The default shares Arrow's memory where the layouts agree. */
  readonly copy?: boolean;
}

// prettier-ignore
interface Tags {
  [arrow.Type.Null]: 'float64'; [arrow.Type.Bool]: 'bool';
  [arrow.Type.Int8]: 'int8'; [arrow.Type.Int16]: 'int16'; [arrow.Type.Int32]: 'int32'; [arrow.Type.Int64]: 'int64';
  [arrow.Type.Uint8]: 'uint8'; [arrow.Type.Uint16]: 'uint16'; [arrow.Type.Uint32]: 'uint32'; [arrow.Type.Uint64]: 'uint64';
  [arrow.Type.Float16]: 'float16'; [arrow.Type.Float32]: 'float32'; [arrow.Type.Float64]: 'float64';
  [arrow.Type.Utf8]: 'string'; [arrow.Type.LargeUtf8]: 'string';
  [arrow.Type.Binary]: 'object'; [arrow.Type.LargeBinary]: 'object';
  [arrow.Type.FixedSizeBinary]: 'void';
  // BinaryView and Utf8View, which older releases of apache-arrow have no name for.
  23: 'object'; 24: 'string';
}

/** The dtype that stands for the Arrow type `T`, or any dtype if `T` is `any`. */
type TagOfArrow<T> = 0 extends 1 & T
  ? DTypeTag
  : T extends { readonly TType: infer Id extends keyof Tags }
    ? Tags[Id]
    : T extends arrow.Timestamp | arrow.Date_
      ? 'datetime64'
      : T extends arrow.Duration | arrow.Time
        ? 'timedelta64'
        : T extends arrow.Dictionary<infer Entry>
          ? TagOfArrow<Entry>
          : T extends arrow.FixedSizeList<infer Item>
            ? Subarray<TagOfArrow<Item>>
            : T extends arrow.Struct<infer Fields>
              ? TagOfFields<Fields>
              : DTypeTag;

type TagOfFields<T> = 0 extends 1 & T ? Struct : Struct<{ [Name in keyof T]: TagOfArrow<T[Name]> }>;

/** What vectors, record batches and tables have, whichever copy of apache-arrow made them. */
interface Container {
  readonly data?: arrow.Data | readonly arrow.Data[];
  readonly type?: arrow.DataType;
  readonly schema?: arrow.Schema;
}

const isChunk = (value: unknown): value is arrow.Data =>
  typeof (value as Partial<arrow.Data> | undefined)?.type?.typeId === 'number';

/**
 * An Arrow table or record batch as masked records, or a vector as a masked array. Nulls are
 * masked.
 *
 * @example
 * import { tableFromJSON } from 'apache-arrow';
 * import { fromArrow } from 'ndmask/arrow';
 *
 * fromArrow(tableFromJSON([{ temp: 20 }, { temp: 21 }])).field('temp').mean(); // => 20.5
 */
export function fromArrow<T extends arrow.TypeMap>(
  table: arrow.Table<T> | arrow.RecordBatch<T>,
  options?: FromArrowOptions,
): MaskedArray<TagOfFields<T>>;
/**
 * An Arrow vector as a masked array, with its nulls masked. A vector of numbers or times in one
 * chunk shares its memory with the result.
 */
export function fromArrow<T extends arrow.DataType>(
  vector: arrow.Vector<T>,
  options?: FromArrowOptions,
): MaskedArray<BaseOf<TagOfArrow<T>>>;
export function fromArrow(source: unknown, options?: FromArrowOptions): unknown {
  const copies = checkBoolean('copy', checkOptions('fromArrow', options, ['copy']).copy, false);
  const { data, type, schema } = (source ?? {}) as Container;
  const chunks = [data].flat();
  const dtype =
    chunks.every(isChunk) &&
    (schema?.fields ? recordDTypeOf(schema.fields) : type && dtypeOf(type));
  if (!dtype) {
    const expected = 'an Arrow Vector, RecordBatch or Table';
    const hint = ArrayBuffer.isView(source) ? '; read IPC bytes with tableFromIPC() first' : '';
    throw typeError('ARGUMENT', `fromArrow: expected ${expected}, got ${show(source)}${hint}`);
  }
  const { operand, isShared } = readChunks(chunks, dtype, !copies);
  const array = new MaskedArray(operand);
  return isShared ? array.viewing(operand.data.memory.bytes.buffer) : array;
}
