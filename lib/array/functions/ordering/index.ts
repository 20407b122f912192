export { intersect1d, isin, setdiff1d, setxor1d, union1d } from './sets.js';
export * from './sorting.js';
export * from './statistics.js';
