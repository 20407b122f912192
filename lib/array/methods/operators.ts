import type { DTypeTag } from '../../dtype/names.js';
import { named } from '../../support/named.js';
import type { Kind } from '../kinds.js';
import { callUfunc } from '../ufunc-calls.js';
import type { BinaryMethod, UfuncOptions } from '../ufunc-types.js';
import { ReductionMethods } from './reducing.js';

const BINARY = [
  'add',
  'subtract',
  'multiply',
  'divide',
  'equal',
  'notEqual',
  'less',
  'lessEqual',
  'greater',
  'greaterEqual',
] as const;

/** The operators, under the names of their functions: `a.add(b)` is `add(a, b)`. */
export abstract class OperatorMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends ReductionMethods<D, K> {
  declare readonly add: BinaryMethod<'same', D, K>;
  declare readonly subtract: BinaryMethod<'same', D, K>;
  declare readonly multiply: BinaryMethod<'same', D, K>;
  declare readonly divide: BinaryMethod<'averaged', D, K>;
  declare readonly equal: BinaryMethod<'bool', D, K>;
  declare readonly notEqual: BinaryMethod<'bool', D, K>;
  declare readonly less: BinaryMethod<'bool', D, K>;
  declare readonly lessEqual: BinaryMethod<'bool', D, K>;
  declare readonly greater: BinaryMethod<'bool', D, K>;
  declare readonly greaterEqual: BinaryMethod<'bool', D, K>;

  static {
    for (const name of BINARY) {
      const value = named(name, function (this: unknown, other: unknown, options?: UfuncOptions) {
        return callUfunc(name, [this, other], options);
      });
      Object.defineProperty(this.prototype, name, { value, writable: true, configurable: true });
    }
  }
}
