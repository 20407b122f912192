/** The functions that `ma` has for the families of compute/. */
export { bfill, ffill, interpolate } from '../../compute/windows/fills.js';
export * from './arranging.js';
export * from './creation.js';
export * from './elementwise.js';
export { mr } from './mr.js';
export * from './ordering.js';
export * from './products.js';
export * from './reductions.js';
export * from './selecting.js';
export * from './statistics.js';
