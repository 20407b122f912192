/** Single calls of the kernel that reduces groups, on bare views. */
import { currentBackend } from '../../backend/current.js';
import type { ReduceGroupsRequest } from '../../backend/fallback/groups/reduce.js';
import type { MaskedView } from '../../backend/types.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { inMemoryOrder } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, unwrittenView } from '../../operand/allocate.js';
import { keptAxes } from '../../operand/kernels.js';
import type { Operand } from '../../operand/operand.js';
import { upTo } from '../../support/shape.js';

type Needed = 'kernel' | 'dtype' | 'codes' | 'axis' | 'values';

export type GroupFold = Pick<ReduceGroupsRequest, Needed> &
  Partial<Pick<ReduceGroupsRequest, 'ddof' | 'weights' | 'masks' | 'centers'>>;

const MOST_SLABS = 64;
const SHORTEST_SLAB = 2 ** 14;
/** Each slab has its own cell for every group, which this many rows repay. */
const ROWS_PER_CELL = 16;
/** Lines with fewer elements are quicker side by side, however they lie. */
const SHORT_LINE = 64;

/** A power of two, which threads share evenly. A product goes in element order. */
function slabsFor({ kernel, codes }: GroupFold, groups: number): number {
  const most = codes.size / Math.max(SHORTEST_SLAB, ROWS_PER_CELL * groups);
  let slabs = 1;
  while (kernel !== 'prod' && 2 * slabs <= Math.min(most, MOST_SLABS)) slabs *= 2;
  return slabs;
}

/** Runs the kernel with the other axes in the order of memory, which changes no result. */
export function foldGroupsInto(out: MaskedView, fold: GroupFold): void {
  const { kernel, dtype, codes, axis, values, ddof = 0, masks = [null, null] } = fold;
  const leader = values.strides.some((stride) => stride !== 0) ? values : (masks[0] ?? values);
  const keyAxes = upTo(codes.ndim).map((i) => axis + i);
  const kept = inMemoryOrder(leader, keptAxes(values.ndim, keyAxes));
  const step = Math.abs(leader.strides[keyAxes.findLast((i) => values.shape[i] > 1) ?? axis]);
  const isOuter = (i: number): boolean =>
    codes.size >= SHORT_LINE && Math.abs(leader.strides[i]) > step;
  const [outer, inner] = [kept.filter(isOuter), kept.filter((i) => !isOuter(i))];
  const inOut = (i: number): number => (i < axis ? i : i + 1 - codes.ndim);
  const order = [...outer, ...keyAxes, ...inner];
  const outOrder = [...outer.map(inOut), axis, ...inner.map(inOut)];
  currentBackend().reduceGroups({
    kernel,
    dtype,
    ddof,
    codes,
    axis: outer.length,
    slabs: slabsFor(fold, out.data.shape[axis]),
    values: values.withAxes(order),
    weights: fold.weights?.withAxes(order) ?? null,
    masks: [masks[0] && masks[0].withAxes(order), masks[1] && masks[1].withAxes(order)],
    centers: fold.centers?.withAxes(outOrder) ?? null,
    out: { data: out.data.withAxes(outOrder), mask: out.mask && out.mask.withAxes(outOrder) },
  });
}

/**
 * For each code below `count`, the sum in `dtype` of its valid weights, which are shaped as the
 * codes. Without weights, how often it occurs.
 */
export function sumsByCode(
  codes: View,
  count: number,
  weights: Operand | null,
  dtype: DType,
): View {
  const data = unwrittenView(dtype, [count]);
  const terms = weights
    ? ({ kernel: 'sum', dtype, values: weights.data, masks: [weights.liveMask, null] } as const)
    : ({ kernel: 'count', dtype: NUMERIC.bool, values: flagView(true, codes.shape) } as const);
  foldGroupsInto({ data, mask: null }, { ...terms, codes, axis: 0 });
  return data;
}
