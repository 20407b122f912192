/** One element that is neither a record nor a subarray, as users pass and get it. */
import { type DType, isNumeric, NUMERIC } from '../dtype/dtype.js';
import { isTime, textDType } from '../dtype/families.js';
import type { ComplexName, FloatName, IntegerName } from '../dtype/names.js';
import { types } from '../support/builtins.js';
import { Complex } from './complex.js';
import type { ElementCodec } from './element-codec.js';
import { LongDouble } from './long-double.js';
import type { Numeric } from './numeric-codec.js';
import { numericElements } from './numeric-elements.js';
import { bytesElements, stringElements, unicodeElements } from './text-elements.js';
import { codePointCount } from './text.js';
import { Datetime64, type Timedelta64, timeElements, TimeValue } from './time.js';

/** A single value of any dtype but object. */
export type Scalar = boolean | Numeric | string | Uint8Array | Datetime64 | Timedelta64 | Date;

type Elements = Record<
  Exclude<IntegerName | FloatName, 'int64' | 'uint64' | 'longdouble'>,
  number
> &
  Record<Exclude<ComplexName, 'clongdouble'>, Complex> & {
    bool: boolean;
    int64: bigint;
    uint64: bigint;
    longdouble: LongDouble;
    clongdouble: Complex<LongDouble>;
    bytes: Uint8Array;
    void: Uint8Array;
    str: string;
    string: string;
    datetime64: Datetime64;
    timedelta64: Timedelta64;
    object: unknown;
  };

/** The JavaScript type of one element of the unstructured dtype `D`. */
export type ScalarOf<D> = D extends keyof Elements ? Elements[D] : never;

/**
 * The dtype that a JavaScript value stands for, or null if it is no scalar. Of the value, only the
 * length of text and the unit of a time play a part.
 */
export function dtypeOfScalar(value: unknown): DType | null {
  if (typeof value === 'number') return NUMERIC.float64;
  if (typeof value === 'boolean') return NUMERIC.bool;
  if (typeof value === 'bigint') return NUMERIC.int64;
  if (typeof value === 'string') return textDType('U', codePointCount(value) || 1);
  if (value instanceof LongDouble) return NUMERIC.longdouble;
  if (value instanceof Complex)
    return value.re instanceof LongDouble ? NUMERIC.clongdouble : NUMERIC.complex128;
  if (value instanceof TimeValue) return value.dtype;
  return types.isDate(value) ? new Datetime64(value).dtype : null;
}

const objectElements: ElementCodec = {
  read: (memory, at) => memory.valueAt(at),
  write: (memory, at, value) => memory.setValueAt(at, value),
};

function newElements(dtype: DType): ElementCodec {
  if (isNumeric(dtype)) return numericElements(dtype);
  if (isTime(dtype)) return timeElements(dtype);
  if (dtype.kind === 'O') return objectElements;
  if (dtype.kind === 'T') return stringElements(dtype);
  return dtype.kind === 'U' ? unicodeElements(dtype) : bytesElements(dtype);
}

const elementCodecs = new WeakMap<DType, ElementCodec>();

export function elementsOf(dtype: DType): ElementCodec {
  let codec = elementCodecs.get(dtype);
  if (codec === undefined) elementCodecs.set(dtype, (codec = newElements(dtype)));
  return codec;
}
