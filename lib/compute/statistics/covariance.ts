import { NUMERIC } from '../../dtype/dtype.js';
import { broadcastView } from '../../memory/layout.js';
import { test } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { apply, centre, constant, crossed, divide, validity } from './rows.js';

/**
 * Each row is centred on its own mean, and each pair is summed over the observations that both
 * have. It overwrites the data of `rows`.
 */
export function covariance(rows: Operand, ddof: number): Operand {
  const [count, length] = rows.shape;
  const deviations = centre(rows.live);
  const valid = rows.liveMask && validity(rows.liveMask);
  const shared = valid ? crossed(valid, valid) : broadcastView(constant(length), [count, count]);
  return new Operand(
    divide(crossed(deviations, deviations), apply('subtract', shared, constant(ddof))),
    test('lessEqual', NUMERIC.float64, shared, constant(Math.max(ddof, 0))),
  );
}
