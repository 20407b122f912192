/** From the options `bins` and `range` to the edges of a histogram. */
import { toOperand } from '../../array/convert.js';
import { averaged, promote } from '../../dtype/casting.js';
import { type DType, isInexact, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { pickAlong } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView } from '../../operand/allocate.js';
import { anyTrue, both, compute, not, test } from '../../operand/kernels.js';
import { requireUnmasked, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { without } from '../../operand/valid.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkChoice, checkInteger, ndimOf } from '../../support/options.js';
import { sameShape } from '../../support/shape.js';
import { spaced } from '../creation/linspace.js';
import { firstNot, risingEdges } from './bins.js';
import { extremesIn, integerIn, requireCountable } from './codes.js';
import { ESTIMATORS, numberIn, roundedTo } from './estimators.js';
import type { EstimatorName } from './histogram-types.js';

const { float64 } = NUMERIC;
const ESTIMATOR_NAMES = Object.keys(ESTIMATORS) as EstimatorName[];

/** Two elements of the dtype that NumPy would compute the edges in. */
type Range = readonly [low: View, high: View];

export const isReal = (dtype: DType): boolean => isNumeric(dtype) && dtype.kind !== 'c';

/** Whether `bins` is a number of bins, and not their edges. */
export const isCount = (bins: unknown): boolean =>
  typeof bins === 'number' || typeof bins === 'bigint' || ndimOf(bins) === 0;

const textOf = (range: Range): string => `[${range.map((end) => firstElement(end)).join(', ')}]`;

function checkRange(given: unknown): Range {
  const ends = requireUnmasked('range', toOperand(given));
  if (!isReal(ends.dtype) || !sameShape(ends.shape, [2]))
    throw typeError('ARGUMENT', `range must be a list of two numbers, got ${show(given)}`);
  const copy = copyOf(ends, averaged(ends.dtype));
  const range = [pickAlong(copy, 0, 0), pickAlong(copy, 0, 1)] as const;
  const [low, high] = range.map(numberIn);
  if (Number.isFinite(low) && Number.isFinite(high) && low <= high) return range;
  throw rangeError('VALUE', `range must be finite and ascend, got ${textOf(range)}`);
}

function rangeIn(values: Operand): Range {
  const range = extremesIn(values) ?? [scalarView(float64, 0), scalarView(float64, 1)];
  if (range.every((end) => Number.isFinite(numberIn(end)))) return range;
  const remedy = 'pass range, or mask such values';
  throw rangeError('VALUE', `the range of the values, ${textOf(range)}, is not finite; ${remedy}`);
}

function widened(range: Range): Range {
  const [low, high] = range;
  if (anyTrue(test('less', low.dtype, low, high))) return range;
  const [dtype, half] = [averaged(low.dtype), scalarView(float64, 0.5)];
  return [compute('subtract', dtype, dtype, low, half), compute('add', dtype, dtype, high, half)];
}

function lengthOf([low, high]: Range): number {
  if (!isInexact(low.dtype)) return Number(integerIn(high) - integerIn(low));
  return numberIn(compute('subtract', low.dtype, low.dtype, high, low));
}

function evenEdges([low, high]: Range, count: number, dtype: DType | null): View {
  requireCountable('bins', count);
  const spacing = { count: count + 1, endpoint: true, dtype };
  return spaced([new Operand(low), new Operand(high)], spacing)[0].data;
}

function estimatedCount(name: EstimatorName, given: Operand, range: Range, dtype: DType): number {
  const { data, liveMask } = given;
  const [low, high] = range;
  const isInside = both(test('lessEqual', dtype, low, data), test('lessEqual', dtype, data, high));
  const inside = without(data, unionOf(not(isInside), liveMask));
  const values = data.dtype.kind === 'b' ? inside.withDType(NUMERIC.uint8) : inside;
  const extremes = extremesIn(new Operand(values));
  const spread = extremes ? lengthOf(extremes) : 0;
  if (spread === 0) return 1;
  const edgesOf = (count: number): View => evenEdges(range, count, dtype);
  const width = ESTIMATORS[name]({ values, spread, edgesOf });
  if (!(width.size > 0 && width.size < Infinity)) return 1;
  const size = isInexact(data.dtype) ? width.size : Math.max(width.size, 1);
  return Math.ceil(roundedTo(promote(width.dtype, averaged(low.dtype)), lengthOf(range) / size));
}

export interface Binning {
  readonly bins: unknown;
  readonly range: unknown;
  /** The dtype of evenly spaced edges. Null takes that of the range. */
  readonly dtype: DType | null;
}

export function edgesFor(values: Operand, { bins, range: given, dtype }: Binning): View {
  if (typeof bins !== 'string' && !isCount(bins)) return copyOf(risingEdges(bins, values.dtype));
  if (!isReal(values.dtype)) {
    const problem = `evenly spaced bins need real numbers, got dtype ${values.dtype.toString()}`;
    throw typeError('DTYPE', problem);
  }
  const range = widened(given === null ? rangeIn(values) : checkRange(given));
  const count =
    typeof bins === 'string'
      ? estimatedCount(
          checkChoice('bins', bins, ESTIMATOR_NAMES, 'auto'),
          values,
          range,
          averaged(values.dtype),
        )
      : checkInteger('bins', bins);
  if (count < 1) throw rangeError('ARGUMENT', `bins must be at least 1, got ${count}`);
  const edges = evenEdges(range, count, dtype);
  if (firstNot('less', edges) < 0) return edges;
  const problem = `${edges.dtype.name} cannot tell the edges of ${count} bins apart`;
  throw rangeError('VALUE', `${problem} in the range ${textOf(range)}`);
}
