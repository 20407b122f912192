import type { DTypeTag } from '../../dtype/names.js';
import type { NoOptions } from '../../support/options.js';
import type { ArrayInput, Checked, CommonTag, KindOf, OutOr } from '../inputs.js';
import type { AnyArray, ArrayOf, Joined, Kind } from '../kinds.js';
import { callDot, type DotOptions } from '../product-calls.js';
import { OrderMethods } from './ordering.js';

type Dot<D extends DTypeTag, K extends Kind, B, O> = OutOr<
  O,
  ArrayOf<Joined<K, KindOf<B>>, CommonTag<AnyArray<D>, B>>
>;

/** The matrix product. */
export abstract class ProductMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends OrderMethods<D, K> {
  /** `a.dot(b)` is `dot(a, b)`. */
  dot<B extends ArrayInput, const O extends DotOptions = NoOptions>(
    b: B,
    options?: Checked<O, DotOptions>,
  ): Dot<D, K, B, O> {
    return callDot(this, b, options) as Dot<D, K, B, O>;
  }
}
