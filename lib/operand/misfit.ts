/** Finds values that a cast would not keep. */
import type { MaskedView } from '../backend/types.js';
import { forEachPlace } from '../backend/values/elements.js';
import { allowsCast, integerRange, requireCast } from '../dtype/casting.js';
import { type DType, isInexact, isInteger, isNumeric, NUMERIC, partOf } from '../dtype/dtype.js';
import { isFixedText, isRaw, isText } from '../dtype/families.js';
import { partsOf } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { elementsOf } from '../scalar/element.js';
import { fitTest } from '../scalar/fit.js';
import { latin1Text } from '../scalar/text.js';
import { locate, quote, rangeError, show, typeError } from '../support/errors.js';
import { showShape, unravel, upTo } from '../support/shape.js';
import { firstElement, scalarView, zeroedView } from './allocate.js';
import { cast } from './assign.js';
import { outsideRange, overflowsIn } from './float-audit.js';
import { extremeOf } from './integers.js';
import { both, either, firstTrue, folded, foldInto, not, test } from './kernels.js';
import { anyWithin, unionOf } from './masks.js';
import { Operand } from './operand.js';
import { asCounts } from './routing.js';
import { indexView } from './slicing.js';
import { copyOf } from './transfer.js';

const { float64 } = NUMERIC;

/** Reads the integers once for each end of the range that they could pass. */
function staysInRange(input: MaskedView, to: DType): boolean {
  const [[least, most], [min, max]] = [integerRange(input.data.dtype), integerRange(to)];
  return (
    (least >= min || extremeOf('min', input) >= min) &&
    (most <= max || extremeOf('max', input) <= max)
  );
}

/** A sum casts each number on the way, and one that overflows leaves no finite total. */
function staysFinite({ data, mask }: MaskedView, to: DType): boolean {
  const hasFiniteSum = (ignored: View | null): boolean => {
    const total = zeroedView(float64, []);
    const fold = { kernel: 'sum', dtype: to.native, axes: upTo(data.ndim) } as const;
    foldInto({ data: total, mask: null }, { data, mask: ignored }, fold);
    return Number.isFinite(firstElement(total));
  };
  if (hasFiniteSum(mask)) return true;
  return (
    data.dtype.kind === 'f' &&
    hasFiniteSum(unionOf(mask, test('notFinite', data.dtype.native, data)))
  );
}

/** Settles the common casts without a flag for each number. False leaves the question open. */
function plainlyFits(input: MaskedView, to: DType): boolean {
  const { dtype, size } = input.data;
  if (size === 0 || allowsCast(dtype, to, 'safe')) return true;
  if (isInteger(to)) return isInteger(dtype) && staysInRange(input, to);
  if (to.kind !== 'f' || dtype.kind === 'c' || !to.type.format?.hasInfinity) return false;
  return (isInteger(dtype) && to.itemsize >= 4) || staysFinite(input, to);
}

function outsideIntegerRange(from: View, to: DType): View {
  const dtype = from.dtype.native;
  const [[least, most], [min, max]] = [integerRange(dtype), integerRange(to)];
  const low = scalarView(dtype, min > least ? min : least);
  const high = scalarView(dtype, max < most ? max : most);
  return either(test('less', dtype, from, low), test('less', dtype, high, from));
}

/** Where a real number is not exactly a value of `to`, an integer dtype or bool. */
function inexactIn(from: View, to: DType): View {
  const { dtype } = from;
  if (isInteger(dtype) && isInteger(to)) return outsideIntegerRange(from, to);
  const exact = dtype.kind === 'f' && dtype.itemsize < 8 ? float64 : dtype.native;
  const changed = test('notEqual', exact, from, copyOf(from, to.native));
  if (to.itemsize < 8) return changed;
  // A cast saturates, and the largest 64-bit integer rounds to the float that lies beyond it.
  const largest = folded(
    { data: from, mask: null },
    { kernel: 'max', dtype: exact, axes: upTo(from.ndim) },
  );
  const isBelow = Number(firstElement(largest)) < Number(integerRange(to)[1]);
  return isBelow ? changed : either(changed, outsideRange(from, to));
}

/** Flags the numbers that do not fit. Floats may round, but not overflow; the rest must be exact. */
export function misfitsIn(from: View, to: DType): View {
  const [real, imaginary = null] = partsOf(from);
  const flags = isInexact(to) ? overflowsIn(real, partOf(to).native) : inexactIn(real, to);
  if (imaginary === null) return flags;
  return either(flags, to.kind === 'c' ? overflowsIn(imaginary, partOf(to).native) : imaginary);
}

interface Misfit {
  readonly indices: number[];
  readonly value: unknown;
}

function firstFlagged({ data, liveMask }: Operand, flags: View): Misfit | null {
  const position = firstTrue(liveMask ? both(flags, not(liveMask)) : flags);
  if (position < 0) return null;
  const indices = unravel(position, data.shape);
  return { indices, value: firstElement(indexView(data, indices)) };
}

/** The indices and value of the first valid number that does not fit `to`, or null. */
export function firstMisfit(operand: Operand, to: DType): Misfit | null {
  if (!isNumeric(operand.dtype) || !isNumeric(to) || plainlyFits(operand.live, to)) return null;
  return firstFlagged(operand, misfitsIn(operand.data, to));
}

/** The first valid item that has more text or bytes than `to` has room for. */
function firstTooLong(operand: Operand, to: DType): Misfit | null {
  const isSized = isFixedText(operand.dtype) || isRaw(operand.dtype);
  const { data, dtype } = isSized ? operand : cast(operand, to.with({ itemsize: 0 }));
  // Raw bytes take the bytes of code points, not the characters.
  const room = isRaw(to) ? to.itemsize : (to.itemsize / to.alignment) * dtype.alignment;
  if (dtype.itemsize <= room) return null;
  const tails = data
    .withDType(NUMERIC.uint8, room)
    .withLayout([...data.shape, dtype.itemsize - room], [...data.strides, 1]);
  return firstFlagged(operand, anyWithin(tails, upTo(data.ndim)));
}

function firstUnfitValue(operand: Operand, to: DType): Misfit | null {
  const { data, shape } = operand;
  const [fits, flags] = [fitTest(to), zeroedView(NUMERIC.bool, shape)];
  const elements = elementsOf(data.dtype);
  forEachPlace([data, flags], { masks: [operand.liveMask] }, ([at, flag]) => {
    if (!fits(elements.read(data.memory, at))) flags.memory.bytes.setUint8(flag, 1);
  });
  return firstFlagged(operand, flags);
}

function firstUnfit(operand: Operand, to: DType): Misfit | null {
  const { dtype } = operand;
  const goesByValue = isText(dtype) && (isInexact(to) || (dtype.hasobject && isRaw(to)));
  if (dtype.kind === 'O' || goesByValue) return firstUnfitValue(operand, to);
  if (isFixedText(to) || (isRaw(to) && !dtype.hasobject)) return firstTooLong(operand, to);
  return firstMisfit(operand.map(asCounts), to);
}

export function misfitError(value: unknown, to: DType): RangeError {
  const isQuoted = typeof value === 'string' || value instanceof Uint8Array;
  const shown = value instanceof Uint8Array ? latin1Text(value) : String(value);
  return rangeError(
    'VALUE',
    `${isQuoted ? show(shown) : shown} does not fit ${to.native.toString()}`,
  );
}

/** Throws, naming the field and the row, if a valid value would not survive the cast to `to`. */
export function requireFit(operand: Operand, to: DType): void {
  const { dtype } = operand;
  requireCast('the values', dtype, to, 'unsafe');
  if (to.members && dtype.kind !== 'O') {
    to.members.forEach(({ name, dtype: field }, i) => {
      try {
        requireFit(dtype.names ? operand.field(dtype.names[i]) : operand, field.base);
      } catch (error) {
        throw locate(error, `field ${quote(name)}`);
      }
    });
    return;
  }
  if (dtype.names?.length === 1 && to.kind !== 'O' && !isRaw(to))
    return requireFit(operand.field(dtype.names[0]), to);
  const misfit = firstUnfit(operand, to);
  if (misfit === null) return;
  const place = misfit.indices.length === 0 ? '' : `at ${showShape(misfit.indices)}`;
  throw locate(misfitError(misfit.value, to), place);
}

/** Where two real numbers differ, and are not both NaN. */
function differs(a: View, b: View): View {
  const dtype = a.dtype.native;
  const isNumber = (x: View): View => test('equal', dtype, x, x);
  return both(test('notEqual', dtype, a, b), either(isNumber(a), isNumber(b)));
}

/** Throws, with its index, for a valid number that would not come back from a cast to `to`. */
export function requireSameValues(operand: Operand, to: DType): void {
  const { data, dtype, mask, liveMask } = operand;
  if (!isNumeric(dtype) || !isNumeric(to)) {
    const given = `${dtype.toString()} to ${to.toString()}`;
    throw typeError('CAST', `the rule 'same_value' is for numbers alone, got ${given}`);
  }
  const there = copyOf(data, to);
  const back = partsOf(copyOf(there, dtype.native));
  const changed = partsOf(data)
    .map((part, i) => differs(part, back[i]))
    .reduce(either);
  const position = firstTrue(liveMask ? both(changed, not(liveMask)) : changed);
  // A cast that wraps or saturates can be undone by the one that comes back.
  const indices =
    position >= 0
      ? unravel(position, data.shape)
      : (firstMisfit(operand, to) ?? firstMisfit(new Operand(there, mask), dtype))?.indices;
  if (indices === undefined) return;
  const place = indices.length === 0 ? '' : `at ${showShape(indices)}`;
  throw locate(misfitError(firstElement(indexView(data, indices)), to), place);
}
