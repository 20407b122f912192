export type { IndexArray, IndexItem } from './indexing.js';
export type { FlatView } from '../../array/iteration/flat.js';
export type { NDIterator } from '../../array/iteration/nditer.js';
export * from './finding.js';
export * from '../../array/functions/selecting/iterating.js';
export * from './picking.js';
export * from './putting.js';
export * from './splicing.js';
