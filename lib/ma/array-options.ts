/** The options of `ma.array`, and the data and mask that they make of an input. */
import { adopt, type AdoptOptions } from '../array/adopt.js';
import type { ArrayInput } from '../array/inputs.js';
import { wrap } from '../array/state.js';
import { operandFromValues } from '../array/values/from-values.js';
import { blockIn, nestingOf } from '../array/values/nesting.js';
import { nestedValues } from '../array/values/to-values.js';
import type { DType } from '../dtype/dtype.js';
import { optionalDType } from '../dtype/parse.js';
import { maskDTypeOf } from '../dtype/structured.js';
import { flagView, zeroedView } from '../operand/allocate.js';
import { Operand } from '../operand/operand.js';
import { transfer } from '../operand/transfer.js';
import { masked } from '../scalar/masked.js';
import { fieldValues, isRecordObject } from '../scalar/record-elements.js';
import type { ErrorCode } from '../support/errors.js';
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

/** Whether flags, as `tolist` gives them, are all `flag`. */
function areAll(flags: unknown, flag: boolean): boolean {
  return typeof flags === 'boolean'
    ? flags === flag
    : Object.values(flags as object).every((each) => areAll(each, flag));
}

/** A copy of values for `dtype`, with gaps where the flags, as `tolist` gives them, are true. */
function withGaps(value: unknown, flags: unknown, dtype: DType): unknown {
  if (areAll(flags, false)) return value;
  if (typeof flags === 'boolean') return masked;
  const block = blockIn(value, dtype);
  if (block) return wrap(withGivenMask(block, flags, true));
  if (Array.isArray(flags)) {
    if (Array.isArray(value) && value.length === flags.length)
      return value.map((item, i) => withGaps(item, flags[i], dtype));
  } else if (Array.isArray(value) || isRecordObject(value)) {
    const values = fieldValues(value, dtype);
    const fields = (dtype.members ?? []).map(({ name, dtype: field }, i) => [
      name,
      withGaps(values[i], (flags as Record<string, unknown>)[name], innermost(field)),
    ]);
    return Object.fromEntries(fields);
  }
  return areAll(flags, true) ? masked : value;
}

const innermost = (dtype: DType): DType => (dtype.subdtype ? innermost(dtype.base) : dtype);

/** The input with `mask` on it already, so that no value under that is converted. */
function maskedFirst(data: unknown, dtype: DType, mask: unknown): unknown {
  const block = blockIn(data, dtype);
  if (block) return wrap(withGivenMask(block, mask, true));
  const { shape } = nestingOf(data, dtype.base);
  const flags = maskFor(zeroedView(maskDTypeOf(dtype.base), shape), mask);
  return withGaps(data, nestedValues(new Operand(flags)), dtype.base);
}

export function maskedOperand(data: unknown, options: MaskedArrayOptions): Operand {
  try {
    return converted(data, options);
  } catch (error) {
    // Masked values are kept if they all fit the dtype, but none may be a reason to refuse.
    const dtype = optionalDType(options.dtype);
    if (dtype === null || isNomask(options.mask) || !isAboutValue(error)) throw error;
    const block = options.keepMask === false ? blockIn(data, dtype) : null;
    const input = maskedFirst(block ? wrap(new Operand(block.data)) : data, dtype, options.mask);
    return converted(input, { ...options, keepMask: true });
  }
}

function isAboutValue(error: unknown): boolean {
  const { code } = Object(error) as { code?: ErrorCode };
  return code === 'ERR_NDMASK_VALUE' || code === 'ERR_NDMASK_FLOAT';
}

function converted(data: unknown, options: MaskedArrayOptions): Operand {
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
