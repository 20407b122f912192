export * from './compute/arranging/index.js';
export { array, asarray, frombuffer } from './array/conversion.js';
export * from './compute/creation/index.js';
export { minScalarType, resultType } from './array/dtypes.js';
export * from './compute/elementwise/index.js';
export * from './array/numeric-dtypes.js';
export * from './compute/ordering/index.js';
export * from './compute/products/functions.js';
export * from './compute/selection/index.js';
export * from './ndarray/printing/index.js';
/** Random numbers. After `random.seed(n)` they are those of `np.random`. */
export * as random from './random/index.js';
export * from './compute/reductions/functions.js';
export type { ArrayInput } from './array/inputs.js';
export type { AnyArray } from './array/kinds.js';
export { NDArray } from './ndarray/ndarray.js';
export { type ElementOf, RecordView } from './array/record-view.js';
export { type Plain, toPlain } from './array/values/to-plain.js';
export { backend, setThreads } from './backend/current.js';
export type { BackendInfo } from './backend/types.js';
export { DType } from './dtype/dtype.js';
export type { DTypeTag, Struct, Subarray } from './dtype/names.js';
export { dtype } from './dtype/parse.js';
export { canCast, isdtype, issubdtype, promoteTypes } from './dtype/queries.js';
export type { DTypeLike } from './dtype/spec.js';
export * from './io/binary.js';
export * from './io/chunks/index.js';
export * from './io/csv/index.js';
export * from './limits/index.js';
/** Masked arrays: arrays with gaps, which every operation skips or passes on. */
export * as ma from './ma.js';
export type { MaskedArray } from './ma/masked-array.js';
export { errstate, floatStatus } from './operand/float-status.js';
export { newaxis, type Slice, slice } from './operand/slicing.js';
export { pack } from './records/pack.js';
/** Structured arrays whose fields are also properties. */
export * as rec from './records/rec/index.js';
/** Functions that join, stack and edit structured arrays by field. */
export * as recfunctions from './records/recfunctions/index.js';
export { unpack } from './records/unpack.js';
export { Complex } from './scalar/complex.js';
export { LongDouble } from './scalar/long-double.js';
export { Datetime64, Timedelta64 } from './scalar/time.js';
export type { ErrorCode } from './support/errors.js';
export { summarize, Summary } from './summary/summary.js';
export { deserialize } from './workers/deserialize.js';
export type { SerializedArray } from './workers/message.js';
export { serialize } from './workers/serialize.js';
export { toShared } from './workers/shared.js';
