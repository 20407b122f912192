import { bytesOf, bytesOfCopy, type OwnBytes } from '../array/bytes.js';
import { toArray } from '../array/convert.js';
import type { ArrayInput, Checked } from '../array/inputs.js';
import type { ElementOf, ListOf } from '../array/record-view.js';
import { checkFill } from '../array/special-values.js';
import { type ArrayState, isArray, registerKind } from '../array/state.js';
import { operandBehind } from '../array/values/nesting.js';
import { nestedValues } from '../array/values/to-values.js';
import { callCount } from '../compute/reductions/calls.js';
import type { ByAxis, CountOptions, Reduced, SumOptions } from '../compute/reductions/types.js';
import type { DTypeTag } from '../dtype/names.js';
import { broadcastView, checkOrder, hasOrder, isContiguous, type Order } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { BaseArray } from '../ndarray/base-array.js';
import { NDArray } from '../ndarray/ndarray.js';
import { flagView, zeroedView } from '../operand/allocate.js';
import { filled } from '../operand/assign.js';
import { elementMask, hasMasked, releaseIfClear, unionOf } from '../operand/masks.js';
import { Operand, type Target } from '../operand/operand.js';
import { copyOf, transfer } from '../operand/transfer.js';
import { without } from '../operand/valid.js';
import { checkBoolean, checkOptions, type NoOptions, refuseOptions } from '../support/options.js';
import { type Anomalies, anomalies, type AnomOptions } from './anomalies.js';
import { checkArrayOptions, type MaskedArrayOptions, maskedOperand } from './array-options.js';
import {
  carriedFill,
  checkOneFill,
  defaultFill,
  fillElement,
  fillOfFields,
} from './fill-values.js';
import { type Flex, flexOf, type MaskTag } from './flex.js';
import { isNomask, maskFor, maskOf } from './mask-input.js';

export interface FillOption {
  /** What to put in place of masked elements. */
  readonly fillValue?: ArrayInput;
}

/** An array with the class and attributes of `array`, that does not keep its memory alive. */
function standInFor(array: ArrayState): ArrayState {
  return array.derive(new Operand(broadcastView(zeroedView(array.dtype, []), array.shape)));
}

/**
 * An array in which some elements are marked as invalid. Every operation skips or passes on those
 * marks, and no value under them affects a result. It has the methods of `NDArray`.
 */
export class MaskedArray<out D extends DTypeTag = DTypeTag> extends BaseArray<D, 'masked'> {
  /** Null stands for the dtype's default. It may still have the dtype of a parent array. */
  #fill: View | null = null;
  #isHard = false;
  #isShared = false;
  /** Whether to report a clear mask as `nomask`, though others keep its memory in use. */
  #isShrunk = false;
  /** The parent of plain results, if the data is of a subclass of NDArray. */
  #plain: ArrayState | null = null;

  /** As `ma.array`, which also infers the static type and keeps the class of its input. */
  constructor(data: ArrayInput, options?: MaskedArrayOptions);
  /** @internal */
  constructor(operand: Operand);
  constructor(data: unknown, given?: MaskedArrayOptions) {
    const options = checkArrayOptions(given);
    super(data instanceof Operand ? data : maskedOperand(data, options));
    if (data instanceof Operand) return;
    if (operandBehind(data)?.data.memory.bytes.buffer === this.operand.data.memory.bytes.buffer) {
      this.viewing(ArrayBuffer.isView(data) ? data : toArray(data));
    }
    if (isArray(data)) this.#takeOver(data);
    this.configure(options);
  }

  /** A view of all the values, those under the mask too. Its class is `baseclass`. */
  get data(): NDArray<D> {
    return this.#plainOf(this.operand.data).viewing(this);
  }

  /** The class of the data: NDArray, or the subclass of it that the array was made from. */
  get baseclass(): typeof NDArray {
    return (this.#plain?.constructor ?? NDArray) as typeof NDArray;
  }

  /**
   * A view of the flags, which are true for masked elements; or `nomask` while there are none.
   * Records always have flags, one for each field.
   */
  get mask(): NDArray<MaskTag<D>> | false {
    const { operand } = this;
    const { mask, liveMask } = operand.withMask();
    this.#isShrunk &&= !hasMasked(operand);
    if (!operand.dtype.members && (liveMask === null || this.#isShrunk)) return false;
    mask.memory.pin();
    return new NDArray<MaskTag<D>>(new Operand(mask)).viewing(this);
  }

  set mask(value: ArrayInput) {
    const { operand, hardMask } = this.target();
    const { data, mask, liveMask } = operand.withMask();
    const flags = isNomask(value) ? null : maskFor(data, value, true);
    const wanted = unionOf(flags, hardMask ? liveMask : null);
    if (wanted || liveMask) transfer(mask, wanted ?? flagView(false));
    if (flags) this.#isShrunk = false;
  }

  /** As `mask`, but with one flag for each record, which is true if all its fields are masked. */
  get recordmask(): NDArray<'bool'> | false {
    const { dtype, liveMask, shape } = this.operand;
    if (!dtype.members) return this.mask as NDArray<'bool'> | false;
    const flags = liveMask ? elementMask(liveMask, 'all') : copyOf(flagView(false, shape));
    return new NDArray(new Operand(flags));
  }

  /** What `filled()` puts in place of masked elements. Set it to null for the dtype's default. */
  get fillValue(): ElementOf<D> {
    return fillElement(this.fillView()) as ElementOf<D>;
  }

  set fillValue(value: ArrayInput) {
    this.#fill = checkOneFill(value, this.dtype);
  }

  /** Whether masked elements stay masked when they are assigned to. */
  get hardmask(): boolean {
    return this.#isHard;
  }

  /** Whether the mask may belong to another array: a parent, or the option `mask`. */
  get sharedmask(): boolean {
    return this.#isShared;
  }

  /** Keeps masked elements masked when they are assigned to. Returns the array. */
  hardenMask(): this {
    refuseOptions('hardenMask', arguments[0]);
    this.#isHard = true;
    return this;
  }

  /** Lets assignment unmask elements. Returns the array. */
  softenMask(): this {
    refuseOptions('softenMask', arguments[0]);
    this.#isHard = false;
    return this;
  }

  /** Makes the mask `nomask` if nothing is masked. Views still share it. Returns the array. */
  shrinkMask(): this {
    refuseOptions('shrinkMask', arguments[0]);
    const { liveMask } = this.operand;
    if (liveMask) releaseIfClear(liveMask);
    this.#isShrunk = this.operand.liveMask !== null && !hasMasked(this.operand);
    return this;
  }

  /** Replaces a shared mask with a copy. The data stays shared. Returns the array. */
  unshareMask(): this {
    refuseOptions('unshareMask', arguments[0]);
    const { operand } = this;
    const { data, liveMask } = operand;
    if (this.#isShared) this.operand = operand.withData(data, liveMask && maskOf(data, liveMask));
    this.#isShared = false;
    return this;
  }

  /** Whether the data is packed in C order. */
  iscontiguous(): boolean {
    refuseOptions('iscontiguous', arguments[0]);
    return isContiguous(this.operand.data);
  }

  /** How many elements are not masked. A record counts unless all of its fields are. */
  count<const O extends CountOptions = NoOptions>(
    options?: Checked<O, CountOptions>,
  ): ByAxis<O, NDArray<'int64'>, number>;
  count(options?: CountOptions): unknown {
    return callCount(this.operand, options);
  }

  /** Another name for `prod`. */
  product<const O extends SumOptions = NoOptions>(
    options?: Checked<O, SumOptions>,
  ): Reduced<'prod', D, 'masked', O> {
    return this.prod<O>(options);
  }

  /** Each element less the mean of the valid ones along `axis`. */
  anom<const O extends AnomOptions = NoOptions>(
    options?: Checked<O, AnomOptions>,
  ): MaskedArray<Anomalies<D, O>>;
  anom(options?: AnomOptions): unknown {
    return this.derive(anomalies(this.operand, options));
  }

  /** A plain copy with `value`, or else `fillValue`, in place of each masked element. */
  filled(value?: ArrayInput): NDArray<D> {
    refuseOptions('filled', arguments[1]);
    return this.#plainOf(this.#filled(value));
  }

  /** A plain copy of the elements that are not masked, along one axis, in C order. */
  compressed(): NDArray<D> {
    refuseOptions('compressed', arguments[0]);
    const { data, liveMask } = this.operand;
    return this.#plainOf(without(data, liveMask && elementMask(liveMask, 'any')));
  }

  /** Nested lists, with plain objects for records and `fillValue` for masked elements. */
  override tolist<Axes extends number = number>(options: {
    readonly fillValue: NonNullable<ArrayInput>;
  }): ListOf<D, 'plain', Axes>;
  /** Nested lists, with plain objects for records and null for masked elements. */
  override tolist<Axes extends number = number>(options?: FillOption): ListOf<D, 'masked', Axes>;
  override tolist(given?: FillOption): unknown {
    const { fillValue = null } = checkOptions('tolist', given, ['fillValue']);
    return nestedValues(fillValue === null ? this.operand : new Operand(this.#filled(fillValue)));
  }

  /** The bytes of `filled(fillValue)`. */
  override tobytes(given?: FillOption & { readonly order?: Order }): OwnBytes {
    const { order, fillValue } = checkOptions('tobytes', given, ['order', 'fillValue']);
    const [copy, wanted] = [this.#filled(fillValue), checkOrder(order, 'C')];
    const isInOrder = hasOrder(copy, wanted === 'K' ? 'C' : wanted);
    return isInOrder ? bytesOfCopy(copy) : bytesOf(copy, wanted);
  }

  /** A plain copy in records of two fields, `_data` and `_mask`. `ma.fromflex` is its inverse. */
  toflex(): NDArray<Flex<D>> {
    refuseOptions('toflex', arguments[0]);
    return new NDArray(flexOf(this.operand));
  }

  /** Another name for `toflex`. */
  torecords(): NDArray<Flex<D>> {
    refuseOptions('torecords', arguments[0]);
    return this.toflex();
  }

  /** @internal Applies those options of the constructor that are not about the elements. */
  configure({ mask, copy, fillValue, hardMask, subok }: MaskedArrayOptions): this {
    this.#fill = checkOneFill(fillValue, this.dtype) ?? this.#fill;
    this.#isHard = checkBoolean('hardMask', hardMask, this.#isHard);
    this.#isShared ||= !isNomask(mask) && !copy;
    if (!checkBoolean('subok', subok, true)) this.#plain = null;
    return this;
  }

  /** @internal */
  fillView(): View {
    return (this.#fill && carriedFill(this.#fill, this.dtype)) ?? defaultFill(this.dtype);
  }

  /** @internal */
  override target(): Target {
    return { operand: super.target().operand, hardMask: this.#isHard };
  }

  /** @internal */
  override inherit(parent: ArrayState): void {
    this.#takeOver(parent);
    super.inherit(parent);
  }

  #takeOver(parent: ArrayState): void {
    this.#isShared = this.operand.mask?.memory === parent.operand.mask?.memory;
    if (parent instanceof MaskedArray) {
      [this.#fill, this.#isHard, this.#plain] = [parent.#fill, parent.#isHard, parent.#plain];
      this.#isShrunk = parent.#isShrunk && this.#isShared;
      const [whole, part] = [parent.operand.data, this.operand.data];
      if (this.#fill && whole.dtype.members && part.memory === whole.memory)
        this.#fill = fillOfFields(parent.fillView(), part.dtype, part.offset - whole.offset);
    } else if (parent.constructor !== NDArray) this.#plain = standInFor(parent);
  }

  #plainOf(data: View): NDArray<D> {
    return (this.#plain ?? this).derive(new Operand(data));
  }

  #filled(value: ArrayInput): View {
    const isGiven = value !== undefined && value !== null;
    return filled(this.operand, isGiven ? checkFill(value, this.dtype) : this.fillView());
  }
}

registerKind('masked', MaskedArray);

declare module '../array/kinds.js' {
  interface ArrayKinds<D extends DTypeTag> {
    masked: MaskedArray<D>;
  }
}
