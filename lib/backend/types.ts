/**
 * What a backend does: loops, and nothing that needs a decision. Shapes, broadcasting, promotion
 * and errors are settled before a call. The views of a call have one shape, unless a comment says
 * otherwise; outputs overlap no input, unless element for element; and a mask is a view of bools
 * that are true for invalid elements.
 */
import type { DType } from '../dtype/dtype.js';
import type { View } from '../memory/view.js';
import type { Numeric } from '../scalar/numeric-codec.js';
import type { MapKernel } from './fallback/maps/table.js';
import type { ReduceKernel } from './fallback/reduce/reducers.js';

export interface MaskedView {
  readonly data: View;
  readonly mask: View | null;
}

/** A cast between numeric dtypes, or a move of items of any one dtype, whose byte order may change. */
export interface Transfer {
  readonly from: View;
  readonly to: View;
  /** If given, only the elements where it is true are written. */
  readonly where: View | null;
}

/** Asks for the least and the greatest valid, selected element of an input of integers. */
export interface Watch {
  readonly input: number;
  /** Two int64, or uint64 for an unsigned dtype. With no such element, the first is the greater. */
  readonly extremes: View;
}

export interface MapRequest {
  readonly kernel: MapKernel;
  /** The inputs are cast to this first. The result is rounded once, to the dtype of `out`. */
  readonly dtype: DType;
  readonly inputs: readonly View[];
  /** The mask of `out` becomes their union. */
  readonly masks: readonly View[];
  /** Also masks each result that is not finite, and each integer that is divided by 0. */
  readonly masksNonFinite: boolean;
  /** What the data of `out` holds where it is masked. A predicate cannot take 'firstInput'. */
  readonly underMask: 'computed' | 'firstInput' | 'untouched';
  /** If given, only the elements where it is true are written, in data and mask. */
  readonly where: View | null;
  readonly out: MaskedView;
  readonly watch?: Watch | null;
}

/** The last `lineAxes` axes of the input, in C order, form one line for each index of the others. */
interface LineRequest {
  readonly input: MaskedView;
  readonly lineAxes: number;
}

export interface ReduceRequest extends LineRequest {
  readonly kernel: ReduceKernel;
  /** The input is cast to this first. Floats then accumulate in at least float64. */
  readonly dtype: DType;
  readonly ddof: number;
  /** If given, elements where it is false count as masked. */
  readonly where: View | null;
  /** For each line, one more element; for 'var' and 'std', the mean to measure from. */
  readonly seeds: View | null;
  /** One element for each line, masked if too few were valid. */
  readonly out: MaskedView;
}

export type ScanKernel = 'cumsum' | 'cumprod';

export interface ScanRequest extends LineRequest {
  readonly kernel: ScanKernel;
  readonly dtype: DType;
  /** The running total of the valid elements of each line. */
  readonly out: View;
}

export interface SelectRequest extends LineRequest {
  /**
   * One more axis than the lines: the wanted places in each line's valid values, once sorted. Null
   * asks for each line's median in float64 instead, and takes only real numbers of up to 64 bits.
   */
  readonly ranks: View | null;
  /** Shaped as `ranks`. 0 for a rank that does not exist, NaN for a line with NaN, and never -0. */
  readonly out: View;
  /** Only for medians: true for a line with nothing valid, whose median is NaN. */
  readonly outMask?: View | null;
}

/** C++'s `std::numeric_limits`. For an integer, only `digits`, `digits10`, `lowest` and `max` count. */
export interface NumericLimits {
  readonly digits: number;
  readonly digits10: number;
  readonly maxDigits10: number;
  readonly minExponent: number;
  readonly maxExponent: number;
  readonly lowest: Numeric;
  readonly max: Numeric;
  readonly min: Numeric;
  readonly denormMin: Numeric;
  readonly epsilon: Numeric;
}

export type SimdLevel = 'baseline' | 'avx2' | 'avx512';

/** What `backend()` gives. */
export interface BackendInfo {
  /** 'native' is the C++ addon, and 'fallback' the same loops in JavaScript. */
  readonly name: 'native' | 'fallback';
  /** The instruction set in use. 'baseline' is SSE2 on x64 and NEON on arm64; the fallback has none. */
  readonly simd: SimdLevel | null;
  /** The most threads that one operation uses, the caller's included. */
  readonly threads: number;
}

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
