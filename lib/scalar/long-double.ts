import { LONG_DOUBLE } from '../dtype/formats.js';
import { rangeError, show, typeError } from '../support/errors.js';
import { refuseOptions } from '../support/options.js';
import { floatText, parseDecimal } from './decimal.js';
import {
  compareRatios,
  inverted,
  negated,
  numberOfRatio,
  product,
  type Ratio,
  ratioOfInteger,
  ratioOfNumber,
  rounded,
  sum,
} from './exact.js';

export type LongDoubleLike = LongDouble | number | bigint | string;

/** The exact value of a real scalar, or of decimal text. */
export function ratioOf(value: LongDoubleLike): Ratio {
  if (value instanceof LongDouble) return value.ratio;
  if (typeof value === 'number') return ratioOfNumber(value);
  if (typeof value === 'bigint') return ratioOfInteger(value);
  if (typeof value !== 'string') {
    throw typeError(
      'VALUE',
      `expected a number, bigint, LongDouble or decimal string, got ${show(value)}`,
    );
  }
  const ratio = parseDecimal(value);
  if (ratio === null) throw rangeError('VALUE', `expected a decimal number, got ${show(value)}`);
  return ratio;
}

/** Lets this module, and no user, construct from an exact value. */
class Exactly {
  constructor(readonly ratio: Ratio) {}
}

/**
 * One value of the platform's C `long double`. It is immutable, and parses and prints without loss.
 * JavaScript's operators see only the nearest `number`; use the methods to keep every bit.
 *
 * @example
 * new LongDouble(1).add(finfo('longdouble').eps).equals(1); // => false
 */
export class LongDouble {
  /** @internal */
  readonly ratio: Ratio;

  /** Rounds `value` to the nearest long double. Pass decimal fractions as strings: '0.1'. */
  constructor(value: LongDoubleLike);
  /** @internal */
  constructor(value: Exactly);
  constructor(value: LongDoubleLike | Exactly) {
    this.ratio = rounded(
      LONG_DOUBLE.format,
      value instanceof Exactly ? value.ratio : ratioOf(value),
    );
    Object.freeze(this);
  }

  /** @internal */
  static nearestTo(ratio: Ratio): LongDouble {
    return new LongDouble(new Exactly(ratio));
  }

  /** this + other, rounded to the nearest long double. */
  add(other: LongDoubleLike): LongDouble {
    refuseOptions('add', arguments[1]);
    return LongDouble.nearestTo(sum(this.ratio, operand(other)));
  }

  /** this - other, rounded to the nearest long double. */
  subtract(other: LongDoubleLike): LongDouble {
    refuseOptions('subtract', arguments[1]);
    return LongDouble.nearestTo(sum(this.ratio, negated(operand(other))));
  }

  /** this * other, rounded to the nearest long double. */
  multiply(other: LongDoubleLike): LongDouble {
    refuseOptions('multiply', arguments[1]);
    return LongDouble.nearestTo(product(this.ratio, operand(other)));
  }

  /** this / other, rounded to the nearest long double. */
  divide(other: LongDoubleLike): LongDouble {
    refuseOptions('divide', arguments[1]);
    return LongDouble.nearestTo(product(this.ratio, inverted(operand(other))));
  }

  /** -1, 0 or 1 as this is below, equal to or above `other`; NaN if either is NaN. */
  compare(other: LongDoubleLike): number {
    refuseOptions('compare', arguments[1]);
    return compareRatios(this.ratio, operand(other));
  }

  /** Whether the values are equal. NaN equals nothing, and -0 equals 0. */
  equals(other: LongDoubleLike): boolean {
    refuseOptions('equals', arguments[1]);
    return this.compare(other) === 0;
  }

  /** The nearest `number`. */
  valueOf(): number {
    return numberOfRatio(this.ratio);
  }

  /** The shortest decimal that reads back as this value. */
  toString(): string {
    refuseOptions('toString', arguments[0]);
    return floatText(LONG_DOUBLE.format, this.ratio);
  }

  /** The same text as `toString`, which keeps the digits that a JSON number would lose. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `LongDouble('${this.toString()}')`;
  }
}

function operand(value: LongDoubleLike): Ratio {
  return (value instanceof LongDouble ? value : new LongDouble(value)).ratio;
}
