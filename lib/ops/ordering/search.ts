import type { View } from '../../backend/view.js';
import { promote } from '../../dtype/casting.js';
import { type DType, isInteger, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { scalarView, zeroedView } from '../allocate.js';
import { cast } from '../assign.js';
import { without } from '../compress.js';
import { concatenate } from '../join.js';
import { compute, not, test } from '../kernels.js';
import { sliceAxis } from '../layout.js';
import { elementMask } from '../masks.js';
import { firstMisfit } from '../misfit.js';
import { Operand } from '../operand.js';
import { flattened, reshaped } from '../reshape.js';
import { scan } from '../scan.js';
import { truePositions } from '../selection/nonzero.js';
import { take } from '../selection/take.js';
import { copyOf } from '../transfer.js';
import { movedTo, searchLine } from './lines.js';
import { argsort } from './sort.js';

const { int64 } = NUMERIC;

/** Whole keys are searched for as integers, which is exact and spares a cast of all the values. */
function searchDType({ dtype }: Operand, keys: Operand): DType {
  const areWhole = isInteger(dtype) && isNumeric(keys.dtype) && !firstMisfit(keys, dtype);
  const common = areWhole ? dtype : promote(dtype, keys.dtype);
  return common.native.equals(dtype.native) ? dtype : common;
}

/** The kernel takes no fields, so the keys are sorted in among the values, which are then counted. */
function searchRecords(values: View, keys: Operand, afterEquals: boolean): View {
  const { size } = keys.data;
  const parts = [new Operand(values), flattened(keys)];
  const order = argsort(concatenate(afterEquals ? parts : parts.toReversed()), { axis: 0 });
  const isValue = afterEquals
    ? test('less', int64, order, scalarView(int64, values.size))
    : test('lessEqual', int64, scalarView(int64, size), order);
  const passed = scan('cumsum', new Operand(isValue), { axis: 0, dtype: null, out: null });
  const places = sliceAxis(movedTo(order, passed.data), 0, afterEquals ? values.size : 0, size);
  return copyOf(reshaped(new Operand(places), keys.shape).data);
}

/** From counts of valid values to the places just after the last of them. */
function placesAmongAll(counts: View, gaps: View): View {
  const ends = compute('add', int64, int64, truePositions(not(gaps)), scalarView(int64, 1));
  const places = concatenate([new Operand(zeroedView(int64, [1])), new Operand(ends)]);
  return take(places, new Operand(counts), 0).data;
}

/**
 * Where each key belongs in `values`, which have one axis and are in order. Masked values are
 * passed over, and a masked key has a masked place.
 */
export function searchsorted(values: Operand, keys: Operand, afterEquals: boolean): Operand {
  const dtype = searchDType(values, keys);
  const [sorted, wanted] = [values, keys].map((operand) =>
    operand.dtype.equals(dtype) ? operand : cast(operand, dtype),
  );
  const gaps = values.liveMask && elementMask(values.liveMask, 'any');
  const search = dtype.members ? searchRecords : searchLine;
  const counts = search(gaps ? without(sorted.data, gaps) : sorted.data, wanted, afterEquals);
  const unknown = keys.liveMask && copyOf(elementMask(keys.liveMask, 'any'));
  return keys.withData(gaps ? placesAmongAll(counts, gaps) : counts, unknown);
}
