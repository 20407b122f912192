/** New operands that hold one value throughout. */
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { OBJECT_DTYPE } from '../dtype/families.js';
import { fieldView } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { type Shape, upTo } from '../support/shape.js';
import { scalarView, unwrittenView, zeroedView } from './allocate.js';
import { assign } from './assign.js';
import { Operand } from './operand.js';
import { transfer } from './transfer.js';

export interface Blueprint {
  readonly dtype: DType;
  readonly shape: Shape;
  /** Fortran order, or the axes from the outermost to the innermost. */
  readonly order: 'C' | 'F' | readonly number[];
}

/** The axes of a subarray dtype become the array's own. */
function allocated({ dtype, shape, order }: Blueprint, allocate: typeof zeroedView): View {
  if (dtype.subdtype)
    return allocated({ dtype: dtype.base, shape: [...shape, ...dtype.shape], order }, allocate);
  const axes = upTo(shape.length);
  if (order === 'F') axes.reverse();
  return allocate(dtype, shape, typeof order === 'string' ? axes : axes.map((i) => order[i] ?? i));
}

export function zeros(blueprint: Blueprint): Operand {
  return new Operand(allocated(blueprint, zeroedView));
}

function clearObjects(view: View): void {
  if (view.dtype.kind === 'O') transfer(view, scalarView(OBJECT_DTYPE, null));
  for (const field of view.dtype.members ?? []) clearObjects(fieldView(view, field));
}

/** Zeros, which cost nothing until they are touched; but objects are null. */
export function empty(blueprint: Blueprint): Operand {
  const operand = zeros(blueprint);
  if (operand.dtype.hasobject) clearObjects(operand.data);
  return operand;
}

/** `value`, broadcast and cast. The result is masked if `value` is. */
export function full(blueprint: Blueprint, value: Operand): Operand {
  // Assignment passes over the data of masked elements.
  const data = new Operand(allocated(blueprint, value.liveMask ? zeroedView : unwrittenView));
  const operand = value.mask ? data.withMask() : data;
  assign({ operand, hardMask: false }, value);
  return operand;
}

/** What every dtype casts to its own 1: a number, a count of time, or the text '1'. */
export const one = (): Operand => new Operand(scalarView(NUMERIC.int8, 1));
