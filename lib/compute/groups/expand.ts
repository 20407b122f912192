import { NUMERIC } from '../../dtype/dtype.js';
import { scalarView } from '../../operand/allocate.js';
import { anyTrue, test } from '../../operand/kernels.js';
import { hasMasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { rangeError } from '../../support/errors.js';
import { checkAxis, showShape } from '../../support/shape.js';
import { take } from '../selection/take.js';
import type { Labels } from './labels.js';

/** The value of each group at all its elements: the axes of the keys take the place of `axis`. */
export function expand(statistic: Operand, { keys, codes }: Labels, given: unknown): Operand {
  const { shape } = statistic;
  const axis = given === undefined || given === null ? 0 : checkAxis(given, shape.length);
  if (shape[axis] !== keys.size) {
    const expected = `a value for each of the ${keys.size} groups along axis ${axis}`;
    throw rangeError('SHAPE', `the statistic must have ${expected}, got shape ${showShape(shape)}`);
  }
  // A mask with nothing set would double the work.
  const values = hasMasked(statistic) ? statistic : new Operand(statistic.data);
  const { uint32 } = NUMERIC;
  const strays = test('equal', uint32, codes, scalarView(uint32, keys.size));
  return take(values, new Operand(codes, anyTrue(strays) ? strays : null), axis).withMask();
}
