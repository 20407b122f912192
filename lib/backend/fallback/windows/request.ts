import type { DType } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import type { MaskedView } from '../../types.js';

/** In the order of the C++ enum. */
export const WINDOW_KERNELS = [
  'count',
  'sum',
  'mean',
  'var',
  'std',
  'min',
  'max',
  'median',
  'quantile',
  'ewmMean',
  'ewmVar',
  'ewmStd',
  // Of times that rise: how many elements the window that ends at each has.
  'spans',
] as const;

export type WindowKernel = (typeof WINDOW_KERNELS)[number];

/** One result for each element of [outer][length][inner], from those around it along `length`. */
export interface WindowRequest {
  readonly kernel: WindowKernel;
  /** The input is cast to this first. All dtypes are real, and of at most 64 bits. */
  readonly dtype: DType;
  /** Whether the values are counts of time, of which the least is NaT. */
  readonly hasNaT: boolean;
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
  readonly input: MaskedView;
  /** Series `g` has the places `order[bounds[g]]` up to `order[bounds[g + 1]]`. Null is one of all. */
  readonly order: View | null;
  readonly bounds: View | null;
  /** How many elements a window has before its own, and after it. */
  readonly before: number;
  readonly after: number;
  /** As [outer][length]: how many elements each window has, if fewer. `after` is then 0. */
  readonly spans: View | null;
  /** A window with fewer valid elements is masked. */
  readonly minCount: number;
  readonly ddof: number;
  /**
   * - 'quantile': its place among 1, 2, ... sorted values, up to as many as a window has.
   * - 'ewm...': the share of its weight that a value keeps with each step.
   * - 'spans': for floats the window's length, and for integers the greatest distance within it.
   *   With `months`, the length of a day.
   */
  readonly parameters: View | null;
  /** For 'spans', the window's length by the calendar, or 0. */
  readonly months: number;
  /** The places of no series are masked too. The data is 0 under the mask. */
  readonly out: MaskedView;
}
