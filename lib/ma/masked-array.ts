import { adopt, type AdoptOptions } from '../array/adopt.js';
import { bytesOf } from '../array/bytes.js';
import { toArray } from '../array/convert.js';
import { elementAt } from '../array/elements.js';
import { operandFromValues } from '../array/from-values.js';
import type { ArrayInput, Checked } from '../array/inputs.js';
import { PrintingMethods } from '../array/methods/printing.js';
import { NDArray } from '../array/ndarray.js';
import { operandBehind } from '../array/nesting.js';
import type { ElementOf } from '../array/record-view.js';
import { callCount } from '../array/reduction-calls.js';
import type { ByAxis, CountOptions } from '../array/reduction-types.js';
import { type ArrayState, registerKind, wrap } from '../array/state.js';
import type { View } from '../backend/view.js';
import type { DTypeTag, Struct } from '../dtype/names.js';
import { optionalDType } from '../dtype/parse.js';
import { flagView } from '../ops/allocate.js';
import { filled } from '../ops/assign.js';
import { without } from '../ops/compress.js';
import { checkOrder, type Order } from '../ops/layout.js';
import { elementMask, unionOf } from '../ops/masks.js';
import { Operand, type Target } from '../ops/operand.js';
import { copyOf, transfer } from '../ops/transfer.js';
import { rangeError } from '../support/errors.js';
import { checkBoolean, checkOptions, type NoOptions } from '../support/options.js';
import { carriedFill, checkFill, defaultFill } from './fill-values.js';
import { maskFor } from './mask-input.js';

export interface MaskedArrayOptions extends AdoptOptions {
  /** Flags that are true for invalid elements: one for each element, or one for all. */
  readonly mask?: ArrayInput;
  /** True copies the data. The default shares it if it can. */
  readonly copy?: boolean;
  /** What `filled()` puts in place of masked elements. */
  readonly fillValue?: ArrayInput;
  /** False replaces the mask of a masked input. The default adds `mask` to it. */
  readonly keepMask?: boolean;
  /** True keeps masked elements masked when they are assigned to. */
  readonly hardMask?: boolean | null;
}

/** The dtype of the mask of an array of `D`. */
export type MaskTag<D extends DTypeTag> = D extends Struct<object> ? Struct : 'bool';

const KNOWN = [
  'mask',
  'dtype',
  'copy',
  'ndmin',
  'fillValue',
  'keepMask',
  'hardMask',
  'order',
] as const;

function operandFor(data: unknown, options: MaskedArrayOptions): Operand {
  const input = Array.isArray(data)
    ? wrap(operandFromValues(data, optionalDType(options.dtype), true))
    : data;
  const adopted = adopt(
    input,
    options,
    (checkBoolean('copy', options.copy, false) && input === data) || null,
  );
  const kept = checkBoolean('keepMask', options.keepMask, true)
    ? adopted
    : new Operand(adopted.data);
  const { mask = null } = options;
  if (mask === null || mask === false) return kept.withMask();
  const flags = maskFor(kept.data, mask);
  if (kept.liveMask) transfer(flags, flagView(true), kept.liveMask);
  return new Operand(kept.data, flags);
}

/**
 * An array in which some elements are marked as invalid. Every operation skips or passes on those
 * marks, and no value under them affects a result. It has the methods of `NDArray`.
 */
export class MaskedArray<out D extends DTypeTag = DTypeTag> extends PrintingMethods<D, 'masked'> {
  /** Null stands for the dtype's default. It may still have the dtype of a parent array. */
  #fill: View | null = null;
  #isHard = false;

  /** As `ma.array`, which also infers the static type. */
  constructor(data: ArrayInput, options?: MaskedArrayOptions);
  /** @internal */
  constructor(operand: Operand);
  constructor(data: unknown, given?: MaskedArrayOptions) {
    const options = checkOptions('ma.array', given, KNOWN);
    super(data instanceof Operand ? data : operandFor(data, options));
    if (data instanceof Operand) return;
    if (operandBehind(data)?.data.memory.bytes.buffer === this.operand.data.memory.bytes.buffer) {
      this.viewing(ArrayBuffer.isView(data) ? data : toArray(data));
    }
    if (data instanceof MaskedArray) [this.#fill, this.#isHard] = [data.#fill, data.#isHard];
    this.#isHard = checkBoolean('hardMask', options.hardMask, this.#isHard);
    if (options.fillValue !== undefined && options.fillValue !== null)
      this.fillValue = options.fillValue;
  }

  /** A view of all the values, those under the mask too. */
  get data(): NDArray<D> {
    return this.derive(new Operand(this.operand.data));
  }

  /** A view of the flags, which are true for masked elements; or `nomask` while there are none. */
  get mask(): NDArray<MaskTag<D>> | false {
    const { liveMask } = this.operand;
    return liveMask ? new NDArray<MaskTag<D>>(new Operand(liveMask)).viewing(this) : false;
  }

  set mask(value: ArrayInput) {
    const { operand, hardMask } = this.target();
    const { data, mask, liveMask } = operand.withMask();
    const flags = value === false ? null : maskFor(data, value);
    const wanted = unionOf(flags, hardMask ? liveMask : null);
    if (wanted || liveMask) transfer(mask, wanted ?? flagView(false));
  }

  /** What `filled()` puts in place of masked elements. Set it to null for the dtype's default. */
  get fillValue(): ElementOf<D> {
    return elementAt(new NDArray(new Operand(copyOf(this.#fillView())))) as ElementOf<D>;
  }

  set fillValue(value: ArrayInput) {
    const fill = value === null || value === undefined ? null : checkFill(value, this.dtype);
    if (fill && fill.ndim > 0)
      throw rangeError('SHAPE', 'fillValue must be one element, got an array');
    this.#fill = fill;
  }

  /** Whether masked elements stay masked when they are assigned to. */
  get hardmask(): boolean {
    return this.#isHard;
  }

  hardenMask(): this {
    this.#isHard = true;
    return this;
  }

  softenMask(): this {
    this.#isHard = false;
    return this;
  }

  /** How many elements are not masked. */
  count<const O extends CountOptions = NoOptions>(
    options?: Checked<O, CountOptions>,
  ): ByAxis<O, NDArray<'int64'>, number>;
  count(options?: CountOptions): unknown {
    return callCount(this.operand, options);
  }

  /** A plain copy with `value`, or else `fillValue`, in place of each masked element. */
  filled(value?: ArrayInput): NDArray<D> {
    const fill =
      value === undefined || value === null ? this.#fillView() : checkFill(value, this.dtype);
    return this.derive(new Operand(filled(this.operand, fill)));
  }

  /** A plain copy of the elements that are not masked, along one axis, in C order. */
  compressed(): NDArray<D> {
    const { data, liveMask } = this.operand;
    return this.derive(new Operand(without(data, liveMask && elementMask(liveMask, 'any'))));
  }

  /** The bytes of `filled(fillValue)`. */
  override tobytes(given?: {
    readonly order?: Order;
    readonly fillValue?: ArrayInput;
  }): Uint8Array {
    const { order, fillValue } = checkOptions('tobytes', given, ['order', 'fillValue']);
    return bytesOf(this.filled(fillValue).operand.data, checkOrder(order, 'C'));
  }

  /** @internal */
  override target(): Target {
    return { operand: super.target().operand, hardMask: this.#isHard };
  }

  /** @internal */
  override inherit(parent: ArrayState): void {
    if (parent instanceof MaskedArray) [this.#fill, this.#isHard] = [parent.#fill, parent.#isHard];
    super.inherit(parent);
  }

  #fillView(): View {
    return (this.#fill && carriedFill(this.#fill, this.dtype)) ?? defaultFill(this.dtype);
  }
}

registerKind('masked', MaskedArray);

declare module '../array/kinds.js' {
  interface ArrayKinds<D extends DTypeTag> {
    masked: MaskedArray<D>;
  }
}
