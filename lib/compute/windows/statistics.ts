/** Each statistic of windows, for every dtype that it takes. */
import { averaged, promote } from '../../dtype/casting.js';
import { type DType, isNumeric, NUMERIC, partOf } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { partsOf, pickAlong, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView, unwrittenView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { compute } from '../../operand/kernels.js';
import { elementMask } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { flattened, reshaped } from '../../operand/reshape.js';
import { newResult } from '../../operand/result.js';
import { countsOf } from '../../operand/times/nat.js';
import { typeError } from '../../support/errors.js';
import { inDType } from '../reductions/dispatch.js';
import type { ReduceSettings } from '../reductions/reduce.js';
import { loopOf } from '../reductions/rules.js';
import { reduceTimes } from '../reductions/times.js';
import type { Fractions } from '../statistics/fractions.js';
import { QUANTILE_METHODS, type QuantileMethod } from '../statistics/quantile-methods.js';
import { requireQuantiles } from '../statistics/quantile.js';
import { newSeries, requireShortReals, runWindow, type Work } from './moving.js';
import type { Series } from './series.js';

const { bool, float64, int64 } = NUMERIC;

export type Folded = 'sum' | 'mean' | 'var' | 'std' | 'min' | 'max';

export interface Windows {
  readonly series: Series;
  readonly before: number;
  readonly after: number;
  /** One for each place along the axis. */
  readonly spans: View | null;
  readonly minCount: number;
}

type Settings = Pick<ReduceSettings, 'dtype' | 'ddof'>;

/** A window needs `least` valid elements, whatever `minCount` is. Times go as their counts. */
function slide(windows: Windows, input: Operand, out: Operand, work: Work, least = 1): Operand {
  const { series, before, after, spans, minCount } = windows;
  const hasNaT = isTime(input.dtype);
  runWindow(series, hasNaT ? countsOf(input) : input, hasNaT ? countsOf(out) : out, {
    ...work,
    dtype: hasNaT ? int64 : work.dtype,
    hasNaT,
    before,
    after,
    spans: spans && withNewAxes(spans, 0, [series.outer]),
    minCount: Math.min(Math.max(minCount, least), series.length + 1),
  });
  return out;
}

export function countsIn(windows: Windows, { shape, liveMask }: Operand): Operand {
  const flags = new Operand(flagView(false, shape), liveMask && elementMask(liveMask, 'all'));
  const out = newSeries(windows.series, int64, shape);
  return slide({ ...windows, minCount: 0 }, flags, out, { kernel: 'count', dtype: bool }, 0);
}

function foldNumbers(windows: Windows, name: Folded, given: Operand, settings: Settings): Operand {
  const { ddof = 0 } = settings;
  const { kernel, dtype, result } = loopOf(name, given.dtype, settings.dtype?.native ?? null);
  const isExtreme = name === 'min' || name === 'max';
  for (const each of [given.dtype, dtype, result])
    requireShortReals(`rolling ${name}`, isExtreme ? each : partOf(each));
  const least = name === 'sum' ? 0 : Math.max(Math.floor(ddof) + 1, 1);
  const work = { kernel: kernel as Folded, dtype: partOf(dtype), ddof };
  const input = (given.dtype.kind === 'c') === (dtype.kind === 'c') ? given : cast(given, dtype);
  const parts = partsOf(input.data).map((part) => new Operand(part, input.mask));
  const fresh = (of: DType): Operand => newSeries(windows.series, of, input.shape);
  if (dtype.kind === 'c' && (name === 'var' || name === 'std')) {
    const [re, im] = parts.map((part) =>
      slide(windows, part, fresh(float64), { ...work, kernel: 'var' }, least),
    );
    const total = compute('add', float64, name === 'var' ? result : float64, re.data, im.data);
    return new Operand(name === 'var' ? total : compute('sqrt', float64, result, total), re.mask);
  }
  const out = fresh(result);
  for (const [i, part] of partsOf(out.data).entries())
    slide(windows, parts[i], new Operand(part, out.mask), work, least);
  return out;
}

function foldTimes(windows: Windows, name: Folded, input: Operand): Operand | null {
  const { native: dtype } = input.dtype;
  if (name === 'min' || name === 'max') {
    const out = newSeries(windows.series, dtype, input.shape);
    return slide(windows, input, out, { kernel: name, dtype });
  }
  const own = { ...windows, minCount: Math.max(windows.minCount, name === 'sum' ? 0 : 1) };
  return reduceTimes(
    name,
    input,
    { axes: [], keepdims: false, out: null },
    {
      reduce: (step, counts, settings) => foldNumbers(own, step as Folded, counts, settings),
      count: () => countsIn(own, input).data,
    },
  );
}

export function foldIn(
  windows: Windows,
  name: Folded,
  given: Operand,
  settings: Settings,
): Operand {
  const input = inDType(given, settings.dtype);
  if (isNumeric(input.dtype)) return foldNumbers(windows, name, input, settings);
  const result = isTime(input.dtype) && foldTimes(windows, name, input);
  if (result) return result;
  throw typeError('DTYPE', `rolling ${name} does not take dtype ${input.dtype.toString()}`);
}

export function mediansIn(windows: Windows, input: Operand): Operand {
  const { dtype, shape } = input;
  if (dtype.kind !== 'm') requireShortReals('rolling median', dtype);
  const out = newSeries(windows.series, dtype.kind === 'm' ? dtype.native : averaged(dtype), shape);
  return slide(windows, input, out, { kernel: 'median', dtype: float64 });
}

/** The place of quantile `q` among 1, 2, ... values, up to as many as a window has. */
function placesOf({ before, after, series }: Windows, { place }: QuantileMethod, q: number): View {
  const places = unwrittenView(float64, [Math.min(before + after + 1, series.length)]);
  const { buffer, byteOffset } = places.memory.bytes;
  const table = new Float64Array(buffer, byteOffset, places.size);
  for (let i = 0; i < table.length; i++) table[i] = place(i + 1, q);
  return places;
}

/** The axes of `q` lead in the result. */
export function quantilesIn(windows: Windows, input: Operand, fractions: Fractions): Operand {
  const { native } = input.dtype;
  requireQuantiles('rolling quantile', native, fractions);
  if (!isTime(native)) requireShortReals('rolling quantile', native);
  const { precision } = fractions;
  const method: QuantileMethod = QUANTILE_METHODS[fractions.method];
  const isBetween = method.interpolates && !isTime(native);
  const result = isBetween ? (precision ? promote(native, precision) : averaged(native)) : native;
  if (isBetween) requireShortReals('q', result);
  const q = flattened(new Operand(fractions.q)).data;
  const axes = [0, ...windows.series.axes.map((axis) => axis + 1)];
  const out = newResult({
    dtype: result,
    shape: [q.size, ...input.shape],
    axes,
    masking: 'computed',
  });
  for (let i = 0; i < q.size; i++) {
    const parameters = placesOf(windows, method, firstElement(pickAlong(q, 0, i)) as number);
    const work = { kernel: 'quantile', dtype: isBetween ? float64 : native, parameters } as const;
    slide(
      windows,
      input,
      out.map((view) => pickAlong(view, 0, i)),
      work,
    );
  }
  return reshaped(out, [...fractions.q.shape, ...input.shape]);
}
