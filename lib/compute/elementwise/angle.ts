import { partsOf } from '../../memory/layout.js';
import { Operand } from '../../operand/operand.js';
import { applyUfunc } from './dispatch.js';

/** The argument of complex numbers. That of a real number is 0 or half a turn. */
export function angleOf(z: Operand, inDegrees: boolean): Operand {
  const [re, im] = partsOf(z.data);
  const radians = applyUfunc('arctan2', [im ? new Operand(im) : 0, new Operand(re, z.mask)]);
  if (!inDegrees) return radians;
  const out = { operand: radians, hardMask: false };
  return applyUfunc('multiply', [radians, 180 / Math.PI], { out });
}
