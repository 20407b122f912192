/** Arrays and JavaScript scalars side by side: NumPy's promotion, with scalars weak (NEP 50). */
import { promote, promoteWeak, type WeakKind } from '../dtype/casting.js';
import { type DType, isInexact, isNumeric, NUMERIC } from '../dtype/dtype.js';
import { Memory } from '../memory/memory.js';
import { View } from '../memory/view.js';
import { Complex } from '../scalar/complex.js';
import { elementsOf } from '../scalar/element.js';
import { scalarView } from './allocate.js';
import { cast } from './assign.js';
import { isWatched } from './float-status.js';
import { Operand } from './operand.js';

/** A scalar that takes its precision from the arrays beside it. */
export type Weak = number | bigint | Complex;
export type Argument = Operand | Weak;

export function isWeak(value: unknown): value is Weak {
  if (typeof value === 'number' || typeof value === 'bigint') return true;
  return value instanceof Complex && typeof value.re === 'number';
}

export function weakKindOf(value: Weak): WeakKind {
  if (typeof value === 'object') return 'c';
  return typeof value === 'bigint' || Number.isInteger(value) ? 'i' : 'f';
}

/** The dtype of a scalar that has no array beside it. */
function inferredDType(value: Weak): DType {
  if (typeof value === 'object') return NUMERIC.complex128;
  return typeof value === 'bigint' ? NUMERIC.int64 : NUMERIC.float64;
}

export function commonDType(args: readonly Argument[]): DType {
  const strong = args.filter((arg) => arg instanceof Operand).map(({ dtype }) => dtype);
  const weak = args.filter(isWeak);
  if (strong.length === 0) return weak.map(inferredDType).reduce(promote);
  // Floats go first: float32 holds both int8 and uint16, though not their common dtype.
  if (strong.length > 2) strong.sort((a, b) => Number(isInexact(b)) - Number(isInexact(a)));
  return weak.map(weakKindOf).reduce(promoteWeak, strong.reduce(promote).native);
}

const SLAB_BYTES = 4096;
/** Room and alignment for any number. */
const SLOT_BYTES = 32;
let slab = Memory.deferred(SLAB_BYTES);
let slabUsed = 0;

/**
 * A number for a kernel to read, in memory that others share and users must not see. An ArrayBuffer
 * of its own would cost as much as the rest of a small call.
 */
export function sharedScalarView(dtype: DType, value: unknown): View {
  if (slabUsed === SLAB_BYTES) [slab, slabUsed] = [Memory.deferred(SLAB_BYTES), 0];
  const view = new View(slab, dtype, [], [], slabUsed);
  slabUsed += SLOT_BYTES;
  elementsOf(dtype).write(view.memory, view.offset, value);
  return view;
}

/** An array as it is, or a scalar as an element of `dtype`. An integer that does not fit throws. */
export function operandIn(dtype: DType, arg: Argument, store = scalarView): Operand {
  if (arg instanceof Operand) return arg;
  if (isWatched() && typeof arg === 'number' && isNumeric(dtype) && dtype.type.format) {
    return cast(new Operand(scalarView(NUMERIC.float64, arg)), dtype);
  }
  return new Operand(store(dtype, arg));
}
