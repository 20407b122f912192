/** The class, and the functions of `ma` that make and examine masks. */
export type { MaskedArrayOptions } from '../array-options.js';
export {
  array,
  asanyarray,
  asarray,
  compressed,
  filled,
  isMaskedArray as isMA,
  isMasked,
  isMaskedArray,
  array as maskedArray,
  nomask,
} from '../construction.js';
export { MaskedArray } from '../masked-array.js';
export * from '../masking.js';
export { decode, encode } from '../packing.js';
export * from './all-masked.js';
export * from './builders.js';
export * from './fills.js';
export * from './members.js';
export * from './records.js';
export * from './rowcols.js';
export * from './runs.js';
