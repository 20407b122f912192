/** NumPy's rules for which casts are allowed, and which dtype holds the values of two others. */
import { typeError } from '../support/errors.js';
import { checkChoice } from '../support/options.js';
import { sameShape } from '../support/shape.js';
import { type DType, dtypeOfType, isNumeric, NUMERIC } from './dtype.js';
import { BINARY64 } from './formats.js';
import { NUMERIC_TYPES, type ScalarType } from './scalar-types.js';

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
      const { name, title, dtype } = targets[i];
      const isRenamed = source.name !== name || source.title !== title;
      return loosest([castingOf(source.dtype, dtype), isRenamed ? 'safe' : 'equiv']);
    });
    return loosest(['equiv', ...fields]);
  }
  if (targets) return loosest(['unsafe', ...targets.map(({ dtype }) => castingOf(from, dtype))]);
  return sources?.length === 1 ? loosest(['unsafe', castingOf(sources[0].dtype, to)]) : null;
}

/** The strictest rule that allows the cast, or null if none does. */
export function castingOf(from: DType, to: DType): Casting | null {
  if (from.equals(to)) return 'no';
  if (from.subdtype || to.subdtype) {
    const level = sameShape(from.shape, to.shape) ? 'no' : from.subdtype ? 'unsafe' : 'safe';
    return loosest([level, castingOf(from.base, to.base)]);
  }
  if (from.members || to.members) return structCasting(from, to);
  if (!isNumeric(from) || !isNumeric(to)) return null;
  if (from.type === to.type) return 'equiv';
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

/** The smallest dtype that holds every value of both. A type that NumPy lacks only comes from itself. */
export function promote(a: DType, b: DType): DType {
  if (a === b || a.native.equals(b.native)) return a.native;
  const common =
    isNumeric(a) &&
    isNumeric(b) &&
    NUMERIC_TYPES.find(
      (type) =>
        (type.isNumPy || type === a.type || type === b.type) &&
        holdsEveryValue(a.type, type) &&
        holdsEveryValue(b.type, type),
    );
  if (common) return dtypeOfType(common);
  throw typeError('DTYPE', `${a.toString()} and ${b.toString()} have no common dtype`);
}

/** The kind of a JavaScript scalar, which beside an array has no precision of its own (NEP 50). */
export type WeakKind = 'i' | 'f' | 'c';

export function promoteWeak(dtype: DType, weak: WeakKind): DType {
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
