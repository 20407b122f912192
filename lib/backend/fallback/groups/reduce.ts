/** A statistic of each group. */
import { type DType, isInexact, NUMERIC } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import { allocating } from '../../../memory/memory.js';
import { sizeOf } from '../../../support/shape.js';
import type { MaskedView } from '../../types.js';
import { type Arithmetic, arithmeticFor } from '../arithmetic.js';
import {
  CHUNK,
  chunkFor,
  holdsNumbers,
  maskReaderOf,
  type Reader,
  readerOf,
  writerOf,
} from '../stream/stream.js';
import { inChunks, type Work } from '../stream/work.js';
import { GROUP_STATISTICS, type GroupKernel } from './statistics.js';

const { float64, uint8 } = NUMERIC;

export interface ReduceGroupsRequest {
  /** 'argmin', 'argmax', 'first' and 'last' give C-order positions in the codes. */
  readonly kernel: GroupKernel;
  /** Values and weights are cast to this first. Floats then accumulate in at least float64. */
  readonly dtype: DType;
  /** A result needs more valid elements than this, and at least one. */
  readonly ddof: number;
  /** Unsigned, of at most 32 bits: the group of each element, or a greater number for none. */
  readonly codes: View;
  /** The axes of the codes are those of the values from this one on. */
  readonly axis: number;
  /** Rows go in this many equal runs, each taken in order, which are then merged in order. */
  readonly slabs: number;
  readonly values: View;
  /** If given, each value is multiplied by its weight. */
  readonly weights: View | null;
  readonly masks: readonly [View | null, View | null];
  /** For 'var', 'std' and 'residual', shaped as `out`: a number near each mean. */
  readonly centers: View | null;
  /** Has the groups at `axis`, in place of the axes of the codes. It is 0 where it is masked. */
  readonly out: MaskedView;
}

/** The values are [outer][length][inner], and the results [outer][groups][inner]. */
export function extentsOf({
  codes,
  axis,
  out,
}: ReduceGroupsRequest): [outer: number, length: number, inner: number, groups: number] {
  const { shape } = out.data;
  return [sizeOf(shape.slice(0, axis)), codes.size, sizeOf(shape.slice(axis + 1)), shape[axis]];
}

function arithmeticOf({ kernel, dtype, weights }: ReduceGroupsRequest): Arithmetic {
  if (isInexact(dtype)) return arithmeticFor(dtype);
  const { gives } = GROUP_STATISTICS[kernel];
  // Doubles are quicker than bigints, and as good where nothing can wrap.
  const isExact = gives === 'index' && holdsNumbers(dtype) && weights === null;
  return arithmeticFor(isExact || gives === 'float' || gives === 'real' ? float64 : dtype);
}

function termsOf({ values, weights, dtype }: ReduceGroupsRequest, math: Arithmetic): Reader {
  const readValues = readerOf(values, dtype, math.dtype);
  if (weights === null) return readValues;
  const readWeights = readerOf(weights, dtype, math.dtype);
  return (start, count) => {
    const [terms, factors] = [readValues(start, count), readWeights(start, count)];
    for (let i = 0; i < count; i++) terms[i] = math.multiply(terms[i], factors[i]);
    return terms;
  };
}

export function* reduceGroups(request: ReduceGroupsRequest): Work {
  const { kernel, ddof, slabs, values, centers, out } = request;
  if (out.data.size === 0) return;
  const [outer, length, inner, groups] = extentsOf(request);
  const [math, { of, gives }] = [arithmeticOf(request), GROUP_STATISTICS[kernel]];
  // Each slab after the first goes to a second set of cells.
  const cells = groups * inner;
  const size = Math.min(slabs, 2) * cells;
  const [counts, statistic] = allocating(8 * size, () => {
    const table = { math, counts: new Float64Array(size) };
    return [table.counts, of(table)] as const;
  });
  const readCodes = readerOf(request.codes, float64) as Reader<number>;
  const readTerms = termsOf(request, math);
  const readMask = maskReaderOf(request.masks, null, values.size);
  const readCenters = centers && readerOf(centers, math.dtype);
  const written =
    gives === 'index' ? arithmeticFor(float64) : (gives === 'real' && math.parts) || math;
  const writeData = writerOf(out.data, written.dtype);
  const writeMask = writerOf(out.mask && out.mask.withDType(uint8), uint8);
  const results = chunkFor(written.dtype, Math.min(cells, CHUNK));
  const flags = new Uint8Array(Math.min(cells, CHUNK));
  const [noCenter, noResult] = [math.of(0), written.of(0)];

  function* consume(line: number, slab: number, base: number): Work {
    yield* inChunks(cells, (at, count) => {
      const given = readCenters?.(line * cells + at, count);
      counts.fill(0, base + at, base + at + count);
      for (let i = 0; i < count; i++) statistic.reset(base + at + i, given ? given[i] : noCenter);
    });
    const rows = Math.ceil(length / slabs);
    const first = slab * rows;
    yield* inChunks(Math.min(rows, length - first) * inner, (at, count) => {
      const start = (line * length + first) * inner + at;
      const top = first + Math.floor(at / inner);
      const codes = readCodes(top, Math.ceil(((at % inner) + count) / inner));
      const [terms, mask] = [readTerms(start, count), readMask(start, count)];
      for (let i = 0, row = 0, column = at % inner; i < count; i++) {
        if (mask[i] === 0 && codes[row] < groups) {
          const cell = base + codes[row] * inner + column;
          statistic.add(cell, terms[i], top + row);
          counts[cell]++;
        }
        if (++column < inner) continue;
        column = 0;
        row++;
      }
    });
  }

  function merge(at: number, count: number): void {
    for (let cell = at; cell < at + count; cell++) {
      if (counts[cells + cell] === 0) continue;
      statistic.merge(cell, cells + cell);
      counts[cell] += counts[cells + cell];
    }
  }

  for (let line = 0; line < outer; line++) {
    yield* consume(line, 0, 0);
    for (let slab = 1; slab < slabs; slab++) {
      yield* consume(line, slab, cells);
      yield* inChunks(cells, merge);
    }
    yield* inChunks(cells, (at, count) => {
      for (let i = 0; i < count; i++) {
        flags[i] = counts[at + i] > Math.max(ddof, 0) ? 0 : 1;
        results[i] = flags[i] ? noResult : statistic.result(at + i, ddof);
      }
      writeData(line * cells + at, count, results);
      writeMask(line * cells + at, count, flags);
    });
  }
}
