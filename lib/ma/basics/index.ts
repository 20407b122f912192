export { array, compressed, filled, isMasked, nomask } from '../construction.js';
export { MaskedArray, type MaskedArrayOptions } from '../masked-array.js';
export * from '../masking.js';
