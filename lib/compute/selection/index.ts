export type { IndexArray, IndexItem } from './indexing.js';
export type { FlatView } from '../../ndarray/iteration/flat.js';
export type { NDIterator } from '../../ndarray/iteration/nditer.js';
export * from './finding.js';
export * from '../../ndarray/iteration/functions.js';
export * from './picking.js';
export * from './putting.js';
export * from './splicing.js';
