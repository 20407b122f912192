import type { ArrayInput } from '../../array/inputs.js';
import { checkOptions, refuseOptions } from '../../support/options.js';
import { checkAxes, type Shape, sizeOf } from '../../support/shape.js';
import { shapeable } from './arguments.js';
import type { AxesOption } from './axes.js';

/** The number of axes. */
export function ndim(a: ArrayInput): number {
  refuseOptions('ndim', arguments[1]);
  return shapeable(a).ndim;
}

/** The length of each axis. */
export function shape(a: ArrayInput): Shape {
  refuseOptions('shape', arguments[1]);
  return shapeable(a).shape;
}

/** The number of elements, masked ones included: in all, or along the given axes. */
export function size(a: ArrayInput, options?: AxesOption): number {
  const { axis = null } = checkOptions('size', options, ['axis']);
  const lengths = shape(a);
  return sizeOf(axis === null ? lengths : checkAxes(axis, lengths.length).map((i) => lengths[i]));
}
