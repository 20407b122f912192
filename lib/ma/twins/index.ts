/** The functions that `ma` shares with the top level. */
export * from './arranging.js';
export * from './creation.js';
export * from './elementwise.js';
export { mr } from './mr.js';
export * from './selecting.js';
