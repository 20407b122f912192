/** Floats as the recorders write them: 'MpE' is the odd integer M times 2^E. */
import { createHash } from 'node:crypto';

import { asIntegerRatio, LongDouble } from 'ndmask';

const WORDS = { nan: NaN, inf: Infinity, '-inf': -Infinity, 0: 0, '-0': -0 };

/** The significand bits of C's long double, by the platform's ABI. */
export const LONG_DOUBLE_DIGITS = (() => {
  const { platform, arch } = process;
  if (platform === 'win32' || arch === 'arm') return 53;
  if (arch === 'x64' || arch === 'ia32') return 64;
  return platform === 'darwin' ? 53 : 113;
})();

/** Whether a fixture's long double is this platform's, in format and in size. */
export function sharesLongDouble(fixture) {
  return fixture.longDoubleDigits === LONG_DOUBLE_DIGITS && process.arch !== 'ia32';
}

/** integer * 2^exponent. The integer must not be 0. */
export function exactText(integer, exponent) {
  const zeros = (integer & -integer).toString(2).length - 1;
  return `${integer >> BigInt(zeros)}p${exponent + zeros}`;
}

/** The text of a number, a bool or a LongDouble. */
export function exact(x) {
  if (x instanceof LongDouble) {
    const word = String(x).replace(/\.0$/, '');
    if (word in WORDS) return word;
    const [numerator, denominator] = asIntegerRatio(x);
    return exactText(numerator, 1 - denominator.toString(2).length);
  }
  let [value, exponent] = [Number(x), 0];
  const word = Object.keys(WORDS).find((key) => Object.is(WORDS[key], value));
  if (word !== undefined) return word;
  for (; !Number.isInteger(value); exponent--) value *= 2;
  return exactText(BigInt(value), exponent);
}

/** The element of the dtype that a text stands for. */
export function fromExact(text, dtype = 'float64') {
  const make = (value) => (dtype === 'longdouble' ? new LongDouble(value) : Number(value));
  if (text in WORDS) return make(WORDS[text]);
  const [integer, exponent] = text.split('p').map(BigInt);
  return make(exponent < 0n ? `${integer * 5n ** -exponent}e${exponent}` : integer << exponent);
}

/** A short hash of numbers as float64, with every NaN alike. */
export function digest(values) {
  const bytes = Buffer.alloc(8 * values.length);
  Array.from(values, Number).forEach((x, i) => {
    if (Number.isNaN(x)) bytes.writeUInt16LE(0x7ff8, 8 * i + 6);
    else bytes.writeDoubleLE(x, 8 * i);
  });
  return createHash('sha256').update(bytes).digest('hex').slice(0, 16);
}
