import type { Operand } from '../operand.js';
import { applyToNumbers, type UfuncSettings } from './apply.js';
import type { Argument } from './arguments.js';
import type { UfuncName } from './table.js';

/** Runs an elementwise function on arguments of any dtype. */
export function applyUfunc(
  name: UfuncName,
  args: readonly Argument[],
  settings: UfuncSettings = {},
): Operand {
  return applyToNumbers(name, args, settings);
}
