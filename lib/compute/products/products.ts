/** `matmul` and `dot`: their dtypes and shapes, as products of stacks of matrices. */
import { type Casting, promote, requireCast } from '../../dtype/casting.js';
import { type DType, isNumeric } from '../../dtype/dtype.js';
import { isContiguous, type Order, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView } from '../../operand/allocate.js';
import { type Argument, isWeak } from '../../operand/arguments.js';
import { cast } from '../../operand/assign.js';
import type { Operand, Target } from '../../operand/operand.js';
import { deliver, maskingFor, produce } from '../../operand/result.js';
import { transfer } from '../../operand/transfer.js';
import { rangeError, typeError } from '../../support/errors.js';
import { commonShape, type Shape, showShape, upTo } from '../../support/shape.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import { multiplyStacks } from './stacks.js';

export interface ProductSettings {
  readonly out: Target | null;
  /** Masks a result if any of its terms is masked, and not only if all are. */
  readonly strict: boolean;
  readonly dtype?: DType | null;
  readonly casting?: Casting;
  readonly order?: Order;
}

/** Both inputs as stacks of matrices, and how a result of `shape` is seen as their product. */
interface Arrangement {
  readonly a: Operand;
  readonly b: Operand;
  readonly shape: Shape;
  readonly asStack: (view: View) => View;
  readonly isFortran?: boolean;
}

function dtypeFor(name: string, inputs: readonly Operand[], settings: ProductSettings): DType {
  const { dtype: wanted = null, casting = 'same_kind', out } = settings;
  const given = inputs.map((input) => input.dtype);
  for (const each of wanted ? [...given, wanted] : given) {
    if (!isNumeric(each) && each.kind !== 'O')
      throw typeError('DTYPE', `${name} does not take dtype ${each.toString()}`);
  }
  const dtype = (wanted ?? given.reduce(promote)).native;
  for (const each of given) requireCast(`an input of ${name}`, each, dtype, casting);
  if (out) requireCast(`the result of ${name}`, dtype, out.operand.dtype, casting);
  return dtype;
}

function product(name: string, arrangement: Arrangement, settings: ProductSettings): Operand {
  const { shape, asStack, isFortran } = arrangement;
  const { out, strict } = settings;
  const dtype = dtypeFor(name, [arrangement.a, arrangement.b], settings);
  const [a, b] = [arrangement.a, arrangement.b].map((input) =>
    input.dtype.kind === 'O' && dtype.kind !== 'O' ? cast(input, dtype) : input,
  );
  const plan = {
    dtype,
    shape,
    axes: isFortran ? upTo(shape.length).toReversed() : undefined,
    masking: maskingFor([a, b], a.shape.at(-1) === 0),
  };
  const compute = (result: Operand): void => {
    multiplyStacks(name, result.map(asStack), [a.live, b.live], { dtype, strict });
    // A sum of no terms is masked, but plain arrays have an answer for it.
    if (plan.masking === 'none' && result.liveMask) transfer(result.liveMask, flagView(false));
  };
  // Objects can throw halfway, so they never go straight to `out`.
  if (dtype.kind === 'O') return deliver(produce(plan, null, [], compute), out);
  return produce(plan, out, [a.data, a.liveMask, b.data, b.liveMask], compute);
}

/** A vector becomes a row on the left, and a column on the right. */
function asMatrices(name: string, a: Operand, b: Operand): [Operand, Operand] {
  const left = a.data.ndim === 1 ? a.map((view) => withNewAxes(view, 0, [1])) : a;
  const right = b.data.ndim === 1 ? b.map((view) => withNewAxes(view, 1, [1])) : b;
  const [columns, rows] = [left.shape.at(-1), right.shape.at(-2)];
  if (columns === rows) return [left, right];
  throw rangeError(
    'SHAPE',
    `${name} cannot multiply shapes ${showShape(a.shape)} and ${showShape(b.shape)}: ` +
      `the axes to sum over have lengths ${columns} and ${rows}`,
  );
}

/** Gives a result back the axes that the vectors among the inputs took from it. */
function withMatrixAxes(view: View, a: Operand, b: Operand): View {
  const columns = b.data.ndim === 1 ? withNewAxes(view, view.ndim, [1]) : view;
  return a.data.ndim === 1 ? withNewAxes(columns, columns.ndim - 1, [1]) : columns;
}

/** Gives the axes that hold the matrices or vectors of input 0, of input 1, or of the result, 2. */
export type CoreAxes = (which: number, ndim: number, count: number) => readonly number[];

export function matmul(
  x1: Operand,
  x2: Operand,
  settings: ProductSettings,
  coreAxes: CoreAxes | null = null,
): Operand {
  if (x1.data.ndim === 0 || x2.data.ndim === 0)
    throw rangeError('SHAPE', 'matmul needs inputs of at least one dimension; use multiply');
  const coreLast = (which: number, ndim: number, count: number): number[] => {
    const core = coreAxes?.(which, ndim, count) ?? [];
    return [...upTo(ndim).filter((axis) => !core.includes(axis)), ...core];
  };
  const [first, second] = [x1, x2].map((input, which) => {
    const axes = coreLast(which, input.data.ndim, Math.min(input.data.ndim, 2));
    return input.map((view) => view.withAxes(axes));
  });
  const [a, b] = asMatrices('matmul', first, second);
  const core = [...first.shape.slice(-2, -1), ...second.shape.slice(1).slice(-1)];
  const whole = [...commonShape([a.shape.slice(0, -2), b.shape.slice(0, -2)]), ...core];
  const axes = coreLast(2, whole.length, core.length);
  const { order } = settings;
  const isFortran =
    order === 'A' ? [x1, x2].every(({ data }) => isContiguous(data, 'F')) : order === 'F';
  const shape = whole.map((_, axis) => whole[axes.indexOf(axis)]);
  const asStack = (view: View): View => withMatrixAxes(view.withAxes(axes), first, second);
  return product('matmul', { a, b, shape, asStack, isFortran }, settings);
}

/** Pairs every row of `x1` with every column of every matrix of `x2`. */
export function dot(x1: Argument, x2: Argument, settings: ProductSettings): Operand {
  if (isWeak(x1) || isWeak(x2) || x1.data.ndim === 0 || x2.data.ndim === 0)
    return applyUfunc('multiply', [x1, x2], { out: settings.out });
  const [left, b] = asMatrices('dot', x1, x2);
  const stack = b.shape.slice(0, -2);
  const rowAxis = left.data.ndim - 2;
  const a = left.map((view) => withNewAxes(view, rowAxis, stack));
  const shape = [...x1.shape.slice(0, -1), ...stack, ...x2.shape.slice(1).slice(-1)];
  const asStack = (view: View): View => {
    if (x1.data.ndim === 1 || stack.length === 0) return withMatrixAxes(view, x1, x2);
    // The rows come before the stack of `x2` in the result, and after it in the product.
    return view.withAxes(upTo(view.ndim).toSpliced(rowAxis, 1).toSpliced(-1, 0, rowAxis));
  };
  return product('dot', { a, b, shape, asStack }, settings);
}
