/** The dtypes that values give. */
import { integerRange } from '../dtype/casting.js';
import { type DType, isInexact, isInteger, NUMERIC } from '../dtype/dtype.js';
import { OBJECT_DTYPE } from '../dtype/families.js';
import { toDType } from '../dtype/parse.js';
import type { DTypeLike } from '../dtype/spec.js';
import { unwrittenView } from '../operand/allocate.js';
import { type Argument, commonDType } from '../operand/arguments.js';
import { hasMasked } from '../operand/masks.js';
import { Operand } from '../operand/operand.js';
import { Complex } from '../scalar/complex.js';
import { dtypeOfScalar } from '../scalar/element.js';
import { isFiniteRatio } from '../scalar/exact.js';
import { type LongDoubleLike, ratioOf } from '../scalar/long-double.js';
import { rangeError } from '../support/errors.js';
import { refuseOptions } from '../support/options.js';
import { toArgument, toOperand } from './convert.js';
import { scalarAt } from './elements.js';
import type { ArrayInput } from './inputs.js';
import { operandBehind } from './values/nesting.js';

/**
 * The dtype that an operation on these arrays, dtypes and scalars computes in. A string is the name
 * of a dtype, and JavaScript numbers are weak.
 *
 * @example
 * resultType('float32', 1.5).name; // => float32
 * resultType('int8', 1.5).name; // => float64
 */
export function resultType(...arraysAndDTypes: (ArrayInput | DTypeLike)[]): DType {
  if (arraysAndDTypes.length === 0)
    throw rangeError('ARGUMENT', 'resultType needs an array, a dtype or a scalar');
  const asArgument = (item: unknown): Argument => {
    const isValue =
      typeof item !== 'string' && (operandBehind(item) ?? dtypeOfScalar(item)) !== null;
    return isValue
      ? toArgument(item)
      : new Operand(unwrittenView(NUMERIC.bool, [0]).withDType(toDType(item)));
  };
  return commonDType(arraysAndDTypes.map(asArgument));
}

const { int8, int16, int32, int64, uint8, uint16, uint32, uint64 } = NUMERIC;

function smallestInteger(value: bigint): DType {
  const fits = (dtype: DType): boolean =>
    value >= integerRange(dtype)[0] && value <= integerRange(dtype)[1];
  return [uint8, uint16, uint32, uint64, int8, int16, int32, int64].find(fits) ?? OBJECT_DTYPE;
}

/** NumPy takes each up to a round number just short of its maximum. */
const FLOAT_BOUNDS: readonly [DType, number][] = [
  [NUMERIC.float16, 65_000],
  [NUMERIC.float32, 3.4e38],
  [NUMERIC.float64, 1.7e308],
  [NUMERIC.complex64, 3.4e38],
  [NUMERIC.complex128, 1.7e308],
];

function smallestInexact(value: unknown, own: DType): DType {
  const parts: unknown[] = value instanceof Complex ? [value.re, value.im] : [value];
  const isWithin = (bound: number) => (part: unknown) =>
    Math.abs(Number(part)) < bound ||
    (own.kind === 'f' && !isFiniteRatio(ratioOf(part as LongDoubleLike)));
  const found = FLOAT_BOUNDS.find(
    ([dtype, bound]) => dtype.kind === own.kind && parts.every(isWithin(bound)),
  );
  return found && found[0].itemsize < own.itemsize ? found[0] : own;
}

/** The smallest dtype of its kind whose range holds a scalar. An array with axes gives its own. */
export function minScalarType(a: ArrayInput): DType {
  refuseOptions('minScalarType', arguments[1]);
  if (typeof a === 'bigint' || Number.isSafeInteger(a))
    return smallestInteger(BigInt(a as number | bigint));
  const operand = toOperand(a);
  const dtype = operand.dtype.native;
  if (operand.data.ndim > 0 || hasMasked(operand)) return dtype;
  if (isInteger(dtype)) return smallestInteger(BigInt(scalarAt(operand) as number | bigint));
  return isInexact(dtype) ? smallestInexact(scalarAt(operand), dtype) : dtype;
}
