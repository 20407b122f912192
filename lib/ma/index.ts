export { maskedPrintOption } from '../array/printing/masked-option.js';
export { type Masked, masked } from '../scalar/masked.js';
export * from './basics/index.js';
export * from './shared/reductions.js';
export * from './shared/index.js';
export * from './statistics/index.js';
