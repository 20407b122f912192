/** The options of `ma.array`, and the data and mask that they make of an input. */
import { adopt, type AdoptOptions } from '../array/adopt.js';
import { operandFromValues } from '../array/from-values.js';
import type { ArrayInput } from '../array/inputs.js';
import { blockIn } from '../array/nesting.js';
import { wrap } from '../array/state.js';
import { optionalDType } from '../dtype/parse.js';
import { flagView } from '../ops/allocate.js';
import { Operand } from '../ops/operand.js';
import { transfer } from '../ops/transfer.js';
import { checkBoolean, checkOptions } from '../support/options.js';
import { isNomask, maskFor, sharedMaskFor } from './mask-input.js';

/** The options of `ma.array` and of the constructor of `MaskedArray`. */
export interface MaskedArrayOptions extends AdoptOptions {
  /** Flags that are true for invalid elements: one for each element, or one for all. */
  readonly mask?: ArrayInput;
  /** True copies the data and the mask. The default shares each if it can. */
  readonly copy?: boolean;
  /** What `filled()` puts in place of masked elements. */
  readonly fillValue?: ArrayInput;
  /** False replaces the mask of a masked input. The default adds `mask` to it. */
  readonly keepMask?: boolean;
  /** True keeps masked elements masked when they are assigned to. */
  readonly hardMask?: boolean | null;
  /** False gives a full mask where there would be `nomask`. */
  readonly shrink?: boolean;
  /** False forgets the subclass of the input, or of its data. */
  readonly subok?: boolean;
}

export function checkArrayOptions(options: MaskedArrayOptions | undefined): MaskedArrayOptions {
  return checkOptions('ma.array', options, [
    'mask',
    'dtype',
    'copy',
    'ndmin',
    'fillValue',
    'keepMask',
    'hardMask',
    'shrink',
    'subok',
    'order',
  ]);
}

function withGivenMask(operand: Operand, mask: unknown, copies: boolean): Operand {
  const { data, liveMask } = operand;
  if (isNomask(mask)) return operand.withMask();
  const flags = (copies || liveMask ? null : sharedMaskFor(data, mask)) ?? maskFor(data, mask);
  if (liveMask) transfer(flags, flagView(true), liveMask);
  return new Operand(data, flags);
}

export function maskedOperand(data: unknown, options: MaskedArrayOptions): Operand {
  const [dtype, copies] = [optionalDType(options.dtype), checkBoolean('copy', options.copy, false)];
  const input = blockIn(data, dtype) ? data : wrap(operandFromValues(data, dtype, true));
  const adopted = adopt(input, options, (copies && input === data) || null);
  // A gap in a list has no value that could be unmasked.
  const keepsMask = checkBoolean('keepMask', options.keepMask, true) || input !== data;
  const operand = withGivenMask(
    keepsMask ? adopted : new Operand(adopted.data),
    options.mask,
    copies,
  );
  if (!checkBoolean('shrink', options.shrink, true)) operand.allocateMask();
  return operand;
}
