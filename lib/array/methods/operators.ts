import type { DTypeTag } from '../../dtype/names.js';
import { typeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import { showShape } from '../../support/shape.js';
import { scalarAt } from '../elements.js';
import type { Kind } from '../kinds.js';
import type { ArrayState } from '../state.js';
import { callClip, callRound, callUfunc } from '../ufunc-calls.js';
import type { BinaryMethod, ClipMethod, RoundMethod, UnaryMethod } from '../ufunc-types.js';
import { ReductionMethods } from './reducing.js';

const BINARY = [
  'add',
  'subtract',
  'multiply',
  'divide',
  'floorDivide',
  'remainder',
  'power',
  'bitwiseAnd',
  'bitwiseOr',
  'bitwiseXor',
  'leftShift',
  'rightShift',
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
  declare readonly subtract: BinaryMethod<'difference', D, K>;
  declare readonly multiply: BinaryMethod<'same', D, K>;
  declare readonly divide: BinaryMethod<'averaged', D, K>;
  declare readonly floorDivide: BinaryMethod<'floored', D, K>;
  declare readonly remainder: BinaryMethod<'numeric', D, K>;
  declare readonly power: BinaryMethod<'numeric', D, K>;
  declare readonly bitwiseAnd: BinaryMethod<'same', D, K>;
  declare readonly bitwiseOr: BinaryMethod<'same', D, K>;
  declare readonly bitwiseXor: BinaryMethod<'same', D, K>;
  declare readonly leftShift: BinaryMethod<'numeric', D, K>;
  declare readonly rightShift: BinaryMethod<'numeric', D, K>;
  declare readonly equal: BinaryMethod<'bool', D, K>;
  declare readonly notEqual: BinaryMethod<'bool', D, K>;
  declare readonly less: BinaryMethod<'bool', D, K>;
  declare readonly lessEqual: BinaryMethod<'bool', D, K>;
  declare readonly greater: BinaryMethod<'bool', D, K>;
  declare readonly greaterEqual: BinaryMethod<'bool', D, K>;
  declare readonly negative: UnaryMethod<'same', D, K>;
  declare readonly abs: UnaryMethod<'part', D, K>;
  declare readonly invert: UnaryMethod<'same', D, K>;
  declare readonly conj: UnaryMethod<'same', D, K>;
  declare readonly clip: ClipMethod<D, K>;
  declare readonly round: RoundMethod<D, K>;

  /**
   * To JavaScript's operators, an array of no axes is its number. Any other is text to `+`, and an
   * error to the rest, which would otherwise give NaN or compare that text.
   */
  [Symbol.toPrimitive](hint: 'string' | 'number' | 'default'): unknown {
    const { dtype, ndim, shape } = this;
    if (hint !== 'string' && ndim === 0 && 'biuf'.includes(dtype.kind)) {
      const element = scalarAt(this.operand);
      return typeof element === 'object' ? Number(element) : element;
    }
    if (hint !== 'number') return (this as { toString(): string }).toString();
    const given = `an array of ${dtype.toString()} and shape ${showShape(shape)}`;
    const remedy = 'use methods such as multiply and less, or item()';
    throw typeError('ARGUMENT', `${given} is not a number; ${remedy}`);
  }

  static {
    const define = (name: string, call: (a: ArrayState, ...rest: never[]) => unknown): void => {
      const value = named(name, function (this: ArrayState, ...rest: never[]) {
        return call(this, ...rest);
      });
      Object.defineProperty(this.prototype, name, { value, writable: true, configurable: true });
    };
    for (const name of BINARY) define(name, (a, b, options) => callUfunc(name, [a, b], options));
    define('negative', (a, options) => callUfunc('negative', [a], options));
    define('abs', (a, options) => callUfunc('absolute', [a], options));
    define('invert', (a, options) => callUfunc('invert', [a], options));
    // Unlike the function, NumPy's method leaves bools as they are, which `floor` does too.
    define('conj', (a, options) =>
      callUfunc(a.dtype.kind === 'b' ? 'floor' : 'conjugate', [a], options),
    );
    define('clip', (a, min, max, options) => callClip(a, [min, max], options));
    define('round', (a, decimals, options) => callRound(a, decimals, options));
  }
}
