/** Calls of the backend's `window`, and what `rolling` and `ewm` share. */
import { toArray } from '../../array/convert.js';
import { currentBackend } from '../../backend/current.js';
import type { WindowRequest } from '../../backend/fallback/windows/request.js';
import type { DType } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import type { Operand } from '../../operand/operand.js';
import { newResult } from '../../operand/result.js';
import { typeError } from '../../support/errors.js';
import { isPlainObject } from '../../support/options.js';
import { checkAxis, type Shape } from '../../support/shape.js';
import { Grouping } from '../groups/labels.js';
import { isShortReal } from '../statistics/median.js';
import type { Series, SeriesOptions } from './series.js';

export type Work = Pick<WindowRequest, 'kernel' | 'dtype'> & Partial<WindowRequest>;

const DEFAULTS = {
  hasNaT: false,
  before: 0,
  after: 0,
  spans: null,
  minCount: 1,
  ddof: 0,
  parameters: null,
  months: 0,
};

/** With a mask, and laid out as the series are. */
export function newSeries({ axes }: Series, dtype: DType, shape: Shape): Operand {
  return newResult({ dtype, shape, axes, masking: 'computed' });
}

/** Writes every element of `out`, and gives it. */
export function runWindow(series: Series, input: Operand, out: Operand, work: Work): Operand {
  const { axes, outer, length, inner, segments } = series;
  const walked = (view: View): View => view.withAxes(axes);
  currentBackend().window({
    ...DEFAULTS,
    ...work,
    outer,
    length,
    inner,
    order: segments && segments.order,
    bounds: segments && segments.bounds,
    input: input.map(walked).live,
    out: out.map(walked).live,
  });
  return out;
}

export function requireShortReals(name: string, dtype: DType): void {
  if (isShortReal(dtype)) return;
  const cure = dtype.kind === 'f' ? '; cast it to float64' : '';
  throw typeError('DTYPE', `${name} does not take dtype ${dtype.toString()}${cure}`);
}

/** The options to keep in an object. Lists become arrays, since the caller may reuse them. */
export function heldOptions({ axis, by = null }: SeriesOptions, ndim: number): HeldOptions {
  const held = (keys: unknown): unknown => (keys instanceof Grouping ? keys : toArray(keys));
  const keys = isPlainObject(by)
    ? Object.fromEntries(Object.entries(by).map(([name, each]) => [name, held(each)]))
    : by === null
      ? null
      : held(by);
  return { axis: checkAxis(axis ?? 0, ndim), by: keys as HeldOptions['by'] };
}

export type HeldOptions = Required<SeriesOptions>;
