import type { ArrayInput, Checked, CommonTag, KindOf, OutOr } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Joined, Kind } from '../../array/kinds.js';
import { ArrayState } from '../../array/state.js';
import type { DTypeTag } from '../../dtype/names.js';
import type { NoOptions } from '../../support/options.js';
import { dot, type DotOptions } from './functions.js';

type Dot<D extends DTypeTag, K extends Kind, B, O> = OutOr<
  O,
  ArrayOf<Joined<K, KindOf<B>>, CommonTag<AnyArray<D>, B>>
>;

/** The matrix product. */
export abstract class ProductMethods<out D extends DTypeTag, out K extends Kind> extends ArrayState<
  D,
  K
> {
  /** `a.dot(b)` is `dot(a, b)`. */
  dot<B extends ArrayInput, const O extends DotOptions = NoOptions>(
    b: B,
    options?: Checked<O, DotOptions>,
  ): Dot<D, K, B, O> {
    return dot<ArrayInput, ArrayInput, DotOptions>(this, b, options) as Dot<D, K, B, O>;
  }
}
