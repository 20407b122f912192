/** The sort and search kernels on operands without fields, and the layouts that they need. */
import { currentBackend } from '../backend/current.js';
import type { SortRequest } from '../backend/types.js';
import { NUMERIC } from '../dtype/dtype.js';
import { inMemoryOrder, pickAlong, withNewAxes } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { sizeOf, upTo } from '../support/shape.js';
import { unwrittenView, withRoom } from './allocate.js';
import { filled } from './assign.js';
import { keptAxes } from './kernels.js';
import type { Operand } from './operand.js';
import { flattened, reshaped } from './reshape.js';

export interface LineOrder<Axis = number> {
  /** Null, where it is allowed, takes all elements in C order as one line. */
  readonly axis: Axis;
  /** Puts masked elements before all others, and not after them. */
  readonly maskedFirst?: boolean;
  /** Rising ranks to partition at. The default sorts. */
  readonly ranks?: readonly number[] | null;
}

type Outputs = Pick<SortRequest, 'outData' | 'outMask' | 'outIndices'>;

function runSort(
  { data, liveMask }: Operand,
  order: LineOrder<number | null>,
  outputs: Outputs,
): void {
  const { axis, maskedFirst = false, ranks = null } = order;
  const axes =
    axis === null ? upTo(data.ndim) : [...inMemoryOrder(data, keptAxes(data.ndim, [axis])), axis];
  const walked = (view: View | null): View | null => view && view.withAxes(axes);
  currentBackend().sort({
    data: data.withAxes(axes),
    mask: walked(liveMask),
    isOneLine: axis === null,
    maskedFirst,
    ranks,
    outData: walked(outputs.outData),
    outMask: walked(outputs.outMask),
    outIndices: walked(outputs.outIndices),
  });
}

export function sortLines(given: Operand, order: LineOrder<number | null>): Operand {
  const operand = given.map(withRoom);
  const all = upTo(operand.data.ndim);
  const axes = order.axis === null ? all : inMemoryOrder(operand.data, all);
  const result = operand.rebuild(({ dtype, shape }) => unwrittenView(dtype, shape, axes));
  runSort(operand, order, { outData: result.data, outMask: result.liveMask, outIndices: null });
  return order.axis === null ? flattened(result) : result;
}

export function argsortLines(operand: Operand, order: LineOrder): View {
  const outIndices = unwrittenView(NUMERIC.int64, operand.shape);
  runSort(operand, order, { outData: null, outMask: null, outIndices });
  return outIndices;
}

/** The places of masked keys have no meaning. */
export function searchLine(sorted: View, given: Operand, afterEquals: boolean): View {
  // An object under a mask may have no order, which would throw.
  const hidesObjects = given.liveMask && given.dtype.hasobject && sorted.size > 0;
  const keys = hidesObjects ? filled(given, pickAlong(sorted, 0, 0)) : given.data;
  const out = unwrittenView(NUMERIC.int64, keys.shape);
  currentBackend().search({ sorted, keys, afterEquals, out });
  return out;
}

/** The operand with `axes` merged into one last axis. */
export function asLines(operand: Operand, axes: readonly number[]): Operand {
  const kept = keptAxes(operand.data.ndim, axes);
  const extents = (some: readonly number[]): number[] => some.map((axis) => operand.shape[axis]);
  return reshaped(
    operand.map((view) => view.withAxes([...kept, ...axes])),
    [...extents(kept), sizeOf(extents(axes))],
  );
}

/** `values`, of one axis, each moved to its place in `places`, which is a permutation. */
export function movedTo(places: View, values: View): View {
  const out = unwrittenView(values.dtype, values.shape);
  const array = withNewAxes(out, 0, values.shape);
  currentBackend().scatter({ array, indices: [places], items: values });
  return out;
}
