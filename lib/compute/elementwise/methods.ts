import { scalarAt } from '../../array/elements.js';
import type { Kind } from '../../array/kinds.js';
import { ArrayState } from '../../array/state.js';
import type { DTypeTag } from '../../dtype/names.js';
import { typeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import { showShape } from '../../support/shape.js';
import { callClip, callRound, callUfunc } from './calls.js';
import type { BinaryMethod, ClipMethod, RoundMethod, UnaryMethod } from './types.js';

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
> extends ArrayState<D, K> {
  /**
   * this + other. Like every operator, it works in place if `out` is the array itself.
   *
   * @example
   * const a = array([1, 2], { dtype: 'uint8' });
   * a.add(255).tolist(); // => [ 0, 1 ]
   * a.add(0.5).dtype.name; // => float64
   * a.add(1, { out: a }) === a; // => true
   */
  declare readonly add: BinaryMethod<'same', D, K>;
  /** this - other. */
  declare readonly subtract: BinaryMethod<'difference', D, K>;
  /** this * other. */
  declare readonly multiply: BinaryMethod<'same', D, K>;
  /** this / other. Integers give floats, and a masked array masks what is not finite. */
  declare readonly divide: BinaryMethod<'averaged', D, K>;
  /** this / other, rounded down. An integer over 0 gives 0, which a masked array masks. */
  declare readonly floorDivide: BinaryMethod<'floored', D, K>;
  /** What `floorDivide` leaves. It has the sign of the divisor, unlike JavaScript's `%`. */
  declare readonly remainder: BinaryMethod<'numeric', D, K>;
  /** this ** other. An integer to a negative integer power throws, unless it is masked. */
  declare readonly power: BinaryMethod<'numeric', D, K>;
  /** this & other, for integers and bools. */
  declare readonly bitwiseAnd: BinaryMethod<'same', D, K>;
  /** this | other, for integers and bools. */
  declare readonly bitwiseOr: BinaryMethod<'same', D, K>;
  /** this ^ other, for integers and bools. */
  declare readonly bitwiseXor: BinaryMethod<'same', D, K>;
  /** this << other. A count beyond the width of the dtype gives 0. */
  declare readonly leftShift: BinaryMethod<'numeric', D, K>;
  /** this >> other, which keeps the sign of a signed integer. */
  declare readonly rightShift: BinaryMethod<'numeric', D, K>;
  /** this == other, element by element. For one answer, see `arrayEqual`. */
  declare readonly equal: BinaryMethod<'compared', D, K>;
  /** this != other, element by element. */
  declare readonly notEqual: BinaryMethod<'compared', D, K>;
  /** this < other, element by element. */
  declare readonly less: BinaryMethod<'compared', D, K>;
  /** this <= other, element by element. */
  declare readonly lessEqual: BinaryMethod<'compared', D, K>;
  /** this > other, element by element. */
  declare readonly greater: BinaryMethod<'compared', D, K>;
  /** this >= other, element by element. */
  declare readonly greaterEqual: BinaryMethod<'compared', D, K>;
  /** -this. */
  declare readonly negative: UnaryMethod<'same', D, K>;
  /** The magnitudes, which are real for complex numbers. */
  declare readonly abs: UnaryMethod<'part', D, K>;
  /** ~this, or for bools !this. */
  declare readonly invert: UnaryMethod<'same', D, K>;
  /** The complex conjugates. */
  declare readonly conj: UnaryMethod<'same', D, K>;
  /** The elements, limited to the range from `min` to `max`. Either may be null. */
  declare readonly clip: ClipMethod<D, K>;
  /** The elements to so many decimals, with ties to even. */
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
