/** Arrays as sets, of any dtype that sorts. Inputs of several axes are flattened. */
import { sideBySide } from '../../array/beside.js';
import { toOperand } from '../../array/convert.js';
import type { ArrayInput, Checked, KindOf, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf, Joined, Kind } from '../../array/kinds.js';
import { type ArrayState, resultOf, wrap } from '../../array/state.js';
import type { Promoted } from '../../dtype/promoted.js';
import type { Operand } from '../../operand/operand.js';
import {
  checkBoolean,
  checkChoice,
  checkOptions,
  type NoOptions,
  refuseOptions,
} from '../../support/options.js';
import type { Positions } from '../selection/types.js';
import * as sets from './sets.js';

export interface SetOptions {
  /** True promises that neither input repeats a value, which may save time. */
  readonly assumeUnique?: boolean;
}

export interface IntersectOptions extends SetOptions {
  /** Also gives the position at which each value first occurs in each input. */
  readonly returnIndices?: boolean;
}

export interface IsinOptions extends SetOptions {
  /** True flags the elements that are not in the set. */
  readonly invert?: boolean;
  /** Accepted for NumPy's sake. */
  readonly kind?: 'sort' | 'table' | null;
}

type Listed<A> = A extends ReadonlySet<infer Member> ? Member[] : A;

type SetKind<A, B, Floor extends Kind> = Joined<KindOf<Listed<A>, Floor>, KindOf<Listed<B>>>;

type Combined<A, B, Floor extends Kind> = ArrayOf<
  SetKind<A, B, Floor>,
  Promoted<TagOfInput<Listed<A>>, TagOfInput<Listed<B>>>
>;

type Indexed<Flag, Values> = Flag extends true ? [Values, Positions, Positions] : Values;

export type Combine<Rest extends unknown[], Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  B extends ArrayInput,
>(
  ar1: A,
  ar2: B,
  ...rest: Rest
) => Combined<A, B, Floor>;

export type Intersect<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends IntersectOptions = NoOptions,
>(
  ar1: A,
  ar2: B,
  options?: Checked<O, IntersectOptions>,
) => Indexed<'returnIndices' extends keyof O ? O['returnIndices'] : false, Combined<A, B, Floor>>;

export type Setdiff<Floor extends Kind = 'plain'> = <A extends ArrayInput, B extends ArrayInput>(
  ar1: A,
  ar2: B,
  options?: SetOptions,
) => ArrayOf<SetKind<A, B, Floor>, TagOfInput<Listed<A>>>;

export type Isin<Floor extends Kind = 'plain'> = <A extends ArrayInput, B extends ArrayInput>(
  element: A,
  testElements: B,
  options?: IsinOptions,
) => ArrayOf<SetKind<A, B, Floor>, 'bool'>;

/** Both inputs, as masked operands if either is. A `Set` stands for the list of its members. */
function setsOf(ar1: unknown, ar2: unknown, willSort = true): [Operand, Operand] {
  const lists = [ar1, ar2].map((input) => (input instanceof Set ? [...input] : input));
  const [a, b] = sideBySide(lists, toOperand, null, willSort);
  return a.mask || b.mask ? [a.withMask(), b.withMask()] : [a, b];
}

function checkAssumed(name: string, given?: SetOptions, others: readonly string[] = []): boolean {
  const known = ['assumeUnique', ...others] as (keyof SetOptions)[];
  return checkBoolean('assumeUnique', checkOptions(name, given, known).assumeUnique, false);
}

/** The distinct values that are in either input, in order. */
export const union1d = function union1d(ar1: unknown, ar2: unknown): ArrayState {
  refuseOptions('union1d', arguments[2]);
  return resultOf(sets.union(...setsOf(ar1, ar2)), [ar1, ar2]);
} as Combine<[]>;

/** The distinct values that are in both inputs, in order. */
export const intersect1d = function intersect1d(
  ar1: unknown,
  ar2: unknown,
  options?: IntersectOptions,
): unknown {
  checkAssumed('intersect1d', options, ['returnIndices']);
  const indices = checkBoolean('returnIndices', options?.returnIndices, false);
  const [values, ...places] = sets.intersection(...setsOf(ar1, ar2), indices);
  const common = resultOf(values, [ar1, ar2]);
  return indices ? [common, ...places.map((place) => wrap(place))] : common;
} as Intersect;

/** The distinct values of `ar1` that are not in `ar2`, in order. */
export const setdiff1d = function setdiff1d(
  ar1: unknown,
  ar2: unknown,
  options?: SetOptions,
): ArrayState {
  const assumed = checkAssumed('setdiff1d', options);
  return resultOf(sets.difference(...setsOf(ar1, ar2), assumed), [ar1, ar2]);
} as Setdiff;

/** The distinct values that are in exactly one input, in order. */
export const setxor1d = function setxor1d(
  ar1: unknown,
  ar2: unknown,
  options?: SetOptions,
): ArrayState {
  const assumed = checkAssumed('setxor1d', options);
  return resultOf(sets.symmetricDifference(...setsOf(ar1, ar2), assumed), [ar1, ar2]);
} as Combine<[options?: SetOptions]>;

/** Whether each element is among `testElements`. A masked element gives masked. */
export const isin = function isin(
  element: unknown,
  testElements: unknown,
  options?: IsinOptions,
): ArrayState {
  checkAssumed('isin', options, ['invert', 'kind']);
  checkChoice('kind', options?.kind, ['sort', 'table'], 'sort');
  const invert = checkBoolean('invert', options?.invert, false);
  return resultOf(sets.isin(...setsOf(element, testElements, false), invert), [element]);
} as Isin;
