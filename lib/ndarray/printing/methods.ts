import type { Kind } from '../../array/kinds.js';
import { ArrayState } from '../../array/state.js';
import type { DTypeTag } from '../../dtype/names.js';
import { refuseOptions } from '../../support/options.js';
import { reprOf, strOf } from './text.js';

/** The methods that turn an array into text. */
export abstract class PrintingMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends ArrayState<D, K> {
  /** NumPy's `str`. `console.log` and `util.inspect` show its `repr`. */
  override toString(): string {
    refuseOptions('toString', arguments[0]);
    return strOf(this);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return reprOf(this);
  }
}
