/** New arrays in which everything is masked. */
import { toArray } from '../../array/convert.js';
import type { ArrayInput, Checked, TagOfInput } from '../../array/inputs.js';
import { wrap } from '../../array/state.js';
import type { DTypeOption } from '../../compute/creation/copies.js';
import type { Created } from '../../compute/creation/filled.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { optionalDType } from '../../dtype/parse.js';
import { axesInOrder } from '../../memory/layout.js';
import { flagView } from '../../operand/allocate.js';
import { type Blueprint, empty } from '../../operand/fill.js';
import { Operand } from '../../operand/operand.js';
import { checkOptions, type NoOptions, refuseOptions } from '../../support/options.js';
import { checkShape, type ShapeLike } from '../../support/shape.js';
import { maskOf } from '../mask-input.js';
import type { MaskedArray } from '../masked-array.js';

function allMasked(blueprint: Blueprint): Operand {
  const { data } = empty(blueprint);
  return new Operand(data, maskOf(data, flagView(true)));
}

/** An array in which every element is masked. */
export function maskedAll<const O extends DTypeOption = NoOptions>(
  shape: ShapeLike,
  options?: Checked<O, DTypeOption>,
): Created<'masked', O, 'float64'>;
export function maskedAll(shape: unknown, given?: DTypeOption): unknown {
  const dtype = optionalDType(checkOptions('maskedAll', given, ['dtype']).dtype) ?? NUMERIC.float64;
  return wrap(allMasked({ dtype, shape: checkShape(shape), order: 'C' }));
}

/** As `maskedAll`, with the shape, dtype, layout, class and fill value of `a`. */
export function maskedAllLike<A extends ArrayInput>(a: A): MaskedArray<TagOfInput<A>>;
export function maskedAllLike(a: unknown): MaskedArray {
  refuseOptions('maskedAllLike', arguments[1]);
  const model = toArray(a);
  const { data, dtype, shape } = model.operand;
  return model.derive(allMasked({ dtype, shape, order: axesInOrder(data, 'K') }));
}
