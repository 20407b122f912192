import { BINARY64 } from '../dtype/formats.js';
import { show, typeError } from '../support/errors.js';
import { refuseOptions } from '../support/options.js';
import { floatText } from './decimal.js';
import { ratioOfNumber } from './exact.js';
import { LongDouble } from './long-double.js';

export type Real = number | LongDouble;

/** Python's way to write a complex number, given the text of its parts. */
export function complexText(re: string, im: string): string {
  const [real, imaginary] = [re, im].map((part) => part.replace(/\.0$/, ''));
  if (real === '0') return `${imaginary}j`;
  return `(${real}${imaginary.startsWith('-') ? '' : '+'}${imaginary}j)`;
}

/** A number for JSON, which would otherwise turn NaN and the infinities into null. */
export function realToJSON(x: Real): number | string {
  if (typeof x !== 'number') return x.toJSON();
  return Number.isFinite(x) ? x : String(x);
}

/** A complex number. Its parts are `LongDouble`s when it comes from a clongdouble array. */
export class Complex<out Part extends Real = number> {
  /** The real part. */
  readonly re: Part;
  /** The imaginary part. */
  readonly im: Part;

  /** `im` is 0 by default. If either part is a `LongDouble`, both become one. */
  constructor(re: Part, im?: Part) {
    const isLong = re instanceof LongDouble || im instanceof LongDouble;
    this.re = checkPart(re, isLong) as Part;
    this.im = checkPart(im ?? 0, isLong) as Part;
    Object.freeze(this);
  }

  /** As Python writes it: '(1+2j)'. */
  toString(): string {
    refuseOptions('toString', arguments[0]);
    const text = (x: Real): string =>
      typeof x === 'number' ? floatText(BINARY64, ratioOfNumber(x)) : x.toString();
    return complexText(text(this.re), text(this.im));
  }

  /** Both parts, with strings for long doubles, NaN and the infinities. */
  toJSON(): { re: number | string; im: number | string } {
    return { re: realToJSON(this.re), im: realToJSON(this.im) };
  }
}

function checkPart(part: unknown, isLong: boolean): Real {
  if (part instanceof LongDouble) return part;
  if (typeof part === 'number') return isLong ? new LongDouble(part) : part;
  throw typeError(
    'VALUE',
    `the parts of a Complex must be numbers or LongDoubles, got ${show(part)}`,
  );
}
