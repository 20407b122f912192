/** What a row of the elementwise table says. The functions, their types and both backends follow from it. */
import type { KernelMaker } from './kernel.js';

/** How the dtype to compute in, and that of the result, follow from the common dtype of the inputs. */
export type DTypeRule =
  /** That dtype. Bools are refused, unless `instead` has a kernel for them. */
  | 'same'
  /** As 'same', and two datetimes give a timedelta. */
  | 'difference'
  /** That dtype, with bools as int8. */
  | 'numeric'
  /** As 'numeric', and two timedeltas give an integer. */
  | 'floored'
  /** Integers as float64. */
  | 'averaged'
  /** The smallest float that holds each input. */
  | 'floated'
  /** That dtype, and its real part for the result. */
  | 'part'
  /** Bools, from comparing in that dtype. Integers of any size compare exactly. */
  | 'compared'
  /** Bools, from the truth of the inputs. */
  | 'logical'
  /** Bools, from floats. */
  | 'classified';

/** When a result below the smallest normal number counts. 'always' is for irrational results. */
export type Underflow = 'always' | 'unlessExact';

/** An operation without bounds. It is written for bigints, and gives an estimate for numbers. */
export type Unbounded = (a: bigint, b: bigint) => bigint;

export interface Traits {
  /** The kinds of dtype that it takes. The default is all numbers, 'biufc'. */
  readonly takes?: string;
  /** By kinds of dtype, the kernel that serves them in place of its own. */
  readonly instead?: Readonly<Record<string, string>>;
  /** Whether the kernel takes the inputs in reverse. */
  readonly swapsInputs?: boolean;
  /** Whether a masked array masks results that are not finite, and integers divided by 0. */
  readonly hasDomain?: boolean;
  /** Whether it can raise floating-point flags. */
  readonly rounds?: boolean;
  /** Set if inputs that are not 0 can give a result too small for the format. */
  readonly underflows?: Underflow;
  /** Whether the second input is a divisor. An integer over 0 gives 0. */
  readonly divides?: boolean;
  /** The first inputs, as real and imaginary parts, at which the true result is infinite. */
  readonly poles?: readonly (readonly [re: number, im: number])[];
  /** For arithmetic in which integers can wrap: the true result. */
  readonly unbounded?: Unbounded;
}

/** `Rule` is null for a kernel that is no public function by itself. */
export interface Row<
  Arity extends number = number,
  Rule extends DTypeRule | null = DTypeRule | null,
> {
  readonly arity: Arity;
  readonly rule: Rule;
  /** @internal The function of single values, or the name of the row whose kernel serves. */
  readonly kernel: KernelMaker | string;
  /** @internal */
  readonly traits: Traits;
}

const rowOf =
  <Arity extends number>(arity: Arity) =>
  <Rule extends DTypeRule>(
    rule: Rule,
    kernel: KernelMaker | string,
    traits: Traits = {},
  ): Row<Arity, Rule> => ({ arity, rule, kernel, traits });

/** @internal Their types would bring the whole fallback into the published declarations. */
export const unary = rowOf(1);
/** @internal */
export const binary = rowOf(2);

/** @internal */
export function step(arity: number, kernel: KernelMaker): Row<number, null> {
  return { arity, rule: null, kernel, traits: {} };
}

export const REAL: Traits = { takes: 'biuf' };
export const WHOLE: Traits = { takes: 'biu' };
export const ROUNDS: Traits = { rounds: true };
export const SCALES: Traits = { rounds: true, underflows: 'unlessExact' };
export const DECAYS: Traits = { rounds: true, underflows: 'always' };
export const LIMITED: Traits = { rounds: true, hasDomain: true };
export const DIVIDES: Traits = { ...LIMITED, divides: true };
