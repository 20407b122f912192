import type { ArrayInput } from '../array/inputs.js';
import type { AnyArray, ArrayOf, KIND, Kind } from '../array/kinds.js';
import { viewedAs } from '../array/reinterpret.js';
import { type ArrayClass, ArrayState, rootClassOf } from '../array/state.js';
import { type Casting, checkCasting, requireCast } from '../dtype/casting.js';
import { partOf } from '../dtype/dtype.js';
import type { BaseOf, DTypeTag, PartOf } from '../dtype/names.js';
import { toDType } from '../dtype/parse.js';
import type { DTypeLike, Spelled, TagOf } from '../dtype/spec.js';
import { checkOrder, hasOrder, type Order } from '../memory/layout.js';
import { zeroedView } from '../operand/allocate.js';
import { cast } from '../operand/assign.js';
import { requireUnmasked } from '../operand/masks.js';
import { requireSameValues } from '../operand/misfit.js';
import { Operand } from '../operand/operand.js';
import { transfer } from '../operand/transfer.js';
import { typeError } from '../support/errors.js';
import { checkBoolean, checkOptions, refuseOptions } from '../support/options.js';
import type { AccessMethods } from './access.js';

export interface AstypeOptions {
  /** The layout of the result. The default, 'K', follows the array's. */
  readonly order?: Order;
  /** Which casts to allow, by NumPy's rules. The default is 'unsafe'; 'same_value' checks each number. */
  readonly casting?: Casting | 'same_value';
  /** False returns the array itself if it needs no change. */
  readonly copy?: boolean;
  /** False gives an NDArray or MaskedArray, not an instance of a subclass. */
  readonly subok?: boolean;
  /**
   * True turns values beyond the dtype's range into its largest or smallest, and false never does.
   * The default is PyTorch's: only float8_e4m3fn saturates. Floats to integers always do.
   */
  readonly saturate?: boolean;
}

type AnyClass<Instance> = abstract new (...args: never) => Instance;

/** The two classes of ndmask keep the dtype in the static type. A subclass names its own. */
type Viewed<Instance extends AnyArray, D extends DTypeTag> = keyof Instance extends keyof ArrayOf<
  Instance[typeof KIND],
  DTypeTag
>
  ? ArrayOf<Instance[typeof KIND], D>
  : Instance;

/** The methods that copy an array, or read it as another dtype or class. */
export abstract class CastMethods<out D extends DTypeTag, out K extends Kind> extends ArrayState<
  D,
  K
> {
  /** A copy of the elements and any mask, in C order by default. */
  copy(options?: { readonly order?: Order }): this {
    const { order } = checkOptions('copy', options, ['order']);
    return this.derive(cast(this.operand, this.dtype, checkOrder(order, 'C')));
  }

  /**
   * A copy cast to another dtype. Floats round once, to nearest even. As integers they are
   * truncated and saturate, and NaN is 0.
   *
   * @example
   * array([1.9, 1e10, NaN]).astype('int16').tolist(); // => [ 1, 32767, 0 ]
   */
  astype<const S extends DTypeLike>(
    dtype: Spelled<S>,
    options?: AstypeOptions,
  ): ArrayOf<K, BaseOf<TagOf<S>>>;
  astype(spec: unknown, options?: AstypeOptions): unknown {
    const given = checkOptions('astype', options, [
      'order',
      'casting',
      'copy',
      'subok',
      'saturate',
    ]);
    const { operand } = this;
    const [dtype, order] = [toDType(spec), checkOrder(given.order, 'K')];
    if (given.casting === 'same_value') requireSameValues(operand, dtype);
    else requireCast('the array', operand.dtype, dtype, checkCasting(given.casting, 'unsafe'));
    const saturates = checkBoolean('saturate', given.saturate, false);
    const overflow = saturates ? 'saturate' : given.saturate === false ? 'spill' : 'default';
    const type = checkBoolean('subok', given.subok, true)
      ? (this.constructor as ArrayClass)
      : rootClassOf(operand);
    const isUnchanged = dtype.equals(operand.dtype) && hasOrder(operand.data, order) && !saturates;
    if (!checkBoolean('copy', given.copy, true) && isUnchanged && type === this.constructor)
      return this;
    return this.derive(cast(operand, dtype, order, overflow), type);
  }

  /** The same memory: as it is, as another dtype, or as an instance of another array class. */
  view(): this;
  /** The same memory as an instance of another array class. */
  view<Instance extends ArrayState>(type: AnyClass<Instance>): Viewed<Instance, D>;
  /**
   * The same bytes as another dtype. If its size differs, so does the length of the last axis.
   *
   * @example
   * array([1], { dtype: 'float32' }).view('uint32').item().toString(16); // => 3f800000
   */
  view<const S extends DTypeLike>(dtype: Spelled<S>): ArrayOf<K, BaseOf<TagOf<S>>>;
  view(as?: unknown): unknown {
    refuseOptions('view', arguments[1]);
    const { operand } = this;
    if (as === undefined) return this.derive(operand);
    const isClass = typeof as === 'function' && as.prototype instanceof ArrayState;
    if (!isClass) return this.derive(viewedAs(operand, toDType(as)));
    const type = as as ArrayClass;
    const masked = operand.withMask();
    const root = rootClassOf(masked);
    if (type === root || type.prototype instanceof root) return this.derive(masked, type);
    return this.derive(new Operand(requireUnmasked('an NDArray', operand)), type);
  }

  /** The values that the bytes spell when they are reversed: in a copy, or with `inplace`, here. */
  byteswap(options?: { readonly inplace?: boolean }): this {
    const { inplace } = checkOptions('byteswap', options, ['inplace']);
    const result = checkBoolean('inplace', inplace, false) ? this : this.copy({ order: 'A' });
    const { data, dtype } = this.operand;
    transfer(result.target().operand.data, data.withDType(dtype.newbyteorder()));
    return result;
  }

  /** A view of the real parts. */
  get real(): ArrayOf<K, PartOf<D>> {
    const { data, mask, dtype } = this.operand;
    return this.derive(new Operand(data.withDType(partOf(dtype)), mask));
  }

  set real(values: ArrayInput) {
    (this.real as AccessMethods<DTypeTag, Kind>).assign(values);
  }

  /** A view of the imaginary parts. For real numbers, read-only zeros. */
  get imag(): ArrayOf<K, PartOf<D>> {
    const { data, mask, dtype, shape } = this.operand;
    const part = partOf(dtype);
    if (dtype.kind === 'c')
      return this.derive(new Operand(data.withDType(part, part.itemsize), mask));
    const zeros = this.derive<ArrayState>(new Operand(zeroedView(dtype, shape), mask));
    return zeros.locked() as ArrayOf<K, PartOf<D>>;
  }

  set imag(values: ArrayInput) {
    if (this.dtype.kind !== 'c')
      throw typeError('DTYPE', `dtype ${this.dtype.toString()} has no imaginary parts to set`);
    (this.imag as AccessMethods<DTypeTag, Kind>).assign(values);
  }
}
