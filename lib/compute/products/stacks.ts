/** The product of two stacks of matrices, [..., m, k] by [..., k, n]: its data, mask and flags. */
import { currentBackend } from '../../backend/current.js';
import type { MaskedView, MatmulRequest } from '../../backend/types.js';
import { multiplyObjects } from '../../backend/values/matmul.js';
import { promote } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { broadcastView, partsOf, transposed, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView, unwrittenView } from '../../operand/allocate.js';
import { auditCasts, auditResult } from '../../operand/float-audit.js';
import { isWatched } from '../../operand/float-status.js';
import { either, type Fold, folded, not } from '../../operand/kernels.js';
import type { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { upTo } from '../../support/shape.js';

/** The two factors. Their stacks broadcast to that of the result. */
export type Factors = readonly [MaskedView, MaskedView];

function isByColumns({ strides, ndim }: View): boolean {
  return strides[ndim - 2] !== 0 && Math.abs(strides[ndim - 2]) < Math.abs(strides[ndim - 1]);
}

function multiplyNumbers(request: MatmulRequest): void {
  const { dtype, a, b, aMask, bMask, out } = request;
  const [rows, columns] = out.shape.slice(-2);
  // Beside a vector a matrix is read only once, so it had better be in the order of its memory.
  const flips = rows === 1 ? columns > 1 && isByColumns(b) : columns === 1 && isByColumns(a);
  const flipped = (): Omit<MatmulRequest, 'dtype'> => ({
    a: transposed(b),
    b: transposed(a),
    aMask: bMask && transposed(bMask),
    bMask: aMask && transposed(aMask),
    out: transposed(out),
  });
  // True terms are counted in floats, which multiply faster than 64-bit integers.
  currentBackend().matmul({
    ...(flips ? flipped() : request),
    dtype:
      dtype.kind === 'b' && a.dtype.kind === 'b' && b.dtype.kind === 'b' ? NUMERIC.float64 : dtype,
  });
}

function multiplyInto(out: View, dtype: DType, [a, b]: Factors): View {
  const spread = (view: View): View =>
    broadcastView(view, [...out.shape.slice(0, -2), ...view.shape.slice(-2)]);
  (dtype.kind === 'O' ? multiplyObjects : multiplyNumbers)({
    dtype,
    a: spread(a.data),
    b: spread(b.data),
    aMask: a.mask && spread(a.mask),
    bMask: b.mask && spread(b.mask),
    out,
  });
  return out;
}

/** Reduces the rows of the first factor, or the columns of the second, to broadcast to the result. */
function alongTerms(which: number, input: MaskedView, fold: Omit<Fold, 'axes'>): View {
  const axis = input.data.ndim - 1 - which;
  return withNewAxes(folded(input, { ...fold, axes: [axis] }), axis, [1]);
}

function findMask(mask: View, factors: Factors, strict: boolean): void {
  const { bool, float64 } = NUMERIC;
  const length = factors[0].data.shape[factors[0].data.ndim - 1];
  const foldMasks = (kernel: Fold['kernel'], dtype: DType): View[] =>
    factors.flatMap(({ mask: data }, which) =>
      data ? alongTerms(which, { data, mask: null }, { kernel, dtype }) : [],
    );
  const mostOf = (data: View): number =>
    firstElement(
      folded({ data, mask: null }, { kernel: 'max', dtype: float64, axes: upTo(data.ndim) }),
    ) as number;
  const [a, b] = factors.map((factor) => factor.mask);
  if (length === 0) {
    transfer(mask, flagView(true));
  } else if (strict || a === null || b === null) {
    transfer(mask, foldMasks(strict ? 'max' : 'min', bool).reduce(either, flagView(false)));
  } else if (foldMasks('sum', float64).reduce((sum, gaps) => sum + mostOf(gaps), 0) < length) {
    // No row and column have enough gaps between them to cover every term.
    transfer(mask, flagView(false));
  } else {
    const valid = (gaps: View): MaskedView => ({ data: not(gaps), mask: null });
    transfer(mask, not(multiplyInto(mask, bool, [valid(a), valid(b)])));
  }
}

/** Stands the extremes of each row and column in for its elements, as the audit of a sum does. */
function audit(name: string, dtype: DType, factors: Factors, { data, liveMask }: Operand): void {
  auditCasts(
    name,
    factors.map(({ data: from, mask }) => ({
      from,
      to: from.withDType(dtype),
      where: mask && not(mask),
    })),
  );
  const inputs = factors.flatMap(({ data: values, mask }, which) =>
    partsOf(values).flatMap((part) =>
      (['min', 'max'] as const).map((kernel) =>
        alongTerms(which, { data: part, mask }, { kernel, dtype: part.dtype.native }),
      ),
    ),
  );
  auditResult(name, {
    inputs,
    result: data,
    ignored: liveMask,
    recomputed(wide) {
      const wider = promote(dtype, wide);
      return multiplyInto(unwrittenView(wider, data.shape), wider, factors);
    },
    nonzero: () => flagView(false),
  });
}

/** Writes all of `result`, whose mask must be live if that of a factor is. */
export function multiplyStacks(
  name: string,
  result: Operand,
  factors: Factors,
  { dtype, strict }: { readonly dtype: DType; readonly strict: boolean },
): void {
  multiplyInto(result.data, dtype, factors);
  if (result.liveMask) findMask(result.liveMask, factors, strict);
  if (isWatched() && dtype.kind !== 'O') audit(name, dtype, factors, result);
}
