/** The functions that a formula can call. Each makes the step that the function of its name makes. */
import type { Kind } from '../../array/kinds.js';
import { checkFill } from '../../array/special-values.js';
import { wrap } from '../../array/state.js';
import type { Row } from '../../backend/fallback/maps/rows.js';
import { MAPS, type UfuncName } from '../../backend/fallback/maps/table.js';
import {
  type ReductionName,
  type ReductionRow,
  REDUCTIONS,
} from '../../backend/fallback/reduce/reducers.js';
import { valueFunction } from '../../backend/values/functions.js';
import { requireCast } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { axesInOrder, broadcastView, partsOf } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView, scalarView, unwrittenView } from '../../operand/allocate.js';
import {
  type Argument,
  commonDType,
  isWeak,
  operandIn,
  type Weak,
} from '../../operand/arguments.js';
import { cast, filled } from '../../operand/assign.js';
import { type Fold, not } from '../../operand/kernels.js';
import { elementMask, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { Complex } from '../../scalar/complex.js';
import { rangeError, show } from '../../support/errors.js';
import { checkInteger, checkNumber, nearest } from '../../support/options.js';
import { commonShape } from '../../support/shape.js';
import { angleOf } from '../elementwise/angle.js';
import { isclose } from '../elementwise/closeness.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import { scaled } from '../elementwise/float-parts.js';
import { clip, round } from '../elementwise/rounding.js';
import { checkReducedAxes } from '../reductions/calls.js';
import { reduceAny } from '../reductions/dispatch.js';
import type { Axes } from '../reductions/reduce.js';
import type { CountOptions } from '../reductions/types.js';
import { where } from '../selection/choose.js';
import { flagsOf } from '../selection/nonzero.js';
import { medianOf } from '../statistics/median.js';
import { camelCase, type Term } from './parse.js';
import { errorAt } from './tokens.js';

/** A bigint is a weak integer, a number a weak float even if it is whole, and null is no bound. */
export type Value = Argument | null;

export type Step = (values: readonly Value[]) => Argument;

export interface Reduction {
  readonly axesOf: (ndim: number) => Axes;
  readonly apply: (input: Operand, axes: Axes, consume?: Fold['consume']) => Operand;
  /** Whether it can take its input a chunk at a time. */
  readonly consumes: boolean;
  /** What its argument goes through first. */
  readonly before: Step | null;
}

const { float64 } = NUMERIC;

export const strong = (value: Argument): Operand =>
  isWeak(value) ? operandIn(commonDType([value]), value) : value;

/** Elsewhere a whole number counts as an integer, so the dtype that a weak float gives must be asked for. */
function floatFor(values: readonly Value[]): DType | null {
  const isWhole = (value: Value): boolean =>
    value instanceof Operand ? 'biu'.includes(value.dtype.kind) : !(value instanceof Complex);
  return values.some((value) => typeof value === 'number') && values.every(isWhole)
    ? float64
    : null;
}

/** Integers as the numbers that a program would pass, unless there is no array to give them a dtype. */
function besideArrays(values: readonly Value[]): Argument[] {
  if (!values.some((value) => value instanceof Operand)) return values as Argument[];
  return values.map((value) =>
    typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value,
  ) as Argument[];
}

/** The most bits of a constant, which keeps `9 ** 9 ** 9` from taking hours. */
const MOST_BITS = 1024;
const EXACT =
  /^(add|subtract|multiply|power|floorDivide|remainder|negative|positive|absolute|invert|bitwise.*|.*Shift)$/;

/** Arithmetic on scalars stays weak, and on integers exact, as in Python. */
function onScalars(name: UfuncName, values: readonly Weak[]): Argument {
  if (EXACT.test(name) && values.every((value) => typeof value === 'bigint')) {
    const grows = name === 'power' || name.endsWith('Shift');
    const exact =
      grows && Math.abs(Number(values[1])) > MOST_BITS
        ? Infinity
        : (valueFunction(name, values.length)(values[0], values[1]) as Weak);
    if (Number.isFinite(Number(exact))) return exact;
    throw rangeError('VALUE', `${name} gives an integer of over ${MOST_BITS} bits`);
  }
  const areBits = MAPS[name].traits.takes === 'biu';
  if (areBits && values.every((value) => typeof value === 'bigint' || Number.isInteger(value)))
    return onScalars(
      name,
      values.map((value) => BigInt(value as number)),
    );
  const result = applyUfunc(name, values);
  return result.dtype.kind === 'b' ? result : (firstElement(result.data) as Weak);
}

function ufunc(name: UfuncName): Step {
  const { rule, traits } = MAPS[name];
  const takesFloats =
    traits.takes !== 'biu' && !['compared', 'logical', 'classified'].includes(rule);
  return (values) => {
    if (values.every(isWeak)) return onScalars(name, values);
    return applyUfunc(name, besideArrays(values), { dtype: takesFloats ? floatFor(values) : null });
  };
}

/** Every step broadcasts all its arguments, since a formula finds its shapes before it runs. */
function spreadOver(input: Operand, other: Operand): Operand {
  const shape = commonShape([other.shape, input.shape]);
  return input.map((view) => broadcastView(view, shape));
}

function masking(flags: Operand, input: Operand): Operand {
  const { data, liveMask, shape } = spreadOver(input, flags);
  const found = unionOf(broadcastView(flagsOf(flags), shape), flags.liveMask, liveMask) as View;
  const copy = copyOf(data);
  const mask = unwrittenView(NUMERIC.bool, shape, axesInOrder(copy, 'K'));
  transfer(mask, found);
  return new Operand(copy, mask);
}

function part(index: number, z: Operand): Operand {
  const found = partsOf(z.data).at(index) ?? broadcastView(scalarView(z.dtype, 0), z.shape);
  return cast(new Operand(found, z.mask), found.dtype);
}

type Other = readonly [fewest: number, most: number, step: (...values: Argument[]) => Argument];

const OTHERS: Readonly<Record<string, Other>> = {
  where: [
    3,
    3,
    (condition, ...choices) => {
      const dtype = floatFor(choices);
      const [x, y] = choices.map((choice) => (dtype ? operandIn(dtype, choice) : choice));
      return where(strong(condition), x, y);
    },
  ],
  clip: [
    2,
    3,
    (...values) => {
      const [x, min, max = null] = besideArrays(values);
      return clip(x, min, max, { dtype: floatFor(values) });
    },
  ],
  filled: [
    2,
    2,
    (x, fill) => {
      const input = spreadOver(strong(x), isWeak(fill) ? strong(x) : fill);
      return new Operand(filled(input, checkFill(isWeak(fill) ? fill : wrap(fill), input.dtype)));
    },
  ],
  round: [1, 2, (x, decimals = 0) => round(strong(x), checkInteger('decimals', decimals), null)],
  real: [1, 1, (z) => part(0, strong(z))],
  imag: [1, 1, (z) => part(1, strong(z))],
  angle: [1, 1, (z) => angleOf(strong(z), false)],
  isclose: [2, 2, (a, b) => isclose(a, b, { rtol: 1e-5, atol: 1e-8, equalNan: false })],
  ldexp: [2, 2, (x, exponent) => scaled(x, exponent, {})],
};

const OF_MASKS: Readonly<Record<string, Other>> = {
  maskedWhere: [2, 2, (condition, x) => masking(strong(condition), strong(x))],
  maskedInvalid: [
    1,
    1,
    (x) => masking(applyUfunc('logicalNot', [applyUfunc('isfinite', [x])]), strong(x)),
  ],
};

const ALIASES: Readonly<Record<string, string>> = {
  abs: 'absolute',
  conj: 'conjugate',
  mod: 'remainder',
  trueDivide: 'divide',
};

const own = <T>(table: Readonly<Record<string, T>>, name: string): T | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;

const ufuncNames = (): string[] => Object.keys(MAPS).filter((name) => own<Row>(MAPS, name)?.rule);

export const castTo =
  (dtype: DType): Step =>
  ([x]) => {
    const input = typeof x === 'bigint' ? operandIn(dtype, x) : strong(x as Argument);
    requireCast('the value', input.dtype, dtype, 'unsafe');
    return cast(input, dtype);
  };

function requireArguments(
  term: Term,
  fewest: number,
  most: number,
  known: readonly string[] = [],
  hint = '',
): void {
  const { name, args, options } = term;
  if (args.length < fewest || args.length > most) {
    const count =
      fewest === most ? `${most} argument${most > 1 ? 's' : ''}` : `${fewest} or ${most} arguments`;
    throw errorAt(term, `${name} takes ${count}, got ${args.length}${hint}`);
  }
  const stray = [...options.keys()].find((option) => !known.includes(option));
  if (stray !== undefined)
    throw errorAt(
      term,
      `${name} has no option ${show(stray)}${known.length > 0 ? `; did you mean '${nearest(stray, known)}'?` : ''}`,
    );
  const none = args.find(({ value }, i) => value === null && (name !== 'clip' || i === 0));
  if (none) throw errorAt(none, `${name} cannot take ${none.name} here`);
}

const validity: Step = ([x]) => {
  const { liveMask, shape } = strong(x as Argument);
  return new Operand(liveMask ? not(elementMask(liveMask, 'all')) : copyOf(flagView(true, shape)));
};

function reduction(term: Term, name: ReductionName | 'count' | 'median'): Reduction {
  const rule = own<ReductionRow>(REDUCTIONS, name)?.rule;
  const hint =
    rule === 'extreme' ? `; use ${name}imum for pairs, or axis=` : '; an axis is given as axis=';
  requireArguments(term, 1, 1, ['axis', 'keepdims', ...(rule === 'spread' ? ['ddof'] : [])], hint);
  const { ddof = 0, ...options } = Object.fromEntries(term.options) as CountOptions & {
    ddof?: Weak;
  };
  const settings = { ddof: checkNumber('ddof', typeof ddof === 'bigint' ? Number(ddof) : ddof) };
  if (rule === 'position' && Array.isArray(options.axis))
    throw errorAt(term, `${name} takes one axis`);
  return {
    axesOf: (ndim) => checkReducedAxes(options, ndim),
    consumes: name !== 'median',
    before: name === 'count' ? validity : null,
    apply(input, axes, consume) {
      return name === 'median'
        ? medianOf(input, axes)
        : reduceAny(name === 'count' ? 'sum' : name, input, { ...axes, ...settings, consume });
    },
  };
}

/** What a call means. With `floor` 'masked', the functions that mask are known too. */
export function meaningOf(term: Term, floor: Kind): Step | Reduction {
  const spelled = camelCase(term.name);
  const name = own(ALIASES, spelled) ?? spelled;
  const row = own<Row>(MAPS, name);
  if (row?.rule) {
    requireArguments(term, row.arity, row.arity);
    const float = term.args.find(({ value }) => typeof value === 'number');
    if (float && row.traits.takes === 'biu')
      throw errorAt(float, `${name} takes integers, got ${float.name}`);
    return ufunc(name as UfuncName);
  }
  const others = floor === 'masked' ? { ...OTHERS, ...OF_MASKS } : OTHERS;
  const other = own(others, name);
  if (other) {
    requireArguments(term, other[0], other[1]);
    return (values) => other[2](...(values as Argument[]));
  }
  const reductions = [...Object.keys(REDUCTIONS), 'count', 'median'];
  if (reductions.includes(name)) return reduction(term, name as ReductionName);
  const dtype = own<DType>(NUMERIC, term.name);
  if (dtype) {
    requireArguments(term, 1, 1);
    return castTo(dtype);
  }
  const known = [
    ...ufuncNames(),
    ...Object.keys({ ...ALIASES, ...others, ...NUMERIC }),
    ...reductions,
  ];
  const hint = own(OF_MASKS, name) ? 'use ma.evaluate' : `did you mean '${nearest(name, known)}'?`;
  throw errorAt(term, `unknown function ${show(term.name)}; ${hint}`);
}
