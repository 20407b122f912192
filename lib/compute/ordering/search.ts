import { integerRange, promote } from '../../dtype/casting.js';
import { type DType, isInteger, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView, withRoom } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { calculate } from '../../operand/integers.js';
import { anyTrue, both, compute, not, test } from '../../operand/kernels.js';
import { elementMask } from '../../operand/masks.js';
import { firstMisfit, misfitsIn } from '../../operand/misfit.js';
import { Operand } from '../../operand/operand.js';
import { flattened, reshaped } from '../../operand/reshape.js';
import { movedTo, searchLine } from '../../operand/sorted-lines.js';
import { differInUnit, nearestIn } from '../../operand/times/range.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { without } from '../../operand/valid.js';
import { concatenate } from '../arranging/join.js';
import { applyToTimes } from '../elementwise/times.js';
import { scan } from '../reductions/scan.js';
import { truePositions } from '../selection/nonzero.js';
import { take } from '../selection/take.js';
import { argsort } from './sort.js';

const { int64 } = NUMERIC;

/** Whole keys are searched for as integers, which is exact and spares a cast of all the values. */
function searchDType({ dtype }: Operand, keys: Operand): DType {
  const areWhole = isInteger(dtype) && isNumeric(keys.dtype) && !firstMisfit(keys, dtype);
  const common = areWhole ? dtype : promote(dtype, keys.dtype);
  return common.native.equals(dtype.native) ? dtype : common;
}

/** For integers that float64 would round, and real keys that their dtype may not hold. */
function searchWideIntegers(values: View, { data: keys }: Operand, afterEquals: boolean): View {
  const { dtype, size } = values;
  // No integer of the dtype lies between a key and this one.
  const nearest = copyOf(keys, dtype, 'K', 'saturate');
  const isBelow = test('less', promote(dtype, keys.dtype), keys, nearest);
  // Where the search would take the wrong side of that integer, the next one is searched for.
  const moves = afterEquals ? isBelow : both(misfitsIn(keys, dtype), not(isBelow));
  const moved = compute(afterEquals ? 'subtract' : 'add', dtype.native, dtype, nearest, moves);
  const places = searchLine(values, new Operand(moved), afterEquals);
  const end = scalarView(dtype, integerRange(dtype)[afterEquals ? 0 : 1]);
  const isBeyond = both(moves, test('equal', dtype.native, nearest, end));
  transfer(places, scalarView(int64, afterEquals ? 0 : size), isBeyond);
  // NaN goes after everything.
  transfer(places, scalarView(int64, size), test('notEqual', keys.dtype.native, keys, keys));
  return places;
}

/** For times of another unit than the values, in which either might not fit the other's. */
function searchTimes(values: View, keys: Operand, afterEquals: boolean): View {
  const nearest = nearestIn(keys, values.dtype);
  const places = searchLine(values, nearest, afterEquals);
  // A key that is not its nearest value lies wholly on one side of all that equal that.
  const { data: strays } = applyToTimes(afterEquals ? 'less' : 'greater', [
    keys,
    nearest,
  ]) as Operand;
  if (anyTrue(strays)) transfer(places, searchLine(values, nearest, !afterEquals), strays);
  return places;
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
  const valid = truePositions(not(gaps));
  if (valid.size === 0) return counts;
  const last = take(new Operand(valid), new Operand(calculate('subtract', counts, 1)), 0).data;
  return calculate('multiply', calculate('add', last, 1), calculate('minimum', counts, 1));
}

/**
 * Where each key belongs in `values`, which have one axis and are in order. Masked values are
 * passed over, and a masked key has a masked place.
 */
export function searchsorted(values: Operand, keys: Operand, afterEquals: boolean): Operand {
  const dtype = searchDType(values, keys);
  const wouldRound = isInteger(values.dtype) && values.dtype.itemsize === 8 && dtype.kind === 'f';
  const mixesUnits = differInUnit(values.dtype, keys.dtype);
  const [sorted, wanted] = [values, keys].map((operand) =>
    wouldRound || mixesUnits || operand.dtype.equals(dtype)
      ? operand.map(withRoom)
      : cast(operand, dtype),
  );
  const gaps = values.liveMask && elementMask(values.liveMask, 'any');
  let search = dtype.members ? searchRecords : searchLine;
  if (wouldRound) search = searchWideIntegers;
  if (mixesUnits) search = searchTimes;
  const counts = search(gaps ? without(sorted.data, gaps) : sorted.data, wanted, afterEquals);
  const unknown = keys.liveMask && copyOf(elementMask(keys.liveMask, 'any'));
  return keys.withData(gaps ? placesAmongAll(counts, gaps) : counts, unknown);
}
