/** The statistics, products and set functions of `ma`. */
export { corrcoef, cov } from './covariance.js';
export { allequal, diff, ediff1d } from './differences.js';
export * from './ordering.js';
export { polyfit, vander } from './polynomials.js';
export * from './products.js';
