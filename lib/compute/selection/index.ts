export * from './finding.js';
export type { IndexArray, IndexItem } from './indexing.js';
export * from './picking.js';
export * from './putting.js';
export { delete, insert } from './splice.js';
