/** Operands laid end to end along an axis. */
import type { Transfer } from '../../backend/types.js';
import { type Casting, promote, requireCast } from '../../dtype/casting.js';
import type { DType } from '../../dtype/dtype.js';
import { isOpen } from '../../dtype/families.js';
import { isGapless, maskDTypeOf } from '../../dtype/structured.js';
import { isContiguous, mayOverlap, sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { deferredMask, unwrittenView, zeroedView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { completedFor } from '../../operand/complete-dtype.js';
import { isWatched } from '../../operand/float-status.js';
import { Operand, type Target } from '../../operand/operand.js';
import { checkOutShape, deliver } from '../../operand/result.js';
import { cannotFail, runTransfers, transfer } from '../../operand/transfer.js';
import { rangeError, typeError } from '../../support/errors.js';
import { checkAxis, type Shape, showShape, sizeOf, upTo } from '../../support/shape.js';

export interface JoinSettings {
  /** The default is that of `out`, or else the one that the parts promote to. */
  readonly dtype?: DType | null;
  readonly casting?: Casting;
  readonly out?: Target | null;
}

/** Threads share a batch by rows. With fewer rows than this, large parts are copied one by one. */
const ROWS_TO_SHARE = 64;
const LARGE_PART = 1 << 15;

function joinedShape(parts: readonly Operand[], axis: number): Shape {
  const [{ shape: first }] = parts;
  let length = 0;
  parts.forEach(({ shape }, i) => {
    if (shape.length !== first.length || shape.some((n, at) => at !== axis && n !== first[at])) {
      const shapes = `array 0 has shape ${showShape(first)} and array ${i} ${showShape(shape)}`;
      throw rangeError('SHAPE', `arrays must agree on every axis but ${axis}; ${shapes}`);
    }
    length += shape[axis];
  });
  return first.with(axis, length);
}

function joinedDType(parts: readonly Operand[], settings: JoinSettings): DType {
  const { dtype: wanted, casting = 'same_kind', out } = settings;
  if (wanted && out) throw typeError('ARGUMENT', 'pass dtype or out, not both');
  const given = [...new Set(parts.map(({ dtype }) => dtype))];
  // A wanted dtype such as 'U' takes the length or unit that all the parts need.
  const dtype =
    wanted && isOpen(wanted)
      ? parts.map((part) => completedFor(part, wanted)).reduce(promote)
      : (wanted ?? out?.operand.dtype ?? given.reduce(promote, given[0]));
  if (dtype.subdtype) throw typeError('DTYPE', `cannot join into the subarray ${dtype.toString()}`);
  for (const from of given) requireCast('an array to join', from, dtype, casting);
  return dtype;
}

/** The axes, outermost first: in Fortran order if all the parts are, and otherwise in C order. */
function joinedAxes(parts: readonly Operand[]): number[] {
  const allAre = (order: 'C' | 'F'): boolean =>
    parts.every(({ data }) => isContiguous(data, order));
  const axes = upTo(parts[0].data.ndim);
  return allAre('F') && !allAre('C') ? axes.reverse() : axes;
}

/** Copies the data or the mask of each part to its place in `whole`, in as few calls as it can. */
function place(
  whole: View,
  parts: readonly Operand[],
  side: 'data' | 'liveMask',
  { axis, axes }: { axis: number; axes: readonly number[] },
): void {
  const [walked, depth] = [whole.withAxes(axes), axes.indexOf(axis)];
  const [{ dtype }, rows] = [whole, sizeOf(walked.shape.slice(0, depth))];
  // For a small part that is one run of bytes, a kernel costs more to set up than to run.
  const takesBytes = rows === 1 && !dtype.hasobject && isGapless(dtype) && isContiguous(walked);
  const batch: Transfer[] = [];
  let start = 0;
  for (const { shape, [side]: part } of parts) {
    const at = start;
    start += shape[axis];
    if (part === null || part.size === 0) continue;
    const [from, isLarge] = [part.withAxes(axes), part.size >= LARGE_PART];
    if (takesBytes && !isLarge && from.dtype === dtype && isContiguous(from)) {
      const bytes = from.memory.slice(from.offset, from.size * dtype.itemsize);
      whole.memory.slice(whole.offset + at * whole.strides[axis], bytes.length).set(bytes);
      continue;
    }
    const to = sliceAxis(walked, depth, at, shape[axis]);
    if (isLarge && rows < ROWS_TO_SHARE) transfer(to, from);
    else batch.push({ from, to, where: null });
  }
  runTransfers(batch, upTo(depth));
}

/** Whether the parts can go straight to `out`: no mask has a say, and none of them lies in it. */
function canTake(out: Operand, parts: readonly Operand[]): boolean {
  const isFree = ({ data, liveMask }: Operand): boolean => !liveMask && !mayOverlap(out.data, data);
  return !out.liveMask && out.dtype.itemsize > 0 && parts.every(isFree);
}

/** Joins along an existing axis, which may be negative. The result is masked if any part is. */
export function concatenate(
  given: readonly Operand[],
  along: unknown = 0,
  settings: JoinSettings = {},
): Operand {
  if (given.length === 0) throw rangeError('ARGUMENT', 'there must be at least one array to join');
  if (given[0].data.ndim === 0) throw rangeError('SHAPE', 'arrays of no axes cannot be joined');
  const { out = null } = settings;
  const axis = checkAxis(along, given[0].data.ndim);
  const [shape, dtype] = [joinedShape(given, axis), joinedDType(given, settings)];
  if (out) checkOutShape(out, shape);
  const axes = joinedAxes(given);
  // `cast` spares masked values and reports to `errstate`, at the price of a temporary.
  const parts = given.map((part) =>
    part.dtype === dtype || (cannotFail(part.dtype, dtype) && !isWatched())
      ? part
      : cast(part, dtype),
  );
  const direct = out && canTake(out.operand, parts) ? out.operand : null;
  const data = direct?.data ?? unwrittenView(dtype, shape, axes);
  place(data, parts, 'data', { axis, axes });
  if (direct) return direct;

  let mask = parts.some((part) => part.mask) ? deferredMask(data) : null;
  if (parts.some((part) => part.liveMask)) {
    mask = zeroedView(maskDTypeOf(dtype), shape, axes);
    place(mask, parts, 'liveMask', { axis, axes });
  }
  return deliver(new Operand(data, mask), out);
}
