import { rangeError } from '../../support/errors.js';
import { checkBoolean } from '../../support/options.js';

export interface PickleOptions {
  /** NumPy's option. Pickles are never read or written, so it can only be false. */
  readonly allowPickle?: false;
}

export function checkPickleOptions({ allowPickle }: PickleOptions): void {
  if (checkBoolean('allowPickle', allowPickle, false))
    throw rangeError('ARGUMENT', 'allowPickle must be false, since only Python can run a pickle');
}
