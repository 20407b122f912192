/** Pearson's coefficient of each pair of rows, from the observations that both have. */
import { currentBackend } from '../../backend/current.js';
import type { MaskedView } from '../../backend/types.js';
import { broadcastView, partsOf, sliceAxis, transposed, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView } from '../../operand/allocate.js';
import { anyTrue, both, compute, either, not, test } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { positions } from '../creation/progression.js';
import { diagonalView } from '../selection/diagonal.js';
import { trueRows } from '../selection/nonzero.js';
import { take } from '../selection/take.js';
import {
  alongRows,
  apply,
  centre,
  conjugated,
  constant,
  crossed,
  divide,
  validity,
} from './rows.js';

/** A difference that keeps less than this share of its first term has lost too many digits. */
const LEAST_SHARE = 2 ** -6;

/** A sum of squares below this share of that of its whole row may have underflowed. */
const FAINT = 2 ** -400;

/** How many observations the pairs that are done again may have at one time. */
const BATCH = 2 ** 19;

/** Sums for each pair of rows, about the means of the observations that both have. */
interface Moments {
  readonly products: View;
  /** The sum of the squares of the first row of the pair. */
  readonly squares: View;
}

function squaredSizes(view: View): View {
  return partsOf(view)
    .map((part) => apply('square', part))
    .reduce((a, b) => apply('add', a, b));
}

/** The greatest size of a valid real or imaginary part in each row. */
function peaksOf({ data, mask }: MaskedView): View {
  return partsOf(data)
    .flatMap((part) => (['min', 'max'] as const).map((end) => alongRows(end, { data: part, mask })))
    .map((extreme) => apply('absolute', extreme))
    .reduce((a, b) => apply('maximum', a, b));
}

/** Centres rows in place, scaled so that no square overflows or vanishes. Powers of 2 do it exactly. */
function standardise(rows: MaskedView, peaks = peaksOf(rows)): View {
  const { dtype } = peaks;
  divide(rows.data, compute('ldexp', dtype, dtype, constant(0.5), apply('frexpExponent', peaks)));
  return centre(rows);
}

/** For rows that all have the same observations. A leading axis is a stack. It overwrites them. */
function commonMoments(rows: MaskedView): Moments {
  const deviations = standardise(rows);
  const products = crossed(deviations, deviations);
  const last = products.ndim - 1;
  const own = diagonalView(partsOf(products)[0], 0, last - 1, last);
  return { products, squares: withNewAxes(own, last, [products.shape[last]]) };
}

/** Works out the pairs that `flags` marks again, from their shared observations alone. */
function redo(moments: Moments, rows: Operand, flags: View): void {
  const numbers = positions(rows.shape[0]);
  const pairs = trueRows(
    both(flags, test('lessEqual', numbers.dtype, withNewAxes(numbers, 1, [1]), numbers)),
  );
  const step = Math.ceil(BATCH / rows.shape[1]);
  for (let start = 0; start < pairs.shape[0]; start += step) {
    const batch = sliceAxis(pairs, 0, start, Math.min(step, pairs.shape[0] - start));
    const { data, mask } = take(rows, new Operand(batch), 0).withMask();
    const gaps = either(sliceAxis(mask, 1, 0, 1), sliceAxis(mask, 1, 1, 1));
    const exact = commonMoments({ data, mask: broadcastView(gaps, data.shape) });
    const indices = [batch, sliceAxis(batch, 1, 1, 2, -1)];
    for (const sums of ['products', 'squares'] as const) {
      // The two entries of each 2 by 2 matrix that are off its diagonal.
      const items = diagonalView(sliceAxis(exact[sums], 2, 1, 2, -1), 0, 1, 2);
      const array = withNewAxes(moments[sums], 0, batch.shape);
      currentBackend().scatter({ array, indices, items });
    }
  }
}

/** Flags the pairs for which the correction of the sums `rough` gave `squares` too few digits. */
function doubtfulPairs(squares: View, rough: View, counts: View): View {
  const own = withNewAxes(diagonalView(rough, 0, 0, 1), 1, [1]);
  const least = apply(
    'maximum',
    apply('multiply', rough, constant(LEAST_SHARE)),
    apply('multiply', own, constant(FAINT)),
  );
  const lost = test('less', rough.dtype, squares, least);
  return both(either(lost, transposed(lost)), test('less', counts.dtype, constant(1), counts));
}

/** Centres each row on its own mean, and then corrects each pair for the mean of what it shares. */
function pairwiseMoments(rows: Operand, mask: View): Moments {
  let [gaps, peaks] = [mask, peaksOf(rows.live)];
  // NaN and infinities spoil only the pairs that share them, so they are left out at first.
  const strays = anyTrue(test('notFinite', peaks.dtype, peaks))
    ? both(test('notFinite', rows.dtype, rows.data), not(mask))
    : null;
  if (strays) {
    gaps = either(mask, strays);
    peaks = peaksOf({ data: rows.data, mask: gaps });
  }
  const deviations = standardise({ data: copyOf(rows.data), mask: gaps }, peaks);
  const valid = validity(gaps);
  const sums = crossed(deviations, valid);
  const counts = crossed(valid, valid);
  const means = divide(copyOf(sums), apply('maximum', counts, constant(1)));
  const correction = (others: View): View => apply('multiply', means, conjugated(others));
  const rough = crossed(squaredSizes(deviations), valid);
  const products = apply('subtract', crossed(deviations, deviations), correction(transposed(sums)));
  const squares = apply('subtract', rough, partsOf(correction(sums))[0]);

  redo({ products, squares }, rows, doubtfulPairs(squares, rough, counts));
  if (strays) {
    const spoilt = crossed(strays, not(mask));
    transfer(squares, scalarView(squares.dtype, NaN), either(spoilt, transposed(spoilt)));
  }
  return { products, squares };
}

/** A pair is masked if it has fewer than two observations, or a row is constant over them. */
export function correlation(rows: Operand): Operand {
  const { liveMask } = rows;
  const { products, squares } =
    liveMask && anyTrue(liveMask)
      ? pairwiseMoments(rows, liveMask)
      : commonMoments({ data: rows.data, mask: null });
  const scales = apply('sqrt', apply('multiply', squares, transposed(squares)));
  for (const part of partsOf(divide(products, scales)))
    transfer(part, apply('clip', part, constant(-1), constant(1)));
  return new Operand(products, not(scales));
}
