/** The requests that order, pick and multiply. The conventions of types.ts hold here too. */
import type { DType } from '../dtype/dtype.js';
import type { View } from '../memory/view.js';

/**
 * Orders each line along the last axis. It takes any dtype without fields. NaN and NaT go after all
 * other values, and masked elements after those, whatever their data. Equal elements, such as -0
 * and 0, keep their order.
 */
export interface SortRequest {
  readonly data: View;
  readonly mask: View | null;
  /** Takes all elements, in C order, as one line instead. */
  readonly isOneLine?: boolean;
  /** Puts masked elements before all others instead. */
  readonly maskedFirst: boolean;
  /**
   * Null sorts. Otherwise rising ranks to partition at: each gets the element that a sort would put
   * there, and the elements between two of them stay in the order of the input.
   */
  readonly ranks: readonly number[] | null;
  /** The outputs that are wanted: the items in their new order, their mask, and their old positions as int64. */
  readonly outData: View | null;
  readonly outMask: View | null;
  readonly outIndices: View | null;
}

/** Finds where each key belongs among values that are in the order of a sort. */
export interface SearchRequest {
  /** One axis, of the dtype of `keys`, which has no fields. */
  readonly sorted: View;
  readonly keys: View;
  /** Whether a key goes after the values that equal it, and not before them. */
  readonly afterEquals: boolean;
  /** int64, shaped as `keys`. */
  readonly out: View;
}

/**
 * Pairs each element of `items` with one of `array`. `array` has the axes of `items`, often with
 * stride 0, and then one more for each of `indices`, which say where on those axes the element is.
 */
export interface PickRequest {
  readonly array: View;
  /** int64, shaped as `items`. Negative ones count from the end. One out of range throws. */
  readonly indices: readonly View[];
  /** Of the dtype of `array`, which may be any. Items move whole, with any gaps between fields. */
  readonly items: View;
}

/** Multiplies stacks of matrices: [..., m, k] by [..., k, n] gives [..., m, n]. */
export interface MatmulRequest {
  /** The inputs are cast to this first. Floats then accumulate in at least float64. */
  readonly dtype: DType;
  readonly a: View;
  readonly b: View;
  /** A term with a masked factor is left out, whatever the other factor is. */
  readonly aMask: View | null;
  readonly bMask: View | null;
  readonly out: View;
}
