/** Questions about dtypes, under NumPy's names. */
import { rangeError, show, typeError } from '../support/errors.js';
import { checkOptions, nearest, refuseOptions } from '../support/options.js';
import { allowsCast, type Casting, checkCasting, promote } from './casting.js';
import { DType } from './dtype.js';
import { isTime } from './families.js';
import type { DTypeTag } from './names.js';
import { dtypeIn, toDType } from './parse.js';
import type { Promoted } from './promoted.js';
import type { DTypeLike, Spelled, TagOf, TypedArray } from './spec.js';

/** NumPy's abstract types, each with the one above it and the kinds below it. */
const ABSTRACT = {
  generic: [null, 'biufcmMSUVTO'],
  number: ['generic', 'iumfc'],
  integer: ['number', 'ium'],
  signedinteger: ['integer', 'im'],
  unsignedinteger: ['integer', 'u'],
  inexact: ['number', 'fc'],
  floating: ['inexact', 'f'],
  complexfloating: ['inexact', 'c'],
  flexible: ['generic', 'SUV'],
  character: ['flexible', 'SU'],
} as const;

type AbstractKind = keyof typeof ABSTRACT;

function isAbstract(spec: unknown): spec is AbstractKind {
  return typeof spec === 'string' && Object.hasOwn(ABSTRACT, spec);
}

/**
 * Whether the first is the second, or belongs to it: either may be an abstract kind, such as
 * 'floating'. Byte order, size and unit play no part.
 *
 * @example
 * issubdtype('int32', 'integer'); // => true
 */
export function issubdtype(arg1: DTypeLike, arg2: DTypeLike): boolean {
  refuseOptions('issubdtype', arguments[2]);
  if (isAbstract(arg1)) {
    const [above] = ABSTRACT[arg1];
    if (!isAbstract(arg2)) toDType(arg2);
    return arg1 === arg2 || (above !== null && issubdtype(above, arg2));
  }
  const { kind, type } = toDType(arg1);
  return isAbstract(arg2) ? ABSTRACT[arg2][1].includes(kind) : type === toDType(arg2).type;
}

const STANDARD_KINDS = {
  bool: 'b',
  'signed integer': 'i',
  'unsigned integer': 'u',
  integral: 'iu',
  'real floating': 'f',
  'complex floating': 'c',
  numeric: 'iufc',
} as const;

type StandardKind = keyof typeof STANDARD_KINDS | DType;

/** Whether the dtype is of a kind of the array API standard, or is a given dtype, or any of a list. */
export function isdtype(dtype: DTypeLike, kind: StandardKind | readonly StandardKind[]): boolean {
  refuseOptions('isdtype', arguments[2]);
  const given = toDType(dtype);
  const matches = (each: unknown): boolean => {
    if (each instanceof DType) return each.type === given.type;
    if (typeof each !== 'string')
      throw typeError('ARGUMENT', `kind must be a string or a DType, got ${show(each)}`);
    if (Object.hasOwn(STANDARD_KINDS, each))
      return STANDARD_KINDS[each as keyof typeof STANDARD_KINDS].includes(given.kind);
    const hint = `did you mean '${nearest(each, Object.keys(STANDARD_KINDS))}'?`;
    throw rangeError('ARGUMENT', `${show(each)} is not a kind of dtype; ${hint}`);
  };
  return [kind].flat().map(matches).includes(true);
}

/**
 * Whether `casting`, by default 'safe', allows a cast from a dtype, or that of an array, to
 * another.
 *
 * @example
 * canCast('int32', 'float32'); // => false
 * canCast('float64', 'float32', { casting: 'same_kind' }); // => true
 */
export function canCast(
  from: DTypeLike | TypedArray | { readonly dtype: DType },
  to: DTypeLike,
  options?: { readonly casting?: Casting },
): boolean {
  const { casting } = checkOptions('canCast', options, ['casting']);
  const [source, target, rule] = [dtypeIn(from), toDType(to), checkCasting(casting, 'safe')];
  // `astype` would keep the unit, but the question here is about the dtype without one.
  const losesUnit = source.step !== null && isTime(target) && target.step === null;
  return losesUnit ? rule === 'unsafe' : allowsCast(source, target, rule);
}

/**
 * The smallest dtype that holds the values of both, in the host's byte order.
 *
 * @example
 * promoteTypes('int8', 'uint8').name; // => int16
 * promoteTypes('int64', 'uint64').name; // => float64
 */
export function promoteTypes<const A extends DTypeLike, const B extends DTypeLike>(
  type1: Spelled<A>,
  type2: Spelled<B>,
): DType<Promoted<Extract<TagOf<A>, DTypeTag>, Extract<TagOf<B>, DTypeTag>>>;
export function promoteTypes(type1: unknown, type2: unknown): DType {
  refuseOptions('promoteTypes', arguments[2]);
  return promote(toDType(type1), toDType(type2));
}
