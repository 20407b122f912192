/** Formulas as public functions. */
import { toTarget } from '../../array/convert.js';
import { floored } from '../../array/floored.js';
import type { Checked, KindOfRows, OutOr } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Joined, Kind, OfKind } from '../../array/kinds.js';
import { isArray, resultOf } from '../../array/state.js';
import { operandBehind } from '../../array/values/nesting.js';
import { type DType, isNumeric } from '../../dtype/dtype.js';
import type { DTypeTag } from '../../dtype/names.js';
import { optionalDType } from '../../dtype/parse.js';
import type { DTypeLike, TagOption } from '../../dtype/spec.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import { checkCount, checkOptions, isPlainObject, type NoOptions } from '../../support/options.js';
import { Evaluation, Formula } from './formula.js';
import { parse } from './parse.js';
import { errorAt } from './tokens.js';

/** The options of `evaluate`. */
export interface EvaluateOptions {
  /** The dtype that the result is cast to. */
  readonly dtype?: DTypeLike | null;
  /** The dtype that every array of integers or floats among the variables is read as. */
  readonly readAs?: DTypeLike | null;
  /** An array to write to, which is then returned. It may be one of the variables. */
  readonly out?: AnyArray | null;
  /** The most characters in the formula: 4,096, or fewer. */
  readonly maxLength?: number;
  /** How deeply its terms may be nested: 128, or less. */
  readonly maxDepth?: number;
  /** The most elements in the result of any term. The default is 2^27, or as many as the largest variable has. */
  readonly maxSize?: number;
}

type KindOfVariables<V> = V extends OfKind<infer K> ? K : KindOfRows<V>;

export type EvaluateFunction<Floor extends Kind = 'plain', M extends Mode = 'now'> = <
  V extends object,
  const O extends With<M, EvaluateOptions> = NoOptions,
>(
  formula: string,
  variables: V,
  options?: Checked<O, With<M, EvaluateOptions>>,
) => Outcome<M, OutOr<O, ArrayOf<Joined<Floor, KindOfVariables<V>>, TagOption<O, DTypeTag>>>>;

const OPTIONS = ['dtype', 'readAs', 'out', 'maxLength', 'maxDepth', 'maxSize'] as const;
const [MAX_LENGTH, MAX_DEPTH] = [4096, 128];

/** Clients can send any number of formulas, so only the latest are kept. */
const MOST_KEPT = 256;
const kept = new Map<string, Formula>();

function lowered(name: string, given: unknown, most: number): number {
  const limit = given === undefined ? most : checkCount(name, given);
  if (limit <= most) return limit;
  throw rangeError('ARGUMENT', `${name} must be at most ${most}, got ${limit}`);
}

function numericDType(name: string, given: unknown): DType | null {
  const dtype = optionalDType(given);
  if (dtype === null || isNumeric(dtype) || (name === 'dtype' && !dtype.members && !dtype.subdtype))
    return dtype;
  throw typeError('DTYPE', `${name} cannot be ${dtype.toString()}`);
}

function formulaOf(text: unknown, options: EvaluateOptions, floor: Kind): Formula {
  if (typeof text !== 'string')
    throw typeError('ARGUMENT', `the formula must be a string, got ${show(text)}`);
  const maxLength = lowered('maxLength', options.maxLength, MAX_LENGTH);
  if (text.length > maxLength)
    throw errorAt(
      { column: maxLength + 1 },
      `the formula is longer than maxLength, ${maxLength}`,
      'LIMIT',
    );
  const maxDepth = lowered('maxDepth', options.maxDepth, MAX_DEPTH);
  const [dtype, readAs] = [
    numericDType('dtype', options.dtype),
    numericDType('readAs', options.readAs),
  ];
  const isPlain = floor === 'plain' && maxDepth === MAX_DEPTH && !dtype && !readAs;
  // No formula starts with '#', and the text alone is quicker to look up.
  const key =
    isPlain && !text.startsWith('#')
      ? text
      : `#${floor} ${maxDepth} ${dtype?.toString()} ${readAs?.toString()} ${text}`;
  let formula = kept.get(key);
  if (formula === undefined) {
    formula = new Formula(parse(text, maxDepth), { floor, dtype, readAs });
    if (kept.size === MOST_KEPT) kept.delete(kept.keys().next().value as string);
    kept.set(key, formula);
  }
  return formula;
}

/**
 * Computes a formula in Python's syntax, in one pass over memory. It gives what its steps would give
 * one by one, masked if a variable is. `variables` is an object, or an array of records.
 *
 * @example
 * evaluate('(nir - red) / (nir + red)', { nir: [3, 1], red: [1, 1] }).tolist(); // => [ 0.5, 0 ]
 * evaluate('sqrt(mean((a - b) ** 2))', { a: [1, 9, null], b: 2 }).item(); // => 5
 */
export const evaluate: EvaluateFunction = floored(
  'evaluate',
  (floor) => (text: unknown, variables: unknown, given?: EvaluateOptions) => {
    const options = checkOptions('evaluate', given, OPTIONS);
    if (!isPlainObject(variables) && !operandBehind(variables)?.dtype.members)
      throw typeError(
        'ARGUMENT',
        `variables must be an object or an array of records, got ${show(variables)}`,
      );
    const out = toTarget(options.out);
    const formula = formulaOf(text, options, out?.operand.mask ? 'masked' : floor);
    const maxSize = options.maxSize === undefined ? null : checkCount('maxSize', options.maxSize);
    const result = new Evaluation(formula, variables, maxSize).result(out);
    if (out) return options.out;
    const parents = isPlainObject(variables) ? Object.values(variables) : [];
    const isMasked =
      floor === 'masked' ||
      [variables, ...parents].some((value) => isArray(value) && value.operand.mask);
    return resultOf(
      isMasked ? result.withMask() : result,
      parents.filter((value) => isArray(value) && !value.dtype.members),
    );
  },
);
