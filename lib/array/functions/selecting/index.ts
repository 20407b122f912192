export type { IndexArray, IndexItem } from '../../indexing.js';
export type { FlatView } from '../../iteration/flat.js';
export type { NDIterator } from '../../iteration/nditer.js';
export * from './finding.js';
export * from './iterating.js';
export * from './picking.js';
export * from './putting.js';
export * from './splicing.js';
