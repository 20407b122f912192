import { toArray } from '../array/convert.js';
import { elementAt } from '../array/elements.js';
import type { ArrayInput, KindOf, TagOfInput } from '../array/inputs.js';
import type { ArrayOf } from '../array/kinds.js';
import type { ElementOf } from '../array/record-view.js';
import { take } from '../compute/selection/take.js';
import { NUMERIC } from '../dtype/dtype.js';
import { reshapedView, sliceAxis } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import type { NDArray } from '../ndarray/ndarray.js';
import { firstElement, scalarView } from '../operand/allocate.js';
import { Operand } from '../operand/operand.js';
import { copyOf } from '../operand/transfer.js';
import { rangeError } from '../support/errors.js';
import {
  checkBoolean,
  checkCount,
  checkOptions,
  type Exact,
  type NoOptions,
} from '../support/options.js';
import { type Shape, type ShapeLike, showShape, sizeOf } from '../support/shape.js';
import { drawnIntegers } from './bounded.js';
import { sampleOf, sampleShape, type SizeOption } from './samples.js';
import { shuffledPositions } from './shuffling.js';
import { checkWeights, weightedPositions } from './weighted.js';

export interface ChoiceOptions extends SizeOption {
  /** False picks no item twice. */
  readonly replace?: boolean;
  /** The probability of each item. The default is the same for all. */
  readonly p?: ArrayInput;
}

type Chosen<O, One, Many> = O extends { readonly size: ShapeLike }
  ? Many
  : [Extract<O['size' & keyof O], ShapeLike>] extends [never]
    ? One
    : One | Many;

function chosenPositions(count: number, shape: Shape, options: ChoiceOptions): View {
  const [{ p = null }, wanted] = [options, sizeOf(shape)];
  const replace = checkBoolean('replace', options.replace, true);
  if (wanted > count && (count === 0 || !replace)) {
    const how = replace ? '' : ' without replacement';
    throw rangeError('ARGUMENT', `cannot choose ${wanted} of ${count} items${how}`);
  }
  if (p !== null) return weightedPositions(shape, checkWeights(p, count), replace);
  if (replace) return drawnIntegers(shape, scalarView(NUMERIC.int64, BigInt(count) - 1n));
  // A copy, so that a few picks do not keep the whole permutation alive.
  return reshapedView(copyOf(sliceAxis(shuffledPositions(count), 0, 0, wanted)), shape) as View;
}

/** Random items of an array of one axis, or random integers below a count. */
export function choice<const O extends ChoiceOptions = NoOptions>(
  a: number | bigint,
  options?: Exact<O, ChoiceOptions>,
): Chosen<O, number, NDArray<'int64'>>;
export function choice<A extends ArrayInput, const O extends ChoiceOptions = NoOptions>(
  a: A,
  options?: Exact<O, ChoiceOptions>,
): Chosen<O, ElementOf<TagOfInput<A>, KindOf<A>>, ArrayOf<KindOf<A>, TagOfInput<A>>>;
export function choice(a: unknown, given?: ChoiceOptions): unknown {
  const options = checkOptions('choice', given, ['size', 'replace', 'p']);
  const shape = sampleShape(options.size);
  const items = toArray(a);
  if (items.ndim === 0) {
    const count = checkCount('a', elementAt(items));
    if (!Number.isSafeInteger(count))
      throw rangeError('ARGUMENT', `a must be below 2^53, got ${count}; use randint`);
    const positions = chosenPositions(count, shape ?? [], options);
    return shape === null ? Number(firstElement(positions)) : sampleOf(positions, shape);
  }
  if (items.ndim > 1)
    throw rangeError('SHAPE', `a must have one axis, got shape ${showShape(items.shape)}`);
  const positions = new Operand(chosenPositions(items.size, shape ?? [], options));
  const chosen = items.derive(take(items.operand, positions, 0));
  return shape === null ? elementAt(chosen) : chosen;
}
