/** Which kernel a cast between two dtypes without fields needs. */
import type { Transfer } from '../backend/types.js';
import { type DType, isInexact, isNumeric, NUMERIC, rawBytes } from '../dtype/dtype.js';
import { isFixedText, isRaw, isTime } from '../dtype/families.js';
import { broadcastView, withNewAxes } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { MAX_DIMENSIONS, upTo } from '../support/shape.js';
import { firstElement, zeroedView } from './allocate.js';
import { folded } from './kernels.js';
import { inOtherStep } from './times/casts.js';

/** Times as their counts. Any other view stays as it is. */
export function asCounts(view: View): View {
  if (!isTime(view.dtype)) return view;
  return view.withDType(view.dtype.swapped ? NUMERIC.int64.newbyteorder() : NUMERIC.int64);
}

/** Whether a cast keeps the counts of times, and so is one between numbers. */
function keepsCounts(from: DType, to: DType): boolean {
  if (!isTime(to)) return isTime(from) && isNumeric(to);
  if (isTime(from)) return from.kind !== to.kind || from.step === null;
  return isNumeric(from) && !isInexact(from);
}

/** Zeros for what follows the first `used` bytes of each item. */
function padding({ to, where }: Transfer, used: number): Transfer {
  const tail = rawBytes(to.dtype.itemsize - used);
  return {
    from: broadcastView(zeroedView(tail, []), to.shape),
    to: to.withDType(tail, used),
    where,
  };
}

/** The leading bytes as they are, then zeros. */
function resized({ from, to, where }: Transfer): Transfer[] {
  const itemsize = Math.min(from.dtype.itemsize, to.dtype.itemsize);
  const head = (view: View): View =>
    view.withDType(to.dtype.kind === 'U' ? view.dtype.with({ itemsize }) : rawBytes(itemsize));
  return [{ from: head(from), to: head(to), where }, padding({ from, to, where }, itemsize)];
}

const lengthOf = ({ itemsize, alignment }: DType): number => itemsize / alignment;

/** The first bytes or code points of each item of text, as integers along one more axis. */
function unitsOf(view: View, count: number): View {
  const { kind, swapped, alignment } = view.dtype;
  const unit = kind === 'S' ? NUMERIC.uint8 : NUMERIC.uint32;
  return view
    .withDType(swapped ? unit.newbyteorder() : unit)
    .withLayout([...view.shape, count], [...view.strides, alignment]);
}

/** Between bytes and text. Null unless all of it is ASCII, so that the slow way can say where not. */
function recoded(transfer: Transfer): Transfer[] | null {
  const { from, to, where } = transfer;
  if (from.ndim === MAX_DIMENSIONS) return null;
  const data = unitsOf(from, lengthOf(from.dtype));
  const fold = { kernel: 'max', dtype: data.dtype.native, axes: upTo(data.ndim) } as const;
  if ((firstElement(folded({ data, mask: null }, fold)) as number) > 0x7f) return null;
  const count = Math.min(lengthOf(from.dtype), lengthOf(to.dtype));
  const selected = where && withNewAxes(where, where.ndim, [count]);
  return [
    { from: unitsOf(from, count), to: unitsOf(to, count), where: selected },
    padding(transfer, count * to.dtype.alignment),
  ];
}

/** The transfers that a backend needs for this one, or null if it goes through JavaScript values. */
export function asBackendTransfers(transfer: Transfer): Transfer[] | null {
  const [from, to] = [transfer.from.dtype, transfer.to.dtype];
  if (from.hasobject || to.hasobject) return null;
  if ((isNumeric(from) && isNumeric(to)) || from.native.equals(to.native)) return [transfer];
  if (keepsCounts(from, to))
    return [{ ...transfer, from: asCounts(transfer.from), to: asCounts(transfer.to) }];
  if (isTime(from) && from.step && to.step) {
    const counts = inOtherStep(asCounts(transfer.from), from.kind, from.step, to.step);
    return counts && [{ ...transfer, from: counts, to: asCounts(transfer.to) }];
  }
  if (isFixedText(from) && isFixedText(to) && from.kind !== to.kind) return recoded(transfer);
  const keepsBytes =
    isRaw(to) || (isFixedText(to) && (from.kind === to.kind || (to.kind === 'S' && isRaw(from))));
  return keepsBytes ? resized(transfer) : null;
}
