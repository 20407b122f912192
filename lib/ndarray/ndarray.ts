import { type BufferLike, memoryOf, viewOver } from '../array/buffers.js';
import { registerKind } from '../array/state.js';
import { NUMERIC } from '../dtype/dtype.js';
import type { DTypeTag } from '../dtype/names.js';
import { optionalDType } from '../dtype/parse.js';
import type { DTypeLike } from '../dtype/spec.js';
import { checkOrder, packedStrides } from '../memory/layout.js';
import { zeroedView } from '../operand/allocate.js';
import { zeros } from '../operand/fill.js';
import { Operand } from '../operand/operand.js';
import { checkCount, checkOptions } from '../support/options.js';
import { checkIntegers, checkShape, type ShapeLike, upTo } from '../support/shape.js';
import { BaseArray } from './base-array.js';

export interface NDArrayOptions {
  /** The default is float64. */
  readonly dtype?: DTypeLike | null;
  /** Memory to view. The default is new memory, filled with zeros. */
  readonly buffer?: BufferLike | null;
  /** Bytes from the start of the buffer to the first element. */
  readonly offset?: number;
  /** For each axis, the bytes from one element to the next. */
  readonly strides?: readonly number[] | null;
  readonly order?: 'C' | 'F';
}

function operandFor(extents: unknown, given: NDArrayOptions | undefined): Operand {
  const options = checkOptions('NDArray', given, ['dtype', 'buffer', 'offset', 'strides', 'order']);
  const [shape, dtype] = [checkShape(extents), optionalDType(options.dtype) ?? NUMERIC.float64];
  const order = checkOrder(options.order, 'C', ['C', 'F']);
  const { buffer = null, offset = 0, strides = null } = options;
  if (buffer === null && offset === 0 && strides === null) return zeros({ dtype, shape, order });
  const axes = order === 'F' ? upTo(shape.length).reverse() : undefined;
  const memory = buffer === null ? zeroedView(dtype, shape).memory : memoryOf(buffer);
  const steps =
    strides === null
      ? packedStrides(shape, dtype.itemsize, axes)
      : checkIntegers('strides', strides);
  return new Operand(viewOver(memory, dtype, shape, checkCount('offset', offset), steps));
}

/**
 * An N-dimensional array of one dtype: a strided view of memory that JavaScript owns. Most are made
 * by `array`, `zeros` or `frombuffer`.
 */
export class NDArray<out D extends DTypeTag = DTypeTag> extends BaseArray<D, 'plain'> {
  /** An array of zeros, or a view of `buffer` with any strides that stay inside it. */
  constructor(shape: ShapeLike, options?: NDArrayOptions);
  /** @internal */
  constructor(operand: Operand);
  constructor(given: ShapeLike | Operand | undefined, options?: NDArrayOptions) {
    // `wrap` calls a subclass with no arguments, and then gives the array its elements.
    const shape = given === undefined && new.target !== NDArray ? 0 : given;
    super(shape instanceof Operand ? shape : operandFor(shape, options));
    if (options?.buffer) this.viewing(options.buffer);
  }
}

registerKind('plain', NDArray);

declare module '../array/kinds.js' {
  interface ArrayKinds<D extends DTypeTag> {
    plain: NDArray<D>;
  }
}
