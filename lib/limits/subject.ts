/** The things whose limits one can ask for, and the dtype of each. */
import type { DType } from '../dtype/dtype.js';
import type { DTypeTag } from '../dtype/names.js';
import { dtypeIn, toDType } from '../dtype/parse.js';
import type {
  Spelled,
  TagOf,
  TagOfTypedArray,
  TypedArray,
  TypedArrayClass,
} from '../dtype/spec.js';
import type { Complex, Real } from '../scalar/complex.js';
import { dtypeOfScalar } from '../scalar/element.js';
import type { LongDouble } from '../scalar/long-double.js';

/** A dtype, or an array of it. */
export type Typed<D extends DTypeTag = DTypeTag> = DType<D> | { readonly dtype: DType<D> };

export type Subject = Typed | string | TypedArrayClass | TypedArray | bigint | Real | Complex<Real>;

export type TagOfSubject<S> =
  S extends Typed<infer D>
    ? D
    : S extends TypedArray
      ? TagOfTypedArray<S>
      : S extends bigint
        ? 'int64'
        : S extends number | Complex
          ? 'float64'
          : S extends LongDouble | Complex<LongDouble>
            ? 'longdouble'
            : S extends Complex<Real>
              ? 'float64' | 'longdouble'
              : Extract<TagOf<S>, DTypeTag>;

/** `S`, unless it is a literal that spells neither a dtype nor one of `Others`. */
export type SpelledSubject<S, Others = never> = S &
  ([Exclude<Extract<S, string>, Others>] extends [never] ? unknown : Spelled<S>);

export function dtypeOfSubject(subject: unknown): DType {
  return (typeof subject === 'string' ? null : dtypeOfScalar(subject)) ?? dtypeIn(subject);
}

const QUANTIZED = {
  qint8: 'int8',
  quint8: 'uint8',
  qint32: 'int32',
  quint4x2: 'uint8',
  quint2x4: 'uint8',
} as const;

/** PyTorch's quantized types, which are no dtypes here, and the integer that stores each. */
export type Quantized = typeof QUANTIZED;

export function quantizedTypeOf(subject: unknown): { name: string; storage: DType } | null {
  const name = typeof subject === 'string' ? subject.replace(/^torch\./, '') : '';
  if (!Object.hasOwn(QUANTIZED, name)) return null;
  return { name, storage: toDType(QUANTIZED[name as keyof Quantized]) };
}
