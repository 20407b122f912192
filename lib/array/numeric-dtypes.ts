/** The numeric dtypes by name, as in `np.float32`. A missing one would be read as no dtype. */
import { type DType, NUMERIC } from '../dtype/dtype.js';

/** The same as `dtype('bool')`. */
export const bool: DType<'bool'> = NUMERIC.bool;

/** The same as `dtype('int8')`. */
export const int8: DType<'int8'> = NUMERIC.int8;

/** The same as `dtype('int16')`. */
export const int16: DType<'int16'> = NUMERIC.int16;

/** The same as `dtype('int32')`. */
export const int32: DType<'int32'> = NUMERIC.int32;

/** The same as `dtype('int64')`. */
export const int64: DType<'int64'> = NUMERIC.int64;

/** The same as `dtype('uint8')`. */
export const uint8: DType<'uint8'> = NUMERIC.uint8;

/** The same as `dtype('uint16')`. */
export const uint16: DType<'uint16'> = NUMERIC.uint16;

/** The same as `dtype('uint32')`. */
export const uint32: DType<'uint32'> = NUMERIC.uint32;

/** The same as `dtype('uint64')`. */
export const uint64: DType<'uint64'> = NUMERIC.uint64;

/** The same as `dtype('bfloat16')`. */
export const bfloat16: DType<'bfloat16'> = NUMERIC.bfloat16;

/** The same as `dtype('float16')`. */
export const float16: DType<'float16'> = NUMERIC.float16;

/** The same as `dtype('float32')`. */
export const float32: DType<'float32'> = NUMERIC.float32;

/** The same as `dtype('float64')`. */
export const float64: DType<'float64'> = NUMERIC.float64;

/** The same as `dtype('longdouble')`. */
export const longdouble: DType<'longdouble'> = NUMERIC.longdouble;

/** The same as `dtype('complex64')`. */
export const complex64: DType<'complex64'> = NUMERIC.complex64;

/** The same as `dtype('complex128')`. */
export const complex128: DType<'complex128'> = NUMERIC.complex128;

/** The same as `dtype('clongdouble')`. */
export const clongdouble: DType<'clongdouble'> = NUMERIC.clongdouble;
