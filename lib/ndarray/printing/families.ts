/** How each family of dtypes writes its elements: in a column of equal widths, and one by one. */
import { type DType, NUMERIC, partOf } from '../../dtype/dtype.js';
import type { FloatFormat } from '../../dtype/formats.js';
import type { Complex, Real } from '../../scalar/complex.js';
import { numberText } from '../../scalar/number-text.js';
import type { TimeValue } from '../../scalar/time.js';
import { floatWords } from './floats.js';
import { literalOf, voidLiteral } from './literals.js';
import type { FormatterName, PrintOptions } from './options.js';
import { widest } from './outline.js';

export interface Column<T = unknown> {
  readonly dtype: DType;
  readonly values: readonly T[];
  /** Whether it is the one element of an array of no axes. */
  readonly isLone: boolean;
}

interface Family<T = never> {
  /** The formatters that can take its place, the most specific first. */
  readonly formatters: readonly FormatterName[];
  /** One element beside masked ones, which NumPy writes as the Python object that it converts to. */
  single(value: T): string;
  /** The default writes each as `single` does. */
  aligned?(column: Column<T>, options: PrintOptions): string[];
}

function flushRight(words: readonly string[]): string[] {
  const width = widest(words);
  return words.map((word) => word.padStart(width));
}

const formatOf = ({ type }: DType): FloatFormat => type.format as FloatFormat;

const bools: Family<boolean> = {
  formatters: ['bool'],
  single: literalOf,
  aligned: ({ values, isLone }) => values.map((x) => literalOf(x).padStart(isLone ? 0 : 5)),
};

const integers: Family<number | bigint> = {
  formatters: ['int', 'intKind'],
  single: String,
  aligned({ values }, { sign }) {
    const plus = sign === '-' || (sign === ' ' && values.some((x) => x < 0)) ? '' : sign;
    return flushRight(values.map((x) => (x < 0 ? '' : plus) + x));
  },
};

const floats: Family<Real> = {
  formatters: ['float', 'floatKind'],
  single: (x) => (typeof x === 'number' ? numberText(x, NUMERIC.float64) : x.toString()),
  aligned: ({ dtype, values }, options) => floatWords(formatOf(dtype), values, options),
};

const complexes: Family<Complex<Real>> = {
  formatters: ['complexfloat', 'complexKind'],
  single: String,
  aligned({ dtype, values }, options) {
    const wordsOf = (part: 're' | 'im', sign: PrintOptions['sign']): string[] => {
      const parts = values.map((z) => z[part]);
      return floatWords(formatOf(dtype), parts, { ...options, sign });
    };
    const imaginary = wordsOf('im', '+').map((word) => word.replace(/ *$/, 'j$&'));
    return wordsOf('re', options.sign).map((word, i) => word + imaginary[i]);
  },
};

function times(name: FormatterName, single: (time: TimeValue) => string): Family<TimeValue> {
  return { formatters: [name], single, aligned: ({ values }) => flushRight(values.map(single)) };
}

const texts: Family<unknown> = { formatters: ['numpystr', 'strKind'], single: literalOf };

const FAMILIES: Readonly<Record<DType['kind'], Family>> = {
  b: bools,
  i: integers,
  u: integers,
  f: floats,
  c: complexes,
  M: times('datetime', (time) => `'${time.toString()}'`),
  m: times('timedelta', (time) => (time.isNaT ? "'NaT'" : `${time.value}`)),
  S: texts,
  U: texts,
  T: texts,
  V: {
    formatters: ['void'],
    single: literalOf,
    aligned: ({ values }) => values.map(voidLiteral),
  },
  O: {
    formatters: ['object'],
    single: (x: unknown) => (Array.isArray(x) ? `list(${literalOf(x)})` : literalOf(x)),
  },
};

export function familyOf(dtype: DType): Family<unknown> {
  const family = FAMILIES[dtype.kind] as Family<unknown>;
  if (partOf(dtype).type.id !== 'longdouble') return family;
  const name = dtype.kind === 'f' ? 'longfloat' : 'longcomplexfloat';
  return { ...family, formatters: family.formatters.with(0, name) };
}
