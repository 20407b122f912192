/** New arrays that hold one value throughout. */
import { NUMERIC } from '../../../dtype/dtype.js';
import type { BaseOf } from '../../../dtype/names.js';
import { optionalDType } from '../../../dtype/parse.js';
import type { DTypeLike, TagOption } from '../../../dtype/spec.js';
import { zeroedView } from '../../../ops/allocate.js';
import { checkOrder, withoutSubarray } from '../../../ops/layout.js';
import { Operand } from '../../../ops/operand.js';
import { checkOptions, type NoOptions } from '../../../support/options.js';
import { checkShape, type ShapeLike, upTo } from '../../../support/shape.js';
import type { Checked } from '../../inputs.js';
import type { NDArray } from '../../ndarray.js';
import { wrap } from '../../state.js';

export interface CreationOptions {
  readonly dtype?: DTypeLike | null;
  readonly order?: 'C' | 'F';
}

/** A new array of zeros. */
export function zeros<const O extends CreationOptions = NoOptions>(
  shape: ShapeLike,
  options?: Checked<O, CreationOptions>,
): NDArray<BaseOf<TagOption<O, 'float64'>>>;
export function zeros(extents: unknown, given?: CreationOptions): unknown {
  const options = checkOptions('zeros', given, ['dtype', 'order']);
  const [shape, dtype] = [checkShape(extents), optionalDType(options.dtype) ?? NUMERIC.float64];
  const axes = upTo(shape.length);
  if (checkOrder(options.order, 'C', ['C', 'F']) === 'F') axes.reverse();
  return wrap(new Operand(withoutSubarray(zeroedView(dtype, shape, axes))));
}
