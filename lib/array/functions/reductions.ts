/** The reductions as functions. Each converts its input, and honours a mask if that has one. */
import { toArray } from '../convert.js';
import { reductionFunctions } from '../reduction-calls.js';

const reductions = reductionFunctions<'plain'>(toArray);
export const {
  sum,
  prod,
  mean,
  std,
  min,
  max,
  ptp,
  argmin,
  argmax,
  all,
  any,
  cumsum,
  cumprod,
  median,
} = reductions;
const variance = reductions.var;
export { variance as var };
