/** The real float behind a float or complex dtype, and its values. */
import { type DType, isInteger, partOf } from '../dtype/dtype.js';
import type { FloatFormat } from '../dtype/formats.js';
import type { ComplexName, DTypeTag, FloatName, PartOf } from '../dtype/names.js';
import type { Real } from '../scalar/complex.js';
import { numberOfRatio, type Ratio, rounded } from '../scalar/exact.js';
import { LongDouble } from '../scalar/long-double.js';
import { wrongKind } from './info.js';
import { dtypeOfSubject, quantizedTypeOf } from './subject.js';

export type FloatOf<D extends DTypeTag> = D extends FloatName | ComplexName
  ? Extract<PartOf<D>, FloatName>
  : never;

export interface FloatType {
  /** In the host's byte order. */
  readonly dtype: DType;
  readonly format: FloatFormat;
}

/** `integerHint` tells someone who passed an integer dtype what to do instead. */
export function floatTypeOf(caller: string, subject: unknown, integerHint = ''): FloatType {
  const quantized = quantizedTypeOf(subject);
  const dtype = quantized?.storage ?? dtypeOfSubject(subject);
  const { format } = dtype.type;
  if (format !== null) return { dtype: partOf(dtype).native, format };
  const name = quantized?.name ?? dtype.toString();
  throw wrongKind(caller, 'a float or complex dtype', name, isInteger(dtype) ? integerHint : '');
}

/** The element that is nearest to x. */
export function nearestElement({ dtype, format }: FloatType, x: Ratio): Real {
  return dtype.type.id === 'longdouble'
    ? LongDouble.nearestTo(x)
    : numberOfRatio(rounded(format, x));
}
