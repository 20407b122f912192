/** Uniform and normal floats. */
import type { ArrayInput } from '../array/inputs.js';
import { computeInto } from '../compute/creation/progression.js';
import { NUMERIC } from '../dtype/dtype.js';
import type { View } from '../memory/view.js';
import type { NDArray } from '../ndarray/ndarray.js';
import { anyTrue, compute, test } from '../operand/kernels.js';
import { rangeError } from '../support/errors.js';
import { checkOptions, type Exact, type NoOptions } from '../support/options.js';
import { logOfFraction } from './logarithm.js';
import {
  drawnDoubles,
  type Sampled,
  sampleOf,
  sampleShape,
  type SizeOption,
  toReals,
} from './samples.js';
import { stream } from './stream.js';

const { float64 } = NUMERIC;

type Fill = (values: Float64Array) => void;

function fillUniform(values: Float64Array): void {
  const twister = stream();
  for (let i = 0; i < values.length; i++) values[i] = twister.fraction();
}

/** Marsaglia's polar method: a point in the unit disc gives two deviates. */
function fillNormal(values: Float64Array): void {
  const twister = stream();
  let i = 0;
  if (twister.spareNormal !== null && values.length > 0)
    [values[i++], twister.spareNormal] = [twister.spareNormal, null];
  while (i < values.length) {
    const x = 2 * twister.fraction() - 1;
    const y = 2 * twister.fraction() - 1;
    const square = x * x + y * y;
    if (square >= 1 || square === 0) continue;
    const factor = Math.sqrt((-2 * logOfFraction(square)) / square);
    values[i++] = factor * y;
    if (i < values.length) values[i++] = factor * x;
    else twister.spareNormal = factor * x;
  }
}

const lone = new Float64Array(1);

function standard(fill: Fill, size: unknown): unknown {
  const shape = sampleShape(size);
  if (shape !== null) return sampleOf(drawnDoubles(shape, fill), shape);
  fill(lone);
  return lone[0];
}

function scaled(fill: Fill, size: unknown, offset: View, scale: View): unknown {
  const shape = sampleShape(size, [offset, scale]);
  const values = drawnDoubles(shape ?? [], fill);
  computeInto(values, 'multiply', values, scale);
  computeInto(values, 'add', values, offset);
  return sampleOf(values, shape);
}

/** Floats in [0, 1): one, or an array with the given lengths. */
export function rand(): number;
export function rand(...lengths: [number, ...number[]]): NDArray<'float64'>;
export function rand(...lengths: number[]): number | NDArray<'float64'>;
export function rand(...lengths: number[]): unknown {
  return standard(fillUniform, lengths.length === 0 ? null : lengths);
}

/** Standard normal floats: one, or an array with the given lengths. */
export function randn(): number;
export function randn(...lengths: [number, ...number[]]): NDArray<'float64'>;
export function randn(...lengths: number[]): number | NDArray<'float64'>;
export function randn(...lengths: number[]): unknown {
  return standard(fillNormal, lengths.length === 0 ? null : lengths);
}

/** Floats in [0, 1). */
export function random<const O extends SizeOption = NoOptions>(
  options?: Exact<O, SizeOption>,
): Sampled<O, number, 'float64'>;
export function random(options?: SizeOption): unknown {
  return standard(fillUniform, checkOptions('random', options, ['size']).size);
}

export interface UniformOptions extends SizeOption {
  /** The default is 0. */
  readonly low?: ArrayInput;
  /** The default is 1. */
  readonly high?: ArrayInput;
}

/** Floats spread evenly from `low` up to `high`. */
export function uniform<const O extends UniformOptions = NoOptions>(
  options?: Exact<O, UniformOptions>,
): Sampled<O, number, 'float64'>;
export function uniform(given?: UniformOptions): unknown {
  const options = checkOptions('uniform', given, ['low', 'high', 'size']);
  const { low: from = 0, high: to = 1, size = null } = options;
  if (
    size === null &&
    typeof from === 'number' &&
    typeof to === 'number' &&
    Number.isFinite(to - from)
  )
    return from + (to - from) * rand();
  const [low, high] = [toReals('low', from), toReals('high', to)];
  const width = compute('subtract', float64, float64, high, low);
  if (anyTrue(test('notFinite', float64, width)))
    throw rangeError('ARGUMENT', 'high - low must be finite');
  return scaled(fillUniform, size, low, width);
}

export interface NormalOptions extends SizeOption {
  /** The mean. The default is 0. */
  readonly loc?: ArrayInput;
  /** The standard deviation. The default is 1. */
  readonly scale?: ArrayInput;
}

/** Normally distributed floats. */
export function normal<const O extends NormalOptions = NoOptions>(
  options?: Exact<O, NormalOptions>,
): Sampled<O, number, 'float64'>;
export function normal(given?: NormalOptions): unknown {
  const options = checkOptions('normal', given, ['loc', 'scale', 'size']);
  const { loc: mean = 0, scale: spread = 1, size = null } = options;
  if (size === null && typeof mean === 'number' && typeof spread === 'number' && spread > 0)
    return mean + spread * randn();
  const [loc, scale] = [toReals('loc', mean), toReals('scale', spread)];
  if (anyTrue(test('signbit', float64, scale), test('isnan', float64, scale)))
    throw rangeError('ARGUMENT', 'scale must not be negative');
  return scaled(fillNormal, size, loc, scale);
}
