/** Fills masked elements from the valid ones beside them in their series. */
import { toArray } from '../../array/convert.js';
import type { ArrayInput, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf } from '../../array/kinds.js';
import { currentBackend } from '../../backend/current.js';
import type { FillGapsRequest } from '../../backend/fallback/fill-gaps.js';
import { averaged } from '../../dtype/casting.js';
import { type DType, isNumeric } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import type { Averaged } from '../../dtype/promoted.js';
import { partsOf } from '../../memory/layout.js';
import { cast } from '../../operand/assign.js';
import { Operand } from '../../operand/operand.js';
import { newResult } from '../../operand/result.js';
import { asCounts } from '../../operand/routing.js';
import { copyOf } from '../../operand/transfer.js';
import { typeError } from '../../support/errors.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import { named } from '../../support/named.js';
import { checkCount, checkOptions } from '../../support/options.js';
import { sizeOf, upTo } from '../../support/shape.js';
import { coordinatesOf } from './coordinates.js';
import { type Series, seriesOf, type SeriesOptions } from './series.js';

/** The options of `ma.ffill` and `ma.bfill`. */
export interface FillOptions extends SeriesOptions {
  /** The most masked elements in a row that one value fills. The default is any number. */
  readonly limit?: number | null;
}

/** The options of `ma.interpolate`. */
export interface InterpolateOptions extends SeriesOptions {
  /** A number or a time for each place along `axis`, ascending in each series. The default is 0, 1, 2... */
  readonly x?: ArrayInput;
  /** A run of more masked elements than this stays masked. The default is any number. */
  readonly maxGap?: number | null;
}

export type FillFunction<M extends Mode = 'now'> = <A extends ArrayInput>(
  a: A,
  options?: With<M, FillOptions>,
) => Outcome<M, ArrayOf<'masked', TagOfInput<A>>>;

export type InterpolateFunction<M extends Mode = 'now'> = <A extends ArrayInput>(
  a: A,
  options?: With<M, InterpolateOptions>,
) => Outcome<M, ArrayOf<'masked', Averaged<TagOfInput<A>>>>;

type Rule = Pick<FillGapsRequest, 'method' | 'limit' | 'x'>;
type Source = FillGapsRequest['source'];

function checkLimit(name: string, given: unknown, { length }: Series): number {
  return (given ?? Infinity) === Infinity ? length : Math.min(checkCount(name, given), length);
}

/** Records go field by field, and the axes of a subarray field are further columns. */
function fillInPlace(operand: Operand, series: Series, rule: Rule, source: Source = null): void {
  const { data, dtype, shape, liveMask } = operand;
  if (liveMask === null) return;
  if (dtype.names) {
    for (const name of dtype.names) fillInPlace(operand.field(name), series, rule);
    return;
  }
  const { outer, length, inner, segments } = series;
  const axes = upTo(data.ndim).map((axis) => series.axes[axis] ?? axis);
  currentBackend().fillGaps({
    ...rule,
    outer,
    length,
    inner: inner * sizeOf(shape.slice(series.axes.length)),
    data: data.withAxes(axes),
    mask: liveMask.withAxes(axes),
    source: source && { data: source.data.withAxes(axes), mask: source.mask.withAxes(axes) },
    order: segments && segments.order,
    bounds: segments && segments.bounds,
  });
}

/** A copy of `input` in `dtype`, with its gaps filled. */
function filledCopy(input: Operand, dtype: DType, series: Series, rule: Rule): Operand {
  const { data, shape, liveMask: mask } = input;
  // The kernel can make the plainest copies on its way.
  if (
    mask &&
    !series.segments &&
    'biufmM'.includes(dtype.kind) &&
    !dtype.swapped &&
    dtype.equals(data.dtype)
  ) {
    const result = newResult({ dtype, shape, axes: series.axes, masking: 'computed' });
    fillInPlace(result.map(asCounts), series, rule, { data: asCounts(data), mask });
    return result;
  }
  const result = cast(input.withMask(), dtype);
  const { liveMask } = result;
  const parts = rule.method === 'linear' ? partsOf(asCounts(result.data)) : [result.data];
  parts.forEach((part, i) => {
    // A fill clears the flags, which the imaginary parts still need.
    const flags = liveMask && i < parts.length - 1 ? copyOf(liveMask) : liveMask;
    fillInPlace(new Operand(part, flags), series, rule);
  });
  return result;
}

function fillFunction(name: string, method: Rule['method']): FillFunction {
  return named(name, (a: unknown, given?: FillOptions) => {
    const options = checkOptions(name, given, ['axis', 'limit', 'by']);
    const source = toArray(a);
    const series = seriesOf(source.operand, options);
    const limit = checkLimit('limit', options.limit, series);
    const { operand } = source;
    return source.derive(filledCopy(operand, operand.dtype, series, { method, limit, x: null }));
  }) as FillFunction;
}

/**
 * A copy in which each masked element has the last valid value before it, if there is one. It takes
 * any dtype, and fills records field by field.
 *
 * @example
 * ma.ffill([null, 1, null, null, 4], { limit: 1 }).tolist(); // => [ null, 1, 1, null, 4 ]
 * ma.ffill(['a', 'b', null, null], { by: [1, 2, 1, 3] }).tolist(); // => [ 'a', 'b', 'a', null ]
 */
export const ffill = fillFunction('ffill', 'forward');

/**
 * As `ffill`, with the next valid value after each masked element.
 *
 * @example
 * ma.bfill([null, 1, null, 4, null]).tolist(); // => [ 1, 1, 4, 4, null ]
 */
export const bfill = fillFunction('bfill', 'backward');

function interpolatedDType(dtype: DType): DType {
  if (isTime(dtype)) return dtype.native;
  if (isNumeric(dtype)) return averaged(dtype);
  throw typeError('DTYPE', `interpolate needs numbers or times, got dtype ${dtype.toString()}`);
}

/**
 * A copy in which masked elements lie on the straight line between their valid neighbours. Those at
 * the ends of a series stay masked. Integers give float64.
 *
 * @example
 * ma.interpolate([null, 1, null, 3]).tolist(); // => [ null, 1, 2, 3 ]
 * ma.interpolate([0, null, 8], { x: [0, 1, 4] }).tolist(); // => [ 0, 2, 8 ]
 */
export const interpolate = named('interpolate', (a: unknown, given?: InterpolateOptions) => {
  const options = checkOptions('interpolate', given, ['axis', 'x', 'maxGap', 'by']);
  const source = toArray(a);
  const dtype = interpolatedDType(source.operand.dtype);
  const series = seriesOf(source.operand, options);
  const limit = checkLimit('maxGap', options.maxGap, series);
  const x = (options.x ?? null) === null ? null : coordinatesOf('x', options.x, series);
  return source.derive(filledCopy(source.operand, dtype, series, { method: 'linear', limit, x }));
}) as InterpolateFunction;
