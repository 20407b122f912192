/** Where each of NumPy's methods puts a quantile among sorted values. See Hyndman and Fan (1996). */

export interface QuantileMethod {
  /** The place of quantile `q` among `n` values, counted from 0. It may lie beyond either end. */
  readonly place: (n: number, q: number) => number;
  /** Whether a place can lie between two values. */
  readonly interpolates: boolean;
}

const discrete = (place: QuantileMethod['place']): QuantileMethod => ({
  place,
  interpolates: false,
});
const continuous = (place: QuantileMethod['place']): QuantileMethod => ({
  place,
  interpolates: true,
});

/** The methods that take value number k, from 1, to be quantile (k - alpha) / (n + 1 - alpha - beta). */
function plottingPosition(alpha: number, beta = alpha): QuantileMethod {
  return continuous((n, q) => n * q + (alpha + q * (1 - alpha - beta)) - 1);
}

function roundedToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

export const QUANTILE_METHODS = {
  inverted_cdf: discrete((n, q) => Math.ceil(n * q - 1)),
  averaged_inverted_cdf: continuous((n, q) => (Math.ceil(n * q - 1) + Math.floor(n * q)) / 2),
  closest_observation: discrete((n, q) => roundedToEven(n * q) - 1),
  interpolated_inverted_cdf: plottingPosition(0, 1),
  hazen: plottingPosition(1 / 2),
  weibull: plottingPosition(0),
  linear: continuous((n, q) => (n - 1) * q),
  median_unbiased: plottingPosition(1 / 3),
  normal_unbiased: plottingPosition(3 / 8),
  lower: discrete((n, q) => Math.floor((n - 1) * q)),
  higher: discrete((n, q) => Math.ceil((n - 1) * q)),
  midpoint: continuous((n, q) => (Math.floor((n - 1) * q) + Math.ceil((n - 1) * q)) / 2),
  nearest: discrete((n, q) => roundedToEven((n - 1) * q)),
} satisfies Record<string, QuantileMethod>;

export type QuantileMethodName = keyof typeof QUANTILE_METHODS;
