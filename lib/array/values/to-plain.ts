/** From arrays, and whatever holds them, to the values that a client expects in JSON. */
import { type DType, partOf } from '../../dtype/dtype.js';
import type { DTypeTag } from '../../dtype/names.js';
import type { TypedArray } from '../../dtype/spec.js';
import { Complex } from '../../scalar/complex.js';
import { numberText } from '../../scalar/number-text.js';
import { Datetime64 } from '../../scalar/time.js';
import { types } from '../../support/builtins.js';
import { locate, quote, rangeError, show, typeError } from '../../support/errors.js';
import { refuseOptions } from '../../support/options.js';
import type { AnyArray } from '../kinds.js';
import type { ListedOf, Nested, RecordView } from '../record-view.js';
import { operandBehind } from './nesting.js';
import { hasToJSON, nestedValues } from './to-values.js';

/** What `toPlain` makes of a `T`. As in `tolist`, records are taken to lie along one axis. */
export type Plain<T> = unknown extends T
  ? unknown
  : T extends bigint
    ? number
    : T extends string | number | boolean | null | undefined
      ? T
      : T extends RecordView<infer D, infer K>
        ? Plain<ListedOf<D, K>>
        : T extends AnyArray<infer D, infer K>
          ? DTypeTag extends D
            ? unknown[]
            : Nested<Plain<ListedOf<D, K>>>[]
          : T extends TypedArray
            ? number[]
            : T extends Complex<infer Part>
              ? Part extends number
                ? { re: number; im: number }
                : { re: string; im: string }
              : T extends { toJSON(): infer Own }
                ? Plain<Own>
                : T extends ReadonlyMap<unknown, infer Item>
                  ? Record<string, Plain<Item>>
                  : T extends ReadonlySet<infer Item>
                    ? Plain<Item>[]
                    : { -readonly [Key in keyof T]: Plain<T[Key]> };

const LARGEST = 2n ** 53n;

/** Far more than any real answer has; it stops a value that contains itself. */
const MAX_NESTING = 256;

function exactNumber(value: bigint): number {
  if (value >= -LARGEST && value <= LARGEST) return Number(value);
  throw rangeError(
    'VALUE',
    `toPlain needs integers within 2^53 of zero, got ${value}; cast to 'float64' to round, or to 'T' for text`,
  );
}

/** As `Date` reads it, which takes no hour without minutes, and years of four digits or six. */
function zonedText(time: Datetime64): string {
  const text = time
    .toString()
    .replace(
      /^(-|(?=\d{5}))(\d+)/,
      (_, sign: string, year: string) => (sign || '+') + year.padStart(6, '0'),
    );
  if (time.isNaT || !text.includes('T')) return text;
  return text.includes(':') ? `${text}Z` : `${text}:00Z`;
}

function plainElement(value: unknown, dtype: DType, outer: unknown[]): unknown {
  if (dtype.kind === 'c') {
    const [{ re, im }, part] = [value as Complex, partOf(dtype)];
    return { re: plainElement(re, part, outer), im: plainElement(im, part, outer) };
  }
  if (typeof value === 'number') {
    const isNarrow = dtype.kind === 'f' && dtype.itemsize < 8;
    return isNarrow && Number.isFinite(value) && value !== 0
      ? Number(numberText(value, dtype))
      : value;
  }
  return value instanceof Uint8Array ? Array.from(value) : plain(value, outer);
}

function plainPart(key: string | number, value: unknown, outer: unknown[]): unknown {
  try {
    return plain(value, outer);
  } catch (error) {
    throw locate(error, typeof key === 'number' ? `at [${key}]` : `in ${quote(key)}`);
  }
}

function plainObject(value: object, outer: unknown[]): unknown {
  const operand = operandBehind(value);
  if (operand) return nestedValues(operand, (item, dtype) => plainElement(item, dtype, outer));
  if (value instanceof Datetime64) return zonedText(value);
  if (value instanceof Complex) return { re: plain(value.re, outer), im: plain(value.im, outer) };
  if (hasToJSON(value)) return plain(value.toJSON(), outer);
  if (Array.isArray(value) || types.isSet(value))
    return Array.from(value as Iterable<unknown>, (item, i) => plainPart(i, item, outer));
  // JSON would have an empty object for each of these.
  if (types.isPromise(value) || types.isAnyArrayBuffer(value) || types.isDataView(value))
    throw typeError(
      'VALUE',
      `toPlain needs arrays, scalars or objects of them, got ${show(value)}`,
    );
  const entries: [unknown, unknown][] = types.isMap(value) ? [...value] : Object.entries(value);
  return Object.fromEntries(
    entries.map(([key, item]) => [String(key), plainPart(String(key), item, outer)]),
  );
}

function plain(value: unknown, outer: unknown[]): unknown {
  if (typeof value === 'bigint') return exactNumber(value);
  if (typeof value !== 'object' || value === null) return value;
  if (outer.includes(value) || outer.length === MAX_NESTING)
    throw rangeError(
      'VALUE',
      `toPlain got a value that contains itself, or nests over ${MAX_NESTING} deep`,
    );
  outer.push(value);
  const result = plainObject(value, outer);
  outer.pop();
  return result;
}

/**
 * A copy of arrays, scalars and the objects around them, as a client wants them in JSON: a number
 * for a 64-bit integer, `Z` after a time of day, the shortest digits of a narrow float, and null for
 * a masked element. An integer beyond 2^53 throws. An array of no axes gives its element.
 *
 * @example
 * const time = array(['2024-05-01T12:30'], { dtype: 'M8[m]' });
 * const temp = ma.array([20.21, null], { dtype: 'float32' });
 * JSON.stringify(toPlain({ time, temp, n: 2n })); // => {"time":["2024-05-01T12:30Z"],"temp":[20.21,null],"n":2}
 */
export function toPlain<T>(value: T): Plain<T>;
export function toPlain(value: unknown): unknown {
  refuseOptions('toPlain', arguments[1]);
  return plain(value, []);
}
