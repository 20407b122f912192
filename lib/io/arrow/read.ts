/** Reads chunks of Arrow data into one masked operand. */
import * as arrow from 'apache-arrow';

import type { Transfer } from '../../backend/types.js';
import { take } from '../../compute/selection/take.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView } from '../../operand/allocate.js';
import { empty } from '../../operand/fill.js';
import { anyTrue, test } from '../../operand/kernels.js';
import { combineMasks, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf, runTransfers } from '../../operand/transfer.js';
import { rangeError, typeError } from '../../support/errors.js';
import { type Shape, sizeOf } from '../../support/shape.js';
import { childOf, nullsOf, valuesOf } from './chunks.js';
import { readStrings } from './strings.js';
import { dtypeOf, inField } from './types.js';

const { DataType, Type } = arrow;

/** A chunk, at any depth of nesting. */
interface Part {
  readonly chunk: arrow.Data;
  /** The rows, and then the size of each list around the chunk. */
  readonly shape: Shape;
  /** Where the chunk, or a list or struct around it, is null. */
  readonly nulls: View | null;
}

function partOf(chunk: arrow.Data, shape: Shape, outerNulls: View | null = null): Part {
  const inherited =
    outerNulls && withNewAxes(outerNulls, outerNulls.ndim, shape.slice(outerNulls.ndim));
  const part = { chunk, shape, nulls: unionOf(inherited, nullsOf(chunk, shape)) };
  if (!DataType.isFixedSizeList(chunk.type)) return part;
  const inner = [...shape, chunk.type.listSize];
  return partOf(childOf(chunk, 0, sizeOf(inner)), inner, part.nulls);
}

/** The part over Arrow's own memory, or null if Arrow lays its values out in another way. */
function shared({ chunk, shape, nulls }: Part, dtype: DType): Operand | null {
  const isPacked = ![Type.Null, Type.Bool, Type.Struct, Type.Dictionary].includes(chunk.typeId);
  const data = isPacked && !dtype.hasobject ? valuesOf(chunk, dtype, shape) : null;
  if (data?.dtype !== dtype) return null;
  return new Operand(data, nulls && copyOf(nulls, nulls.dtype, 'C')).withMask();
}

class Reader {
  /** The batches of a stream mostly share their dictionaries. */
  readonly #dictionaries = new Map<arrow.Vector, Operand>();

  /** The data under each null is zero. */
  copy(chunks: readonly arrow.Data[], dtype: DType): Operand {
    const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    const result = empty({ dtype, shape: [length], order: 'C' }).withMask();
    let start = 0;
    for (const chunk of chunks) {
      const rows = result.map((view) => sliceAxis(view, 0, start, chunk.length));
      if (rows.data.size > 0)
        runTransfers(this.#transfers(rows, partOf(chunk, [chunk.length])), [0]);
      start += chunk.length;
    }
    return result;
  }

  /** Those of all fields run together, so that records are written in one pass. */
  #transfers(target: Operand, part: Part): Transfer[] {
    const { chunk, shape, nulls } = part;
    if (chunk.typeId === Type.Struct) {
      return (target.dtype.names ?? []).flatMap((name, i) =>
        inField(name, () => {
          const child = partOf(childOf(chunk, i, sizeOf(shape)), shape, nulls);
          return this.#transfers(target.field(name), child);
        }),
      );
    }
    const { data, liveMask } = this.#values(target.data, part);
    const moves: Transfer[] = [];
    if (liveMask) moves.push({ from: liveMask, to: target.withMask().mask, where: null });
    if (data !== target.data) {
      const where = liveMask && combineMasks('logicalNot', liveMask);
      moves.push({ from: data, to: target.data, where });
    }
    return moves;
  }

  /** Text goes straight to `out`, which is then the data of the result. */
  #values(out: View, part: Part): Operand {
    const { chunk, shape, nulls } = part;
    if (chunk.typeId === Type.Null) return new Operand(out, nulls);
    if (DataType.isDictionary(chunk.type)) return this.#lookUp(out, part, chunk.type);
    if (!out.dtype.hasobject) return new Operand(valuesOf(chunk, out.dtype, shape), nulls);
    readStrings(out, chunk, nulls);
    return new Operand(out, nulls);
  }

  #lookUp(out: View, { chunk, shape, nulls }: Part, type: arrow.Dictionary): Operand {
    const dictionary: arrow.Vector<arrow.DataType> | undefined = chunk.dictionary;
    if (!dictionary?.length) {
      if (nulls === null || anyTrue(combineMasks('logicalNot', nulls)))
        throw rangeError('INDEX', 'the Arrow dictionary is empty, but has indices into it');
      return new Operand(out, flagView(true, out.shape));
    }
    const entries = this.#dictionaries.get(dictionary) ?? this.copy(dictionary.data, dtypeOf(type));
    this.#dictionaries.set(dictionary, entries);
    const { int64 } = NUMERIC;
    const indices = copyOf(valuesOf(chunk, dtypeOf(type.indices), shape), int64);
    // `take` would count these from the end.
    if (anyTrue(test('less', int64, indices, flagView(false)), nulls))
      throw rangeError('INDEX', 'an index into an Arrow dictionary is negative');
    return take(entries, new Operand(indices, nulls), 0);
  }
}

/** All the chunks along the first axis. Each must be of a type that `dtype` stands for. */
export function readChunks(
  all: readonly arrow.Data[],
  dtype: DType,
  mayShare: boolean,
): { operand: Operand; isShared: boolean } {
  const chunks = all.filter(({ length }) => length > 0);
  const stray = chunks.find(({ type }) => !dtypeOf(type).equals(dtype));
  if (stray) {
    const got = dtypeOf(stray.type).toString();
    throw typeError('DTYPE', `expected Arrow chunks of ${dtype.toString()}, got one of ${got}`);
  }
  const only = mayShare && chunks.length === 1 ? partOf(chunks[0], [chunks[0].length]) : null;
  const view = only && shared(only, dtype.base);
  return { operand: view ?? new Reader().copy(chunks, dtype), isShared: view !== null };
}
