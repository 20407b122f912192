/** Single kernel calls on bare views, from which operations build their intermediate values. */
import { currentBackend } from '../backend/current.js';
import type { MapKernel } from '../backend/fallback/maps/table.js';
import type { ReduceKernel } from '../backend/fallback/reduce/reducers.js';
import type { MaskedView, ReduceRequest } from '../backend/types.js';
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { axesInOrder, broadcastView, fieldView, inMemoryOrder } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { commonShape, upTo } from '../support/shape.js';
import { firstElement, unwrittenView, zeroedView } from './allocate.js';

/** The axes, outermost first, that suit a result computed from these views of one shape. */
export function axesFollowing(views: readonly View[]): readonly number[] {
  const moving = ({ strides }: View): number => strides.filter((stride) => stride !== 0).length;
  const leader = views.reduce((best, view) => (moving(view) > moving(best) ? view : best));
  return axesInOrder(leader, 'K');
}

function runMap(
  out: View,
  kernel: MapKernel,
  dtype: DType,
  inputs: View[],
  axes: readonly number[],
): View {
  currentBackend().map({
    kernel,
    dtype,
    inputs: inputs.map((view) => view.withAxes(axes)),
    masks: [],
    masksNonFinite: false,
    underMask: 'computed',
    where: null,
    out: { data: out.withAxes(axes), mask: null },
  });
  return out;
}

/** Runs a kernel in `dtype` on inputs that broadcast, into a new view of `outDType`. */
export function compute(kernel: MapKernel, dtype: DType, outDType: DType, ...inputs: View[]): View {
  const shape = commonShape(inputs.map((input) => input.shape));
  const views = inputs.map((input) => broadcastView(input, shape));
  const axes = axesFollowing(views);
  return runMap(unwrittenView(outDType, shape, axes), kernel, dtype, views, axes);
}

/** As `compute`, into `out`, which may be one of the inputs. */
export function computeIn(out: View, kernel: MapKernel, dtype: DType, ...inputs: View[]): View {
  const views = inputs.map((input) => broadcastView(input, out.shape));
  return runMap(out, kernel, dtype, views, axesInOrder(out, 'K'));
}

export function test(kernel: MapKernel, dtype: DType, ...inputs: View[]): View {
  return compute(kernel, dtype, NUMERIC.bool, ...inputs);
}

export const not = (flags: View): View => test('logicalNot', NUMERIC.bool, flags);
export const both = (a: View, b: View): View => test('logicalAnd', NUMERIC.bool, a, b);
export const either = (a: View, b: View): View => test('logicalOr', NUMERIC.bool, a, b);

/** What a reduction of some axes needs, beyond its input and output. */
export interface Fold {
  readonly kernel: ReduceKernel;
  readonly dtype: DType;
  /** The reduced axes. The output has the others, in their order. */
  readonly axes: readonly number[];
  readonly ddof?: number;
  readonly where?: View | null;
  readonly seeds?: View | null;
  /** For an input that is still to be computed: does the work, given the order that its axes are in. */
  readonly consume?: (request: ReduceRequest, order: readonly number[]) => void;
}

export function keptAxes(ndim: number, reduced: readonly number[]): number[] {
  return reduced.length === ndim ? [] : upTo(ndim).filter((axis) => !reduced.includes(axis));
}

/** Runs a reduction with the input in the order of its memory. */
export function foldInto(out: MaskedView, input: MaskedView, fold: Fold): void {
  const { kernel, dtype, axes, ddof = 0, where = null, seeds = null, consume } = fold;
  const { data, mask } = input;
  if (data.ndim === 1 && axes.length === 1 && seeds === null && !consume) {
    // One line has no axes to put in order, which would take a fifth of a small call.
    return currentBackend().reduce({ kernel, dtype, ddof, lineAxes: 1, input, where, seeds, out });
  }
  // A count reads one number over and over, and its mask is what lies in memory.
  const leader = data.strides.some((stride) => stride !== 0) ? data : (mask ?? where ?? data);
  const kept = keptAxes(data.ndim, axes);
  const outer = inMemoryOrder(leader, kept);
  const givesPositions = kernel === 'argmin' || kernel === 'argmax';
  const order = [...outer, ...(givesPositions ? axes : inMemoryOrder(leader, axes))];
  const outOrder = outer.map((axis) => kept.indexOf(axis));
  const request = {
    kernel,
    dtype,
    ddof,
    lineAxes: axes.length,
    input: { data: data.withAxes(order), mask: mask && mask.withAxes(order) },
    where: where && where.withAxes(order),
    seeds: seeds && broadcastView(seeds, out.data.shape).withAxes(outOrder),
    out: { data: out.data.withAxes(outOrder), mask: out.mask && out.mask.withAxes(outOrder) },
  };
  if (consume) consume(request, order);
  else currentBackend().reduce(request);
}

/** As foldInto, into a new view of the fold's dtype. Lines with no valid element give 0. */
export function folded(input: MaskedView, fold: Fold): View {
  const shape = keptAxes(input.data.ndim, fold.axes).map((axis) => input.data.shape[axis]);
  const data = zeroedView(fold.dtype, shape);
  foldInto({ data, mask: null }, input, fold);
  return data;
}

/** Whether any flag is set, in any field. Those that `ignored` marks do not count. */
export function anyTrue(flags: View, ignored: View | null = null): boolean {
  if (!flags.memory.isAllocated) return false;
  const { members } = flags.dtype;
  if (members) return members.some((field) => anyTrue(fieldView(flags, field)));
  const mask = ignored && broadcastView(ignored, flags.shape);
  const fold = { kernel: 'max', dtype: NUMERIC.bool, axes: upTo(flags.ndim) } as const;
  return firstElement(folded({ data: flags, mask }, fold)) as boolean;
}

/** The C-order position of the first flag that is set, or -1. */
export function firstTrue(flags: View): number {
  if (!anyTrue(flags)) return -1;
  const data = zeroedView(NUMERIC.float64, []);
  const fold = { kernel: 'argmax', dtype: NUMERIC.bool, axes: upTo(flags.ndim) } as const;
  foldInto({ data, mask: null }, { data: flags, mask: null }, fold);
  return firstElement(data) as number;
}
