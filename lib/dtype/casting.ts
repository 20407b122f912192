/** NumPy's rules for which casts are allowed, and which dtype holds the values of two others. */
import { typeError } from '../support/errors.js';
import { checkChoice } from '../support/options.js';
import { sameShape } from '../support/shape.js';
import { type DType, dtypeOfType, isInexact, isNumeric, NUMERIC, subarrayOf } from './dtype.js';
import {
  completedBy,
  isFixedText,
  isRaw,
  isText,
  isTime,
  OBJECT_DTYPE,
  STRING_DTYPE,
  textDType,
  textWidth,
  timeDType,
} from './families.js';
import { BINARY64 } from './formats.js';
import { NUMERIC_TYPES, type ScalarType } from './scalar-types.js';
import { structOf } from './structured.js';
import { commonStep, isCalendar, refines, respells } from './time-steps.js';

/** From the strictest to the loosest. */
const CASTINGS = ['no', 'equiv', 'safe', 'same_kind', 'unsafe'] as const;
export type Casting = (typeof CASTINGS)[number];

export function checkCasting(value: unknown, fallback: Casting): Casting {
  return checkChoice('casting', value, CASTINGS, fallback);
}

/** A cast within a kind, or up this order, keeps the sense of a value if not its precision. */
const KIND_ORDER = 'buifc';

function holdsEveryValue(from: ScalarType, to: ScalarType): boolean {
  if (KIND_ORDER.indexOf(from.kind) > KIND_ORDER.indexOf(to.kind)) return false;
  if (from.kind === 'b') return to.format?.isSigned ?? true;
  if (to.format === null) return to.itemsize > from.itemsize || from === to;
  if (from.format !== null) return to.format.holds(from.format);
  // NumPy counts 64-bit integers as safe in a double, though it rounds the largest.
  return to.format.mantissaBits + 1 >= 8 * from.itemsize || to.format.holds(BINARY64);
}

function loosest(levels: readonly (Casting | null)[]): Casting | null {
  if (levels.includes(null)) return null;
  return CASTINGS.findLast((level) => levels.includes(level)) ?? 'no';
}

/** Fields go by position, as in NumPy. */
function structCasting(from: DType, to: DType): Casting | null {
  const [sources, targets] = [from.members, to.members];
  if (sources && targets) {
    if (sources.length !== targets.length) return null;
    const fields = sources.map((source, i) => {
      const { name, title, dtype, offset } = targets[i];
      const isRenamed = source.name !== name || source.title !== title;
      const place = source.offset === offset ? 'no' : 'equiv';
      return loosest([castingOf(source.dtype, dtype), isRenamed ? 'safe' : place]);
    });
    return loosest([from.itemsize === to.itemsize ? 'no' : 'equiv', ...fields]);
  }
  if (targets) return loosest(['unsafe', ...targets.map(({ dtype }) => castingOf(from, dtype))]);
  return sources?.length === 1 ? loosest(['unsafe', castingOf(sources[0].dtype, to)]) : null;
}

function toRawCasting(from: DType, to: DType): Casting {
  if (from.members) return 'unsafe';
  return to.itemsize >= from.itemsize ? 'safe' : isRaw(from) ? 'same_kind' : 'unsafe';
}

function toTextCasting(from: DType, to: DType): Casting {
  if (from.kind === 'O') return 'unsafe';
  if (to.kind === 'T') return isFixedText(from) || isRaw(from) ? 'same_kind' : 'safe';
  if (isTime(from) || isRaw(from) || (from.kind === 'U' && to.kind === 'S')) return 'unsafe';
  return (textWidth(from) ?? Infinity) <= (textWidth(to) ?? 0) ? 'safe' : 'same_kind';
}

function toTimeCasting(from: DType, to: DType): Casting {
  if (from.kind !== to.kind) {
    const isCount = to.kind === 'm' && 'biu'.includes(from.kind);
    return isCount ? (from.type.id === 'uint64' ? 'same_kind' : 'safe') : 'unsafe';
  }
  if (from.step === null || to.step === null) return 'safe';
  if (respells(from.step, to.step)) return from.swapped === to.swapped ? 'no' : 'equiv';
  if (to.kind === 'm' && isCalendar(from.step) !== isCalendar(to.step)) return 'unsafe';
  return refines(to.step, from.step) ? 'safe' : 'same_kind';
}

/** The strictest rule that allows the cast, or null if none does. */
export function castingOf(from: DType, wanted: DType): Casting | null {
  const to = completedBy(from, wanted);
  if (from.equals(to)) return 'no';
  if (to.kind === 'O' && !from.subdtype) return 'safe';
  if (isRaw(to) && !from.hasobject) return toRawCasting(from, to);
  if (from.subdtype || to.subdtype) {
    const level = sameShape(from.shape, to.shape) ? 'no' : from.subdtype ? 'unsafe' : 'safe';
    return loosest([level, castingOf(from.base, to.base)]);
  }
  if (from.members || to.members) return structCasting(from, to);
  if (from.native.equals(to.native)) return 'equiv';
  if (isText(to)) return toTextCasting(from, to);
  if (isTime(to)) return toTimeCasting(from, to);
  if (!isNumeric(from) || !isNumeric(to))
    return from.kind === 'T' && (to.kind === 'b' || isRaw(to)) ? 'same_kind' : 'unsafe';
  if (holdsEveryValue(from.type, to.type)) return 'safe';
  return KIND_ORDER.indexOf(from.kind) <= KIND_ORDER.indexOf(to.kind) ? 'same_kind' : 'unsafe';
}

export function allowsCast(from: DType, to: DType, casting: Casting): boolean {
  const needed = castingOf(from, to);
  return needed !== null && CASTINGS.indexOf(needed) <= CASTINGS.indexOf(casting);
}

export function requireCast(what: string, from: DType, to: DType, casting: Casting): void {
  if (allowsCast(from, to, casting)) return;
  const rule = castingOf(from, to) === null ? '' : ` under the rule '${casting}'`;
  throw typeError('CAST', `cannot cast ${what} from ${from.toString()} to ${to.toString()}${rule}`);
}

/** A type that NumPy lacks only comes from itself. */
function commonNumber(a: ScalarType, b: ScalarType): DType | null {
  const common = NUMERIC_TYPES.find(
    (type) =>
      (type.isNumPy || type === a || type === b) &&
      holdsEveryValue(a, type) &&
      holdsEveryValue(b, type),
  );
  return common ? dtypeOfType(common) : null;
}

function commonText(a: DType, b: DType): DType | null {
  const kinds = a.kind + b.kind;
  if (kinds.includes('T')) return kinds.includes('U') ? STRING_DTYPE : null;
  if (![a, b].every((dtype) => isText(dtype) || isNumeric(dtype))) return null;
  return textDType(kinds.includes('U') ? 'U' : 'S', Math.max(textWidth(a) ?? 0, textWidth(b) ?? 0));
}

function commonTime(a: DType, b: DType): DType | null {
  const kind = a.kind === 'M' || b.kind === 'M' ? 'M' : 'm';
  const common = timeDType(kind, commonStep(a.step, b.step));
  const fits = (dtype: DType): boolean =>
    allowsCast(dtype, common, isTime(dtype) ? 'same_kind' : 'safe');
  return (kind === 'M' ? isTime(a) && isTime(b) : fits(a) && fits(b)) ? common : null;
}

/** Records promote field by field, and must have the same names. */
function commonStruct(a: DType, b: DType): DType | null {
  if (!sameShape(a.shape, b.shape)) return null;
  if (a.subdtype) {
    const base = commonDTypeOf(a.base, b.base);
    return base && subarrayOf(base, a.shape);
  }
  const [mine, theirs] = [a.members, b.members];
  if (!mine || mine.length !== theirs?.length) return null;
  const drafts = mine.flatMap(({ name, title, dtype }, i) => {
    const common =
      name === theirs[i].name && title === theirs[i].title && commonDTypeOf(dtype, theirs[i].dtype);
    return common ? [{ name, title, dtype: common }] : [];
  });
  return drafts.length === mine.length
    ? structOf(drafts, a.isalignedstruct || b.isalignedstruct)
    : null;
}

/** The smallest dtype that holds every value of both, or null if there is none. */
export function commonDTypeOf(a: DType, b: DType): DType | null {
  if (a.kind === 'O' || b.kind === 'O') return OBJECT_DTYPE;
  if (a.members || a.subdtype) return commonStruct(a, b);
  if (a === b || a.native.equals(b.native)) return a.native;
  if (isText(a) || isText(b)) return commonText(a, b);
  if (isTime(a) || isTime(b)) return commonTime(a, b);
  return isNumeric(a) && isNumeric(b) ? commonNumber(a.type, b.type) : null;
}

export function promote(a: DType, b: DType): DType {
  const common = commonDTypeOf(a, b);
  if (common) return common;
  throw typeError('DTYPE', `${a.toString()} and ${b.toString()} have no common dtype`);
}

/** The kind of a JavaScript scalar, which beside an array has no precision of its own (NEP 50). */
export type WeakKind = 'i' | 'f' | 'c';

export function promoteWeak(dtype: DType, weak: WeakKind): DType {
  if (dtype.kind === 'O' || (dtype.kind === 'm' && weak === 'i')) return dtype.native;
  if (!isNumeric(dtype))
    throw typeError('DTYPE', `${dtype.toString()} and a number have no common dtype`);
  if (dtype.kind === 'c') return dtype.native;
  if (weak === 'c')
    return promote(dtype, dtype.kind === 'f' ? NUMERIC.complex64 : NUMERIC.complex128);
  if (weak === 'f') return dtype.kind === 'f' ? dtype.native : NUMERIC.float64;
  return dtype.kind === 'b' ? NUMERIC.int64 : dtype.native;
}

export function integerRange({ kind, itemsize }: DType): [min: bigint, max: bigint] {
  const patterns = 1n << BigInt(8 * itemsize);
  return kind === 'i' ? [-patterns / 2n, patterns / 2n - 1n] : [0n, patterns - 1n];
}

/** The dtype in which NumPy adds or multiplies elements of `dtype`. */
export function summed(dtype: DType): DType {
  return isInexact(dtype) ? dtype.native : dtype.kind === 'u' ? NUMERIC.uint64 : NUMERIC.int64;
}

export function averaged(dtype: DType): DType {
  return isInexact(dtype) ? dtype.native : NUMERIC.float64;
}
