/** The options of printing, and their current values. */
import type { AnyArray } from '../../array/kinds.js';
import type { Complex } from '../../scalar/complex.js';
import type { LongDouble } from '../../scalar/long-double.js';
import type { Datetime64, Timedelta64 } from '../../scalar/time.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import {
  checkBoolean,
  checkChoice,
  checkCount,
  checkFunction,
  checkNumber,
  checkOptions,
  refuseOptions,
} from '../../support/options.js';

const FORMATTER_NAMES = [
  'all',
  'intKind',
  'floatKind',
  'complexKind',
  'strKind',
  'bool',
  'int',
  'float',
  'longfloat',
  'complexfloat',
  'longcomplexfloat',
  'datetime',
  'timedelta',
  'numpystr',
  'object',
  'void',
] as const;

export type FormatterName = (typeof FORMATTER_NAMES)[number];

// prettier-ignore
interface Formatted extends Record<FormatterName, unknown> {
  bool: boolean; int: number | bigint; intKind: number | bigint;
  float: number; longfloat: LongDouble; floatKind: number | LongDouble;
  complexfloat: Complex; longcomplexfloat: Complex<LongDouble>; complexKind: Complex | Complex<LongDouble>;
  datetime: Datetime64; timedelta: Timedelta64; numpystr: string | Uint8Array; strKind: string | Uint8Array;
}

/** It is a method's type, so that a function may declare the narrower element that it will get. */
type Writer<Element> = { write(element: Element): string }['write'];

/** Functions that write one element, by family of dtypes. The most specific one is used. */
export type Formatter = { readonly [Name in FormatterName]?: Writer<Formatted[Name]> | null };

const FLOAT_MODES = ['maxprec', 'maxprec_equal', 'fixed', 'unique'] as const;

/** How arrays print. `setPrintoptions` changes these. */
export interface PrintOptions {
  /** The most digits after the point of a float. At first 8. */
  readonly precision: number;
  /** An array with more elements than this is summarised. At first 1000. */
  readonly threshold: number;
  /** How many items a summary shows at each end of an axis. At first 3. */
  readonly edgeitems: number;
  /** The characters in a line. At first 75. */
  readonly linewidth: number;
  /** Whether small floats go without an exponent. */
  readonly suppress: boolean;
  /** The text of NaN. At first 'nan'. */
  readonly nanstr: string;
  /** The text of infinity. At first 'inf'. */
  readonly infstr: string;
  /** What goes before a positive number: nothing ('-'), a plus or a space. */
  readonly sign: '-' | '+' | ' ';
  /** How `precision` is read: as a limit, a limit with equal lengths, a fixed length, or not at all. */
  readonly floatmode: (typeof FLOAT_MODES)[number];
  /** Functions that write one element, by family of dtypes. The most specific one is used. */
  readonly formatter: Formatter | null;
  /** Writes the `repr` of every plain array. */
  readonly overrideRepr: ((array: AnyArray) => string) | null;
}

export type PrintChanges = { readonly [Name in keyof PrintOptions]?: PrintOptions[Name] | null };

/** Exact digits take time that grows faster than their number. */
const MAX_PRECISION = 5000;

function checkPrecision(name: string, value: unknown): number {
  const precision = checkCount(name, value);
  if (precision <= MAX_PRECISION) return precision;
  throw rangeError('ARGUMENT', `${name} must be at most ${MAX_PRECISION}, got ${precision}`);
}

export function checkText(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw typeError('ARGUMENT', `${name} must be a string, got ${show(value)}`);
}

function checkFormatter(name: string, value: unknown): Formatter {
  const formatter = { ...checkOptions(name, value as Formatter, FORMATTER_NAMES) };
  for (const key of FORMATTER_NAMES) checkFunction(`${name}.${key}`, formatter[key] ?? String);
  return Object.freeze(formatter);
}

const CHECKS: Readonly<Record<keyof PrintOptions, (name: string, value: unknown) => unknown>> = {
  precision: checkPrecision,
  threshold: checkNumber,
  edgeitems: checkCount,
  linewidth: checkNumber,
  suppress: (name, value) => checkBoolean(name, value, false),
  nanstr: checkText,
  infstr: checkText,
  sign: (name, value) => checkChoice(name, value, ['-', '+', ' '], '-'),
  floatmode: (name, value) => checkChoice(name, value, FLOAT_MODES, 'maxprec'),
  formatter: checkFormatter,
  overrideRepr: checkFunction,
};

const NAMES = Object.keys(CHECKS) as (keyof PrintOptions)[];

/** `base` with those of the changes that are given. */
export function withChanges(base: PrintOptions, changes: PrintChanges): PrintOptions {
  const entries = NAMES.map((name) => {
    const value = changes[name] ?? null;
    return [name, value === null ? base[name] : CHECKS[name](name, value)];
  });
  return Object.freeze(Object.fromEntries(entries)) as PrintOptions;
}

let current: PrintOptions = Object.freeze({
  precision: 8,
  threshold: 1000,
  edgeitems: 3,
  linewidth: 75,
  suppress: false,
  nanstr: 'nan',
  infstr: 'inf',
  sign: '-',
  floatmode: 'maxprec',
  formatter: null,
  overrideRepr: null,
});

/** The current options. Pass them to `setPrintoptions` to bring them back. */
export function getPrintoptions(): PrintOptions {
  refuseOptions('getPrintoptions', arguments[0]);
  return current;
}

/** Changes how arrays print. As in NumPy, each call also resets `formatter` and `overrideRepr`. */
export function setPrintoptions(options?: PrintChanges): void {
  const changes = checkOptions('setPrintoptions', options, NAMES);
  current = withChanges({ ...current, formatter: null, overrideRepr: null }, changes);
}
