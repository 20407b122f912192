import { NUMERIC } from '../../dtype/dtype.js';
import { sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, scalarView, zeroedView } from '../../operand/allocate.js';
import { both, compute, either, keptAxes, not } from '../../operand/kernels.js';
import { anyWithin, truthOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { flattened, reshaped } from '../../operand/reshape.js';
import { movedTo, sortLines } from '../../operand/sorted-lines.js';
import { transfer } from '../../operand/transfer.js';
import { upTo } from '../../support/shape.js';
import { concatenate } from '../arranging/join.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import { scan } from '../reductions/scan.js';
import { truePositions } from '../selection/nonzero.js';
import { take } from '../selection/take.js';
import { leavesOf } from './keys.js';
import { lexicalOrder } from './sort.js';

export interface UniqueSettings {
  /** The axis along which whole slices are compared. Null compares all elements. */
  readonly axis: number | null;
  /** Whether NaNs count as one value. As in NumPy, those in records and slices never do. */
  readonly equalNan: boolean;
  /** What is wanted besides the values. */
  readonly extras: readonly UniqueExtra[];
}

/** Where each value first occurs, which value each element is, and how often each occurs. */
export type UniqueExtra = 'index' | 'inverse' | 'counts';

const { bool, int64 } = NUMERIC;

/** Flags NaN and NaT among the valid elements, or gives null if the dtype has neither. */
export function nanFlags(operand: Operand): View | null {
  if (!'fcmM'.includes(operand.dtype.kind)) return null;
  return truthOf(applyUfunc('notEqual', [operand, operand]));
}

/** For each item of the first axis but the first, whether it differs from the one before. */
function changesIn(leaf: Operand, equalNan: boolean): View {
  const steps = leaf.shape[0] - 1;
  const [before, after] = [0, 1].map((at) => leaf.map((view) => sliceAxis(view, 0, at, steps)));
  let changes = truthOf(applyUfunc('notEqual', [before, after]));
  // In sorted order, only NaN or a masked element can follow NaN.
  const isNaN = equalNan ? nanFlags(before) : null;
  if (isNaN) changes = both(changes, not(isNaN));
  if (before.liveMask && after.liveMask)
    changes = either(changes, compute('logicalXor', bool, bool, before.liveMask, after.liveMask));
  return anyWithin(changes, [0]);
}

/** Flags each sorted item that starts a run of equal ones. */
function runStarts(sorted: Operand, equalNan: boolean): View {
  const [count] = sorted.shape;
  const starts = zeroedView(bool, [count]);
  if (count === 0) return starts;
  transfer(sliceAxis(starts, 0, 0, 1), flagView(true));
  const changes = leavesOf(sorted).map((leaf) => changesIn(leaf, equalNan));
  if (changes.length > 0) transfer(sliceAxis(starts, 0, 1, count - 1), changes.reduce(either));
  return starts;
}

function runLengths(firsts: View, total: number): View {
  const end = reshaped(new Operand(scalarView(int64, total)), [1]);
  const bounds = concatenate([new Operand(firsts), end]).data;
  return compute('subtract', int64, int64, sliceAxis(bounds, 0, 1, firsts.size), firsts);
}

/** The distinct values in order, then the extras. All masked elements count as one last value. */
export function unique(operand: Operand, { axis, equalNan, extras }: UniqueSettings): Operand[] {
  const { ndim } = operand.data;
  const items =
    axis === null
      ? flattened(operand)
      : operand.map((view) => view.withAxes([axis, ...keptAxes(ndim, [axis])]));
  const [count] = items.shape;
  const areScalars = items.data.ndim === 1 && items.dtype.members === null;
  let known: Operand | undefined;
  const order = (): Operand =>
    (known ??= new Operand(lexicalOrder(leavesOf(items), [count], { axis: 0 })));
  const sorted =
    areScalars && extras.every((extra) => extra === 'counts')
      ? sortLines(items, { axis: 0 })
      : take(items, order(), 0);

  const starts = runStarts(sorted, equalNan && areScalars);
  const firsts = new Operand(truePositions(starts));
  const make: Record<UniqueExtra, () => Operand> = {
    index: () => take(order(), firsts, 0),
    inverse() {
      const runs = scan('cumsum', new Operand(starts), { axis: 0, dtype: null, out: null });
      const numbers = compute('subtract', int64, int64, runs.data, scalarView(int64, 1));
      const inverse = new Operand(movedTo(order().data, numbers));
      return axis === null ? reshaped(inverse, operand.shape) : inverse;
    },
    counts: () => new Operand(runLengths(firsts.data, count)),
  };
  const back = axis === null ? [0] : upTo(ndim).slice(1).toSpliced(axis, 0, 0);
  const values = take(sorted, firsts, 0).map((view) => view.withAxes(back));
  return [values, ...extras.map((extra) => make[extra]())];
}
