/** Masks as arrays of their own. */
import type { ArrayInput, Checked, TagOfInput } from '../../array/inputs.js';
import type { AnyArray } from '../../array/kinds.js';
import { isArray } from '../../array/state.js';
import { operandBehind } from '../../array/values/nesting.js';
import type { DTypeOption } from '../../compute/creation/copies.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import type { BaseOf, DTypeTag } from '../../dtype/names.js';
import { optionalDType, toDType } from '../../dtype/parse.js';
import type { DTypeLike, Spelled, TagOf, TagOption } from '../../dtype/spec.js';
import { maskDTypeOf } from '../../dtype/structured.js';
import { sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { NDArray } from '../../ndarray/ndarray.js';
import { flagView, unwrittenView } from '../../operand/allocate.js';
import { zeros } from '../../operand/fill.js';
import { anyTrue } from '../../operand/kernels.js';
import { combineMasks } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { rangeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import {
  checkBoolean,
  checkOptions,
  type NoOptions,
  refuseOptions,
} from '../../support/options.js';
import { checkShape, type ShapeLike } from '../../support/shape.js';
import type { MaskTag } from '../flex.js';
import { flagsIn, isNomask } from '../mask-input.js';

/** The options of the functions that build masks, such as `maskOr`. */
export interface MaskOptions {
  /** True never returns the memory of an input. */
  readonly copy?: boolean;
  /** False keeps a full mask even if no flag is set. That of records is always kept. */
  readonly shrink?: boolean;
}

/** `dtype` is that of the data. The default is bool, or for records their own. */
export type MakeMaskOptions = MaskOptions & DTypeOption;

/** A mask for data of `D`, or `nomask`. */
type Mask<D extends DTypeTag> = NDArray<MaskTag<D>> | false;

/** `mask` in the dtype of a mask. It is a copy only if it must be. */
function asMask(mask: unknown, wanted: DType | null = null): View {
  const dtype = maskDTypeOf(wanted?.base ?? operandBehind(mask)?.dtype ?? NUMERIC.bool);
  const flags = flagsIn(mask, dtype, 1);
  return flags.dtype.equals(dtype) ? flags : copyOf(flags, dtype, 'K');
}

/** `flags`, which may be those of one of `inputs`, as the options want them. */
function delivered(flags: View | null, inputs: unknown[], options: MaskOptions): NDArray | false {
  const copies = checkBoolean('copy', options.copy, false);
  const shrinks = checkBoolean('shrink', options.shrink, true);
  if (flags === null || (shrinks && !flags.dtype.members && !anyTrue(flags))) return false;
  const owner = inputs.find((input) => operandBehind(input)?.data === flags);
  if (owner instanceof NDArray && !copies) return owner as NDArray;
  return new NDArray(new Operand(owner ? copyOf(flags) : flags));
}

/** Whether `m` is `nomask` or an array of bools. */
export function isMask(m: unknown): m is AnyArray<'bool'> | false {
  refuseOptions('isMask', arguments[1]);
  return m === false || (isArray(m) && m.dtype.kind === 'b');
}

/** A mask that is true where `m` is not 0 or is masked; or `nomask` if that is nowhere. */
export function makeMask<A extends ArrayInput, const O extends MakeMaskOptions = NoOptions>(
  m: A,
  options?: Checked<O, MakeMaskOptions>,
): Mask<BaseOf<TagOption<O, TagOfInput<A>>>>;
export function makeMask(m: unknown, given?: MakeMaskOptions): unknown {
  const options = checkOptions('makeMask', given, ['copy', 'shrink', 'dtype']);
  const dtype = optionalDType(options.dtype);
  return delivered(isNomask(m) ? null : asMask(m, dtype), [m], options);
}

/** The dtype of the mask of `dtype`: the same fields and subarrays, with a bool for each value. */
export function makeMaskDescr<const S extends DTypeLike>(
  dtype: Spelled<S>,
): DType<MaskTag<TagOf<S>>>;
export function makeMaskDescr(dtype: unknown): DType {
  refuseOptions('makeMaskDescr', arguments[1]);
  return maskDTypeOf(toDType(dtype));
}

/** A full mask with no flag set, for data of this shape and `dtype`. */
export function makeMaskNone<const O extends DTypeOption = NoOptions>(
  shape: ShapeLike,
  options?: Checked<O, DTypeOption>,
): NDArray<MaskTag<BaseOf<TagOption<O, 'bool'>>>>;
export function makeMaskNone(shape: unknown, given?: DTypeOption): NDArray {
  const dtype = optionalDType(checkOptions('makeMaskNone', given, ['dtype']).dtype) ?? NUMERIC.bool;
  return new NDArray(zeros({ dtype: maskDTypeOf(dtype), shape: checkShape(shape), order: 'C' }));
}

type Combine = <A extends ArrayInput, B extends ArrayInput>(
  m1: A,
  m2: B,
  options?: MaskOptions,
) => Mask<TagOfInput<A> | TagOfInput<B>>;

function combining(name: string, kernel: 'logicalOr' | 'logicalAnd'): Combine {
  const combined = (masks: View[]): View | null => {
    if (masks.length === 0) return null;
    if (masks.length === 1 && kernel === 'logicalOr') return masks[0];
    const [a, b = flagView(false)] = masks;
    if (!a.dtype.members || !b.dtype.members || a.dtype.equals(b.dtype))
      return combineMasks(kernel, a, b);
    const got = `${a.dtype.toString()} and ${b.dtype.toString()}`;
    throw rangeError('DTYPE', `${name} needs masks with the same fields, got ${got}`);
  };
  return named(name, (m1: unknown, m2: unknown, given?: MaskOptions): unknown => {
    const options = checkOptions(name, given, ['copy', 'shrink']);
    const inputs = [m1, m2].filter((mask) => !isNomask(mask));
    return delivered(combined(inputs.map((mask) => asMask(mask))), inputs, options);
  }) as Combine;
}

/** The flags that are set in either mask. The masks broadcast, and a bool serves every field. */
export const maskOr = combining('maskOr', 'logicalOr');
/** The flags that are set in both masks. */
export const maskAnd = combining('maskAnd', 'logicalAnd');

/** The flags of each innermost field, along one axis. */
function columnsOf(mask: Operand): Operand[] {
  return mask.dtype.names?.flatMap((name) => columnsOf(mask.field(name))) ?? [flattened(mask)];
}

/** A copy of the flags of a mask along one axis: for records, one whole field after another. */
export function flattenMask(mask: ArrayInput): NDArray<'bool'> {
  refuseOptions('flattenMask', arguments[1]);
  const columns = columnsOf(new Operand(asMask(mask ?? false)));
  const flags = unwrittenView(NUMERIC.bool, [
    columns.reduce((sum, { data }) => sum + data.size, 0),
  ]);
  let start = 0;
  for (const { data } of columns) {
    transfer(sliceAxis(flags, 0, start, data.size), data);
    start += data.size;
  }
  return new NDArray(new Operand(flags));
}
