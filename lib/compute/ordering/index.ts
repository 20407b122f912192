export * from './functions.js';
export { intersect1d, isin, setdiff1d, setxor1d, union1d } from './set-functions.js';
