/** Intervals between given edges. Each holds its left edge, and the last holds both. */
import { dtypeBeside } from '../../array/beside.js';
import { toOperand } from '../../array/convert.js';
import { keyDType } from '../../array/special-values.js';
import { currentBackend } from '../../backend/current.js';
import { commonDTypeOf, promote } from '../../dtype/casting.js';
import { type DType, isInteger, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { pickAlong, sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView, unwrittenView, zeroedView } from '../../operand/allocate.js';
import { calculate } from '../../operand/integers.js';
import { anyTrue, both, either, firstTrue, not, test } from '../../operand/kernels.js';
import { requireUnmasked, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { asCounts } from '../../operand/routing.js';
import { differInUnit, nearestIn } from '../../operand/times/range.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { locate, rangeError, typeError } from '../../support/errors.js';
import { showShape } from '../../support/shape.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import { searchsorted } from '../ordering/search.js';
import { codeDType, type Labels } from './codes.js';

const { float64, int64, longdouble, uint64 } = NUMERIC;

/** The edges on the left of the intervals, and those on the right. */
export function sidesOf(edges: View): [left: View, right: View] {
  const count = Math.max(edges.size - 1, 0);
  return [sliceAxis(edges, 0, 0, count), sliceAxis(edges, 0, edges.size - count, count)];
}

/** The first interval whose edges fail the comparison, or -1. */
export function firstNot(comparison: 'less' | 'lessEqual' | 'greaterEqual', edges: View): number {
  const sides = sidesOf(edges).map((side) => new Operand(side));
  return firstTrue(not(applyUfunc(comparison, sides).data));
}

function canCompare(a: DType, b: DType): boolean {
  if ([a, b].some(({ kind, members }) => kind === 'c' || members)) return false;
  if (a.kind === 'O' || b.kind === 'O') return true;
  const isAlike = isTime(a) || isTime(b) ? a.kind === b.kind : isNumeric(a) === isNumeric(b);
  return isAlike && commonDTypeOf(a, b) !== null;
}

/** The option `bins` as edges, in any order, for values of `dtype`. */
export function toEdges(bins: unknown, dtype: DType): View {
  let edges: View;
  try {
    const wanted = dtype.members ? null : (keyDType(dtype) ?? dtypeBeside(bins, dtype));
    edges = requireUnmasked('edges', toOperand(bins, wanted));
  } catch (error) {
    throw locate(error, 'bins');
  }
  if (edges.ndim !== 1)
    throw rangeError('SHAPE', `bins must be a list of edges, got shape ${showShape(edges.shape)}`);
  if (canCompare(dtype, edges.dtype)) return edges;
  const [values, given] = [dtype, edges.dtype].map(String);
  throw typeError('DTYPE', `values of dtype ${values} have no order among bins of dtype ${given}`);
}

export function risingEdges(bins: unknown, dtype: DType): View {
  const edges = toEdges(bins, dtype);
  const at = firstNot('lessEqual', edges);
  if (at < 0) return edges;
  const [left, right] = sidesOf(edges).map((side) => String(firstElement(pickAlong(side, 0, at))));
  throw rangeError('VALUE', `bins must ascend, got ${right} after ${left} at position ${at + 1}`);
}

/** Takes any dtype, at the price of two searches. */
function searchedCodes(values: Operand, edges: View): View {
  const count = edges.size - 1;
  const [before, after] = [false, true].map(
    (afterEquals) => searchsorted(new Operand(edges), values, afterEquals).data,
  );
  const codes = copyOf(
    calculate('subtract', calculate('minimum', after, count), 1),
    codeDType(count),
  );
  const isOutside = either(not(after), test('less', int64, scalarView(int64, count), before));
  transfer(codes, scalarView(int64, count), unionOf(isOutside, values.liveMask));
  return codes;
}

/** Edges of times in the unit of `dtype`, if they are all whole in that. */
function inUnitOf(dtype: DType, edges: View): View | null {
  if (!differInUnit(dtype, edges.dtype))
    return dtype.native.equals(edges.dtype.native) ? edges : null;
  const nearest = nearestIn(new Operand(edges), dtype.native);
  return anyTrue(applyUfunc('notEqual', [nearest, new Operand(edges)]).data) ? null : nearest.data;
}

/**
 * For each value, the position of its interval, or their number if it is masked or in none. As in
 * NumPy, numbers are compared in the dtype that they promote to.
 */
export function binCodes(values: Operand, edges: View): View {
  if (edges.size < 2) return zeroedView(codeDType(0), values.shape);
  const times = isTime(values.dtype) ? inUnitOf(values.dtype, edges) : null;
  const [data, numbers] = times ? [values.data, times].map(asCounts) : [values.data, edges];
  if (!isNumeric(data.dtype) || !isNumeric(numbers.dtype)) return searchedCodes(values, edges);
  const common = promote(data.dtype, numbers.dtype);
  const whole = common.kind === 'u' ? uint64 : int64;
  const wide = common.kind === 'f' ? promote(common, float64) : whole;
  const codes = unwrittenView(codeDType(edges.size - 1), values.shape);
  const input = { data, mask: values.liveMask };
  currentBackend().bin({ input, edges: copyOf(numbers, wide), codes });
  return codes;
}

/** Whether comparing in float64 could round a 64-bit integer across an edge. */
function mayRound(keys: DType, edges: View): boolean {
  const isWide = (dtype: DType): boolean => isInteger(dtype) && dtype.itemsize === 8;
  if (![keys, edges.dtype].some(isWide) || promote(keys, edges.dtype) !== float64) return false;
  const sizes = applyUfunc('absolute', [new Operand(copyOf(edges, float64))]).data;
  const [from, to] = [2 ** 53, 2 ** 65].map((size) => scalarView(float64, size));
  return anyTrue(both(test('lessEqual', float64, from, sizes), test('less', float64, sizes, to)));
}

export function labelsByBins(keys: Operand, bins: unknown): Labels {
  const edges = risingEdges(bins, keys.dtype);
  if (edges.size < 2)
    throw rangeError('SHAPE', `bins must have at least 2 edges, got ${edges.size}`);
  const exact = mayRound(keys.dtype, edges) ? copyOf(edges, longdouble) : edges;
  return { keys: copyOf(sidesOf(edges)[0]), codes: binCodes(keys, exact) };
}
