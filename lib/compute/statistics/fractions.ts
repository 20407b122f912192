/** The arguments of a quantile. */
import { isScalarInput, toOperand } from '../../array/convert.js';
import { averaged } from '../../dtype/casting.js';
import { type DType, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView } from '../../operand/allocate.js';
import { both, compute, firstTrue, not, test } from '../../operand/kernels.js';
import { requireUnmasked } from '../../operand/masks.js';
import { indexView } from '../../operand/slicing.js';
import { rangeError, typeError } from '../../support/errors.js';
import { checkChoice } from '../../support/options.js';
import { unravel } from '../../support/shape.js';
import { QUANTILE_METHODS, type QuantileMethodName } from './quantile-methods.js';

const METHOD_NAMES = Object.keys(QUANTILE_METHODS) as QuantileMethodName[];

export interface Fractions {
  /** float64, from 0 to 1. */
  readonly q: View;
  readonly method: QuantileMethodName;
  /** The dtype of the quantiles if it has a say in that of the result. */
  readonly precision: DType | null;
}

export function requireReals(name: string, dtype: DType): void {
  if (!isNumeric(dtype) || dtype.kind === 'c')
    throw typeError('DTYPE', `${name} must hold real numbers, got dtype ${dtype.toString()}`);
}

/** Numbers from 0 to `whole`, as fractions of it. */
function fractionsOf(q: View, whole: number): View {
  const { float64 } = NUMERIC;
  requireReals('q', q.dtype);
  const [least, most] = [scalarView(float64, 0), scalarView(float64, whole)];
  const stray = firstTrue(
    not(both(test('lessEqual', float64, least, q), test('lessEqual', float64, q, most))),
  );
  if (stray < 0) return compute('divide', float64, float64, q, most);
  const got = String(firstElement(indexView(q, unravel(stray, q.shape))));
  throw rangeError('VALUE', `q must be from 0 to ${whole}, got ${got}`);
}

export function checkFractions(q: unknown, whole: number, method: unknown): Fractions {
  const points = requireUnmasked('q', toOperand(q));
  return {
    method: checkChoice('method', method, METHOD_NAMES, 'linear'),
    q: fractionsOf(points, whole),
    precision: isScalarInput(q) ? null : averaged(points.dtype),
  };
}
