/** isclose, allclose and arrayEqual. */
import { promote, promoteWeak } from '../../dtype/casting.js';
import { isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { type Argument, commonDType, isWeak, operandIn } from '../../operand/arguments.js';
import { anyTrue, not, test } from '../../operand/kernels.js';
import { flatFlags, hasMasked } from '../../operand/masks.js';
import type { Operand } from '../../operand/operand.js';
import { typeError } from '../../support/errors.js';
import { sameShape } from '../../support/shape.js';
import { applyUfunc } from './dispatch.js';
import { isBeyondFormat } from './restate.js';
import { runLoop } from './run.js';

export interface Tolerance {
  readonly rtol: Argument;
  readonly atol: Argument;
  readonly equalNan: boolean;
}

function orBothNaN(flags: Operand, a: Argument, b: Argument): Operand {
  const areNaN = [a, b].map((arg) => applyUfunc('isnan', [arg]));
  return applyUfunc('logicalOr', [flags, applyUfunc('logicalAnd', areNaN)]);
}

/** The same test in steps, for dtypes such as timedelta64. */
function closeInSteps(a: Argument, b: Argument, { rtol, atol, equalNan }: Tolerance): Operand {
  const distance = applyUfunc('absolute', [applyUfunc('subtract', [a, b])]);
  const relative = applyUfunc('multiply', [applyUfunc('absolute', [b]), rtol]);
  const flags = applyUfunc('lessEqual', [distance, applyUfunc('add', [relative, atol])]);
  return equalNan ? orBothNaN(flags, a, b) : flags;
}

export function isclose(a: Argument, b: Argument, tolerance: Tolerance): Operand {
  const { rtol, atol, equalNan } = tolerance;
  const args = [a, b, rtol, atol];
  if (args.some((arg) => !isWeak(arg) && !isNumeric(arg.dtype)))
    return closeInSteps(a, b, tolerance);
  if (commonDType([rtol, atol]).kind === 'c')
    throw typeError('DTYPE', 'rtol and atol must be real');
  const inexact = promoteWeak(commonDType(args), 'f');
  // The formats that NumPy lacks are too coarse to hold a tolerance.
  const dtype = inexact.type.isNumPy ? inexact : promote(inexact, NUMERIC.float32);
  const operands = args.map((arg, i) =>
    operandIn(i < 2 && !isBeyondFormat(arg, inexact) ? inexact : dtype, arg),
  );
  const kernel = equalNan ? 'closeOrNaN' : 'close';
  return runLoop('isclose', {}, { kernel, dtype, result: NUMERIC.bool }, operands, {});
}

/** Whether every flag that is not masked is set. */
function allValid({ data, liveMask }: Operand): boolean {
  return !anyTrue(not(data), liveMask);
}

export function allclose(
  a: Argument,
  b: Argument,
  tolerance: Tolerance,
  maskedEqual: boolean,
): boolean {
  const flags = isclose(a, b, tolerance);
  return (maskedEqual || !hasMasked(flags)) && allValid(flags);
}

function haveSameMask(a: Operand, b: Operand): boolean {
  if (!a.liveMask || !b.liveMask) return !hasMasked(a) && !hasMasked(b);
  return !anyTrue(test('logicalXor', NUMERIC.bool, flatFlags(a.liveMask), flatFlags(b.liveMask)));
}

function isTextBesideNumbers(a: Operand, b: Operand): boolean {
  return 'SUT'.includes(a.dtype.kind) && isNumeric(b.dtype);
}

export function arrayEqual(a: Operand, b: Operand, equalNan: boolean): boolean {
  if (!sameShape(a.shape, b.shape) || isTextBesideNumbers(a, b) || isTextBesideNumbers(b, a))
    return false;
  const flags = applyUfunc('equal', [a, b]);
  const canBeNaN = equalNan && [a, b].every(({ dtype }) => 'fcmM'.includes(dtype.kind));
  return haveSameMask(a, b) && allValid(canBeNaN ? orBothNaN(flags, a, b) : flags);
}
