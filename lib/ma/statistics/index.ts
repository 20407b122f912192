/** The statistics, products and set functions of `ma`. */
export { corrcoef, cov } from '../../compute/statistics/covariance-functions.js';
export { allequal, diff, ediff1d } from '../../compute/statistics/differences.js';
export * from '../twins/ordering.js';
export { polyfit, vander } from '../../compute/statistics/polynomial-functions.js';
export * from '../../compute/products/masked-functions.js';
