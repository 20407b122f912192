import { currentBackend } from '../backend/current.js';
import { type DType, isInexact, isInteger } from '../dtype/dtype.js';
import type { DTypeTag, IntegerName, UnsignedName } from '../dtype/names.js';
import type { ScalarOf } from '../scalar/element.js';
import {
  cached,
  checkConvention,
  type Convention,
  frozenInfo,
  type LimitsOptions,
  wrongKind,
} from './info.js';
import {
  dtypeOfSubject,
  type Quantized,
  quantizedTypeOf,
  type SpelledSubject,
  type Subject,
  type TagOfSubject,
  type Typed,
} from './subject.js';
import { numpyIntegerTexts, torchIntegerTexts } from './texts.js';

type QuantizedName = keyof Quantized;
type Stored<D> = D extends QuantizedName ? Quantized[D] : D;

type IntegerOf<S> = S extends QuantizedName
  ? S
  : S extends `torch.${infer Name extends QuantizedName}`
    ? Name
    : Extract<TagOfSubject<S>, IntegerName>;

/** The limits of the integer type `D`. */
export interface IntegerInfo<D extends IntegerName | QuantizedName = IntegerName | QuantizedName> {
  /** The name of the dtype. */
  readonly dtype: D;
  /** 'i' if it is signed, otherwise 'u'. */
  readonly kind: Stored<D> extends infer Name ? (Name extends UnsignedName ? 'u' : 'i') : never;
  /** The size of one number. */
  readonly bits: number;
  /** The lowest value. */
  readonly min: ScalarOf<Stored<D>>;
  /** The highest value. */
  readonly max: ScalarOf<Stored<D>>;
  /** Bits without the sign. */
  readonly digits: number;
  /** Every decimal integer with this many digits fits. */
  readonly digits10: number;
  /** 0, as for every integer in C++. */
  readonly maxDigits10: number;
  /** PyTorch's repr, or under NumPy's convention its table. */
  toString(): string;
}

function describe(name: string, dtype: DType, convention: Convention): IntegerInfo {
  const { lowest, max, digits, digits10, maxDigits10 } = currentBackend().limits(dtype.native);
  const layout = { dtype: name, kind: dtype.kind, bits: 8 * dtype.itemsize };
  const info = { ...layout, min: lowest, max, digits, digits10, maxDigits10 } as IntegerInfo;
  const texts = convention === 'numpy' ? numpyIntegerTexts : torchIntegerTexts;
  return frozenInfo(info, () => texts(info));
}

function notAnInteger(dtype: DType): TypeError {
  const hint = isInexact(dtype)
    ? 'use finfo for floats'
    : dtype.kind === 'b'
      ? 'bool is not supported'
      : '';
  return wrongKind('iinfo', 'an integer dtype', dtype.toString(), hint);
}

const infos = new Map<string, IntegerInfo>();

/**
 * The limits of an integer dtype, which may also be given by an array, a bigint or the name of one
 * of PyTorch's quantized types. Equal limits are the same frozen object.
 *
 * @example
 * iinfo('int8').min; // => -128
 * iinfo('int64').max; // => 9223372036854775807n
 */
export function iinfo<D extends DTypeTag>(
  dtype: Typed<D>,
  options?: LimitsOptions,
): IntegerInfo<Extract<D, IntegerName>>;
export function iinfo<const S extends Subject>(
  dtype: SpelledSubject<S, QuantizedName | `torch.${QuantizedName}`>,
  options?: LimitsOptions,
): IntegerInfo<IntegerOf<S>>;
export function iinfo(subject: unknown, options?: LimitsOptions): IntegerInfo {
  const convention = checkConvention('iinfo', options);
  const quantized = quantizedTypeOf(subject);
  const dtype = quantized?.storage ?? dtypeOfSubject(subject);
  if (!isInteger(dtype)) throw notAnInteger(dtype);
  const name = quantized?.name ?? dtype.name;
  return cached(infos, `${convention} ${name}`, () => describe(name, dtype, convention));
}
