/** A caller's mask, as one for given data. */
import { isScalarInput, toOperand } from '../array/convert.js';
import { isArray } from '../array/state.js';
import { allowsCast } from '../dtype/casting.js';
import { type DType, isNumeric } from '../dtype/dtype.js';
import { isText } from '../dtype/families.js';
import { maskDTypeOf } from '../dtype/structured.js';
import {
  axesInOrder,
  inMemoryOrder,
  isContiguous,
  mayOverlap,
  reshapedView,
} from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { flagView, unwrittenView } from '../operand/allocate.js';
import { cast, filled } from '../operand/assign.js';
import { Operand } from '../operand/operand.js';
import { reshaped } from '../operand/reshape.js';
import { transfer } from '../operand/transfer.js';
import { rangeError, show, typeError } from '../support/errors.js';
import { isPlainObject } from '../support/options.js';
import { showShape, upTo } from '../support/shape.js';

/** Whether a caller's mask is `nomask`, or none at all. */
export function isNomask(mask: unknown): mask is false | null | undefined {
  return mask === false || mask === null || mask === undefined;
}

/**
 * The flags of `mask` for data of `dtype` and `ndim` axes, still to be cast. One that is itself
 * masked is true. Lists for records hold a flag for each field if they are deeper than the data.
 */
export function flagsIn(mask: unknown, dtype: DType, ndim: number): View {
  let [first, depth] = [mask, 0];
  for (; Array.isArray(first) && depth <= ndim; depth++) first = first[0];
  const wanted = maskDTypeOf(dtype);
  const isByField = dtype.members !== null && (depth > ndim || isPlainObject(first));
  const given = toOperand(mask, isByField ? wanted : null);
  // Text and objects would cast too, and 'false' or {} would mask everything.
  const isStray = !isArray(mask) && !isNumeric(given.dtype) && !given.dtype.members;
  if (isStray || !allowsCast(given.dtype, wanted, 'unsafe')) {
    const [expected, got] = [wanted.toString(), given.dtype.toString()];
    throw typeError('ARGUMENT', `mask must hold flags that fit ${expected}, got dtype ${got}`);
  }
  return given.liveMask ? filled(cast(given, wanted), flagView(true)) : given.data;
}

/** Refuses a lone function, object or text, which would count as true for every element. */
export function checkCondition(condition: unknown): void {
  if (!isScalarInput(condition)) return;
  const { dtype } = toOperand(condition);
  if (dtype.kind === 'O' || isText(dtype))
    throw typeError('ARGUMENT', `the condition must hold flags, got ${show(condition)}`);
}

/** A new mask, laid out like `data`, of flags that broadcast to it. Anything but 0 is true. */
export function maskOf(data: View, flags: View): View {
  const mask = unwrittenView(maskDTypeOf(data.dtype), data.shape, axesInOrder(data, 'K'));
  transfer(mask, flags);
  return mask;
}

/**
 * A new mask, laid out like `data`. `mask` must have as many flags as that has elements, or one;
 * with `broadcasts`, any shape that broadcasts will do too.
 */
export function maskFor(data: View, mask: unknown, broadcasts = false): View {
  const flags = flagsIn(mask, data.dtype, data.ndim);
  if (flags.size === data.size || flags.size === 1)
    return maskOf(data, reshaped(new Operand(flags), flags.size === 1 ? [] : data.shape).data);
  if (broadcasts) return maskOf(data, flags);
  throw rangeError(
    'SHAPE',
    `mask has shape ${showShape(flags.shape)}, but the data has ${showShape(data.shape)}`,
  );
}

/** False only if no two elements, of `itemsize` bytes each, can have a byte in common. */
function mayRepeat(view: View, itemsize = view.dtype.itemsize): boolean {
  let reach = itemsize;
  return inMemoryOrder(view, upTo(view.ndim))
    .toReversed()
    .some((axis) => {
      const [steps, stride] = [view.shape[axis] - 1, Math.abs(view.strides[axis])];
      const overlaps = steps > 0 && stride < reach;
      reach += steps * stride;
      return overlaps;
    });
}

/** Whether two views of one shape lie side by side, as two fields of the same records do. */
function areInterleaved(a: View, b: View): boolean {
  const [first, second] = a.offset <= b.offset ? [a, b] : [b, a];
  const distance = second.offset - first.offset;
  const isInStep = a.strides.every((stride, i) => a.shape[i] === 1 || stride === b.strides[i]);
  return (
    a.memory === b.memory &&
    isInStep &&
    distance >= first.dtype.itemsize &&
    !mayRepeat(first, distance + second.dtype.itemsize)
  );
}

/** The caller's own array as the mask of `data`, or null if it cannot serve as one. */
export function sharedMaskFor(data: View, mask: unknown): View | null {
  if (!isArray(mask) || mask.operand.mask || !mask.flags.writeable) return null;
  if (mask.size !== data.size || !mask.dtype.equals(maskDTypeOf(data.dtype))) return null;
  const flags = reshapedView(mask.operand.data, data.shape);
  if (flags === null || mayRepeat(flags)) return null;
  if (mayOverlap(flags, data) && !areInterleaved(flags, data)) return null;
  // With another layout, a reshape that is a view of the data would have to copy.
  const follows = (order: 'C' | 'F'): boolean =>
    data.ndim < 2 || !isContiguous(data, order) || isContiguous(flags, order);
  if (!follows('C') || !follows('F')) return null;
  flags.memory.pin();
  return flags;
}
