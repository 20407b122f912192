/** The operations of a backend. Each row has the fallback's code, which defines it, and what it writes. */
import type { DType } from '../dtype/dtype.js';
import type { Memory } from '../memory/memory.js';
import { View } from '../memory/view.js';
import { isPlainObject } from '../support/options.js';
import { compress, copy } from './fallback/copy.js';
import { reduceGroups } from './fallback/groups/reduce.js';
import { selectGroups } from './fallback/groups/select.js';
import { bin } from './fallback/groups/bin.js';
import { label } from './fallback/groups/label.js';
import { segment } from './fallback/groups/segment.js';
import { fillGaps } from './fallback/fill-gaps.js';
import { evaluate } from './fallback/evaluate.js';
import { map } from './fallback/maps/map.js';
import { matmul } from './fallback/matmul.js';
import { select } from './fallback/order/select.js';
import { search, sort } from './fallback/order/sort.js';
import { gather, nonzero, scatter } from './fallback/pick.js';
import { reduce } from './fallback/reduce/reduce.js';
import { scan } from './fallback/reduce/scan.js';
import type { Work } from './fallback/stream/work.js';
import { window } from './fallback/windows/window.js';
import type { BackendInfo, NumericLimits } from './types.js';

interface Row<Args extends unknown[]> {
  readonly run: (...args: Args) => Work;
  /** Gives the views that a call writes to, in any lists and objects. */
  readonly writes: (...args: Args) => unknown;
  /** About how many simple steps it takes for each element. */
  readonly effort: number;
}

function row<Args extends unknown[]>(
  run: Row<Args>['run'],
  writes: NoInfer<Row<Args>['writes']>,
  effort = 1,
): Row<Args> {
  return { run, writes, effort };
}

const itsOut = ({ out }: { readonly out: unknown }): unknown => out;
const ORDERING = 16;

export const OPERATIONS = {
  /** Runs the transfers in order. They may differ in shape, but the leading axes of each have `rows` elements. */
  copy: row(copy, (transfers) => transfers.map(({ to }) => to)),
  map: row(map, ({ out, watch }) => [out, watch]),
  reduce: row(reduce, itsOut),
  reduceGroups: row(reduceGroups, itsOut),
  scan: row(scan, itsOut),
  fillGaps: row(fillGaps, ({ data, mask }) => [data, mask]),
  select: row(select, ({ out, outMask }) => [out, outMask], ORDERING),
  selectGroups: row(selectGroups, itsOut, ORDERING),
  /** Copies the unmasked items in C order. `out` has their dtype and their number. */
  compress: row(compress, (_, out) => out),
  /** Writes the C-order position of each true flag to `out`: int64, one axis, of their number. */
  nonzero: row(nonzero, (_, out) => out),
  /** Copies from the array to the items. */
  gather: row(gather, ({ items }) => items),
  /** Copies from the items to the array, in C order, so the last of equal indices wins. */
  scatter: row(scatter, ({ array }) => array),
  sort: row(sort, ({ outData, outMask, outIndices }) => [outData, outMask, outIndices], ORDERING),
  search: row(search, itsOut, ORDERING),
  label: row(label, ({ codes, firsts, count }) => [codes, firsts, count], ORDERING),
  bin: row(bin, ({ codes }) => codes),
  segment: row(segment, ({ order, bounds }) => [order, bounds]),
  matmul: row(matmul, itsOut),
  window: row(window, itsOut, ORDERING),
  evaluate: row(evaluate, ({ outputs, consumer }) => [outputs, consumer?.out], 4),
};

export type Operation = keyof typeof OPERATIONS;

/** Each operation, as a function that gives `Result`. */
export type Operations<Result> = {
  readonly [Name in Operation]: (...args: Parameters<(typeof OPERATIONS)[Name]['run']>) => Result;
};

export interface Backend extends Operations<void> {
  readonly info: BackendInfo;
  /** Unless `zeroed`, the bytes may be stale, and the caller must write every one. */
  allocate(byteLength: number, zeroed: boolean): Memory;
  /** `dtype` is a native integer or real float. */
  limits(dtype: DType): NumericLimits;
}

/** An object with a function for each operation. */
export function perOperation<F>(make: (operation: Operation) => F): Record<Operation, F> {
  const entries = (Object.keys(OPERATIONS) as Operation[]).map((name) => [name, make(name)]);
  return Object.fromEntries(entries) as Record<Operation, F>;
}

/** Every view in the arguments of a call, or in a part of them. */
export function viewsIn(value: unknown): View[] {
  if (value instanceof View) return [value];
  return Array.isArray(value) || isPlainObject(value) ? Object.values(value).flatMap(viewsIn) : [];
}
