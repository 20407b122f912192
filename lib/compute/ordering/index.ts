export { intersect1d, isin, setdiff1d, setxor1d, union1d } from './set-functions.js';
export * from './functions.js';
export * from '../statistics/functions.js';
