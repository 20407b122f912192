export { maskedPrintOption } from '../ndarray/printing/masked-option.js';
export { type Masked, masked } from '../scalar/masked.js';
export * from './basics/index.js';
export * from './twins/index.js';
