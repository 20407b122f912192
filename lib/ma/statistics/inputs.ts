import { toOperand } from '../../array/convert.js';
import { requireInputs } from '../../compute/elementwise/calls.js';
import type { Operand } from '../../operand/operand.js';

/** The required inputs of the function `name`, each with a mask. */
export function maskedOperands(name: string, ...inputs: unknown[]): Operand[] {
  requireInputs(name, inputs);
  return inputs.map((input) => toOperand(input).withMask());
}
