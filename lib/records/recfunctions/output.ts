/** The last step of most functions: masked or filled, with which fill value, and of which class. */
import { type ArrayState, resultOf, wrap } from '../../array/state.js';
import { MaskedArray } from '../../ma/masked-array.js';
import type { View } from '../../memory/view.js';
import { hasMasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { rangeError } from '../../support/errors.js';
import { checkBoolean } from '../../support/options.js';
import { array as recArray } from '../rec/index.js';

export interface OutputOptions {
  /** True gives a masked array. False gives a plain one, with fill values in place of any gaps. */
  readonly usemask?: boolean;
  /** True gives a record array, which has its fields as properties, and no mask. */
  readonly asrecarray?: boolean;
}

export const OUTPUT_OPTIONS = ['usemask', 'asrecarray'] as const;

export interface Output {
  readonly isMasked: boolean;
  readonly isRecarray: boolean;
  /** The arrays that the result is made from. */
  readonly inputs: readonly ArrayState[];
}

/** Without `usemask`, the result is masked if an input is, or if the function `masksByDefault`. */
export function checkOutput(
  { usemask, asrecarray }: OutputOptions,
  inputs: readonly ArrayState[],
  masksByDefault: boolean,
): Output {
  const anyIsMasked = inputs.some(({ operand }) => operand.mask !== null);
  return {
    isMasked: checkBoolean('usemask', usemask, masksByDefault || anyIsMasked),
    isRecarray: checkBoolean('asrecarray', asrecarray, false),
    inputs,
  };
}

/** The fill value of a masked array, or null for a plain one. */
export function fillOf(array: ArrayState): View | null {
  return array instanceof MaskedArray ? array.fillView() : null;
}

/** Gives a masked array its fill value, and leaves a plain one as it is. */
export function withFill(array: ArrayState, fill: View | null): ArrayState {
  if (fill && array instanceof MaskedArray) array.fillValue = wrap(new Operand(fill));
  return array;
}

/** New elements as the array that the caller asked for. It may fill them in place. */
export function present(result: Operand, fill: View | null, output: Output): ArrayState {
  const { data, liveMask } = result;
  if (!output.isMasked && liveMask && fill) transfer(data, fill, liveMask);
  const operand = output.isMasked ? result.withMask() : new Operand(data);
  if (!output.isRecarray) return withFill(resultOf(operand, output.inputs), fill);
  if (hasMasked(operand))
    throw rangeError(
      'MASKED',
      'a record array cannot hold gaps; pass { usemask: false } to fill them',
    );
  return recArray(wrap(new Operand(data)), { copy: false });
}
