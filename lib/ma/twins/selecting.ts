/** Picking and writing elements, with a masked array as the result of any input. */
import { toOperand } from '../../array/convert.js';
import type { ArrayInput, TagOfInput } from '../../array/inputs.js';
import type { AnyArray } from '../../array/kinds.js';
import type { ElementOf } from '../../array/record-view.js';
import { isArray } from '../../array/state.js';
import * as plain from '../../compute/selection/index.js';
import { flagsOf } from '../../compute/selection/nonzero.js';
import type {
  ChooseFunction,
  CompressFunction,
  DiagonalFunction,
  RepeatFunction,
  TakeFunction,
  TraceFunction,
  WhereFunction,
} from '../../compute/selection/types.js';
import { ndenumerate as enumerate } from '../../ndarray/iteration/functions.js';
import { assign } from '../../operand/assign.js';
import { masked } from '../../scalar/masked.js';
import { show, typeError } from '../../support/errors.js';
import { checkBoolean, checkOptions, refuseOptions } from '../../support/options.js';
import { checkCondition } from '../mask-input.js';
import { lift, OF_ARRAY } from './lift.js';

export { nonzero, put } from '../../compute/selection/index.js';

/** The elements at `indices` along an axis. A masked index gives a masked element. */
export const take = lift<TakeFunction<'masked'>>(plain.take, OF_ARRAY);
/** Each element several times. */
export const repeat = lift<RepeatFunction<'masked'>>(plain.repeat, OF_ARRAY);
/** A read-only view of a diagonal. */
export const diagonal = lift<DiagonalFunction<'masked'>>(plain.diagonal, OF_ARRAY);
/** The sum of the valid elements of a diagonal. */
export const trace = lift<TraceFunction<'masked'>>(plain.trace, OF_ARRAY);
/** The slices of `a` for which `condition` is true. */
export const compress = lift<CompressFunction<'masked'>>(plain.compress);
/** For each index, the element of that choice. */
export const choose = lift<ChooseFunction<'masked'>>(plain.choose);

const select = lift<(...args: unknown[]) => unknown>(plain.where);

/** Elements of `x` where `condition` is true and of `y` elsewhere; masked where it is masked. */
export const where = ((...args: [ArrayInput]) => {
  checkCondition(args[0]);
  return args.length === 1 ? plain.where(...args) : select(...args);
}) as WhereFunction<'masked'>;

/** Assigns `values` to the elements of `a` where `mask` is true. Both broadcast to `a`. */
export function putmask(a: AnyArray, mask: ArrayInput, values: ArrayInput): void {
  refuseOptions('putmask', arguments[3]);
  if (!isArray(a)) throw typeError('ARGUMENT', `putmask writes to an array, got ${show(a)}`);
  checkCondition(mask);
  assign(a.target(), toOperand(values, a.dtype), flagsOf(toOperand(mask)));
}

/** The options of `ma.ndenumerate`. */
export interface NdenumerateOptions {
  /** False gives masked elements too, as `masked`. */
  readonly compressed?: boolean;
}

type Entries<A, K extends 'plain' | 'masked'> = IterableIterator<
  [indices: number[], value: ElementOf<TagOfInput<A>, K>]
>;

function* withoutMasked<Entry extends [number[], unknown]>(
  entries: Iterable<Entry>,
): Generator<Entry> {
  for (const entry of entries) if (entry[1] !== masked) yield entry;
}

/** The indices and value of each element that is not masked, in C order. */
export function ndenumerate<A extends ArrayInput>(
  a: A,
  options?: { readonly compressed?: true },
): Entries<A, 'plain'>;
export function ndenumerate<A extends ArrayInput>(
  a: A,
  options: NdenumerateOptions,
): Entries<A, 'masked'>;
export function ndenumerate(a: ArrayInput, options?: NdenumerateOptions): unknown {
  const { compressed } = checkOptions('ndenumerate', options, ['compressed']);
  const entries = enumerate(a);
  return checkBoolean('compressed', compressed, true) ? withoutMasked(entries) : entries;
}
