/** NumPy's rules for the width of a histogram's bins. */
import { averaged } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { pickAlong } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView } from '../../operand/allocate.js';
import { calculate } from '../../operand/integers.js';
import { compute, folded } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { searchLine, sortLines } from '../../operand/sorted-lines.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { upTo } from '../../support/shape.js';
import { quantile } from '../statistics/quantile.js';
import { sidesOf } from './bins.js';
import type { EstimatorName } from './histogram-types.js';

const { float64, int64 } = NUMERIC;

export interface Sample {
  /** The valid values in the histogram's range, along one axis. They are not all the same. */
  readonly values: View;
  /** The greatest less the least. */
  readonly spread: number;
  /** The edges of so many bins over the range. */
  readonly edgesOf: (count: number) => View;
}

/** A width and its precision, on which it depends whether the range holds it a whole number of times. */
export interface Width {
  readonly size: number;
  readonly dtype: DType;
}

export const numberIn = (view: View): number => Number(firstElement(view));

export const roundedTo = (dtype: DType, x: number): number => numberIn(scalarView(dtype, x));

const double = (size: number): Width => ({ size, dtype: float64 });

const statistic = (kernel: 'sum' | 'mean' | 'std', data: View): View =>
  folded({ data, mask: null }, { kernel, dtype: float64, axes: [0] });

const times = (a: View, b: View): View => compute('multiply', float64, float64, a, b);

const sqrt = ({ values, spread }: Sample): Width => double(spread / Math.sqrt(values.size));

const sturges = ({ values, spread }: Sample): Width =>
  double(spread / (Math.log2(values.size) + 1));

function rice({ values, spread }: Sample): Width {
  const dtype = averaged(values.dtype);
  return { size: roundedTo(dtype, spread / roundedTo(dtype, 2 * values.size ** (1 / 3))), dtype };
}

function scott({ values }: Sample): Width {
  const factor = ((24 * Math.sqrt(Math.PI)) / values.size) ** (1 / 3);
  return double(factor * numberIn(statistic('std', values)));
}

function fd({ values }: Sample): Width {
  const settings = { axes: [0], keepdims: false, out: null, weights: null };
  const [low, high] = [0.25, 0.75].map((q) => {
    const point = { q: scalarView(float64, q), method: 'linear', precision: float64 } as const;
    return quantile('histogram', new Operand(values), point, settings).data;
  });
  return double(2 * (numberIn(high) - numberIn(low)) * values.size ** (-1 / 3));
}

function doane({ values, spread }: Sample): Width {
  const n = values.size;
  if (n <= 2) return double(0);
  const deviations = compute('subtract', float64, float64, values, statistic('mean', values));
  const scores = compute('divide', float64, float64, deviations, statistic('std', values));
  const skewness = numberIn(statistic('mean', times(times(scores, scores), scores)));
  const error = Math.sqrt((6 * (n - 2)) / ((n + 1) * (n + 3)));
  return double(spread / (1 + Math.log2(n) + Math.log2(1 + Math.abs(skewness) / error)));
}

/** Tries every number of bins up to a bound. The values are sorted once, and searched for each. */
function stone({ values, spread, edgesOf }: Sample): Width {
  const n = values.size;
  const sorted = copyOf(sortLines(new Operand(values), { axis: 0 }).data, averaged(values.dtype));
  const squares = upTo(Math.max(100, Math.floor(Math.sqrt(n)))).map((i) => {
    const places = searchLine(sorted, new Operand(copyOf(edgesOf(i + 1), sorted.dtype)), false);
    transfer(pickAlong(places, 0, i + 1), scalarView(int64, n));
    const [starts, ends] = sidesOf(places);
    const counts = calculate('subtract', ends, starts);
    return statistic('sum', times(counts, counts));
  });
  const risks = squares.map((sum, i) => (2 - ((n + 1) * numberIn(sum)) / (n * n)) * (i + 1));
  const best = risks.reduce((found, risk, i) => (risk < risks[found] ? i : found), 0);
  const dtype = averaged(values.dtype);
  return { size: roundedTo(dtype, spread / (best + 1)), dtype };
}

function auto(sample: Sample): Width {
  return double(Math.min(Math.max(fd(sample).size, sqrt(sample).size / 2), sturges(sample).size));
}

export const ESTIMATORS: Readonly<Record<EstimatorName, (sample: Sample) => Width>> = {
  auto,
  doane,
  fd,
  rice,
  scott,
  sqrt,
  stone,
  sturges,
};
