/** Which kernel a cast between two dtypes without fields needs. */
import type { Transfer } from '../backend/types.js';
import type { View } from '../backend/view.js';
import { type DType, isInexact, isNumeric, NUMERIC, rawBytes } from '../dtype/dtype.js';
import { isFixedText, isRaw, isTime } from '../dtype/families.js';
import { zeroedView } from './allocate.js';
import { broadcastView } from './layout.js';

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

/** The leading bytes as they are, then zeros. */
function resized({ from, to, where }: Transfer): Transfer[] {
  const itemsize = Math.min(from.dtype.itemsize, to.dtype.itemsize);
  const head = (view: View): View =>
    view.withDType(to.dtype.kind === 'U' ? view.dtype.with({ itemsize }) : rawBytes(itemsize));
  const tail = rawBytes(to.dtype.itemsize - itemsize);
  return [
    { from: head(from), to: head(to), where },
    {
      from: broadcastView(zeroedView(tail, []), to.shape),
      to: to.withDType(tail, itemsize),
      where,
    },
  ];
}

/** The transfers that a backend needs for this one, or null if it goes through JavaScript values. */
export function asBackendTransfers(transfer: Transfer): Transfer[] | null {
  const [from, to] = [transfer.from.dtype, transfer.to.dtype];
  if (from.hasobject || to.hasobject) return null;
  if ((isNumeric(from) && isNumeric(to)) || from.native.equals(to.native)) return [transfer];
  if (keepsCounts(from, to))
    return [{ ...transfer, from: asCounts(transfer.from), to: asCounts(transfer.to) }];
  const keepsBytes =
    isRaw(to) || (isFixedText(to) && (from.kind === to.kind || (to.kind === 'S' && isRaw(from))));
  return keepsBytes ? resized(transfer) : null;
}
