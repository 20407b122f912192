import { toOperand, toTarget } from '../array/convert.js';
import type { ArrayInput, Checked, KindOf, OutOr } from '../array/inputs.js';
import type { AnyArray, ArrayOf } from '../array/kinds.js';
import { isGap } from '../array/nesting.js';
import { wrap } from '../array/state.js';
import { requireCast } from '../dtype/casting.js';
import { type DType, isNumeric, type NamedField, NUMERIC } from '../dtype/dtype.js';
import type { DTypeTag } from '../dtype/names.js';
import { toDType } from '../dtype/parse.js';
import type { DTypeLike, Spelled, TagOf } from '../dtype/spec.js';
import { fieldOf } from '../dtype/structured.js';
import { unwrittenView } from '../ops/allocate.js';
import { Operand } from '../ops/operand.js';
import { checkOutShape } from '../ops/result.js';
import { locate, quote, rangeError, show, typeError } from '../support/errors.js';
import { checkOptions, isPlainObject, type NoOptions } from '../support/options.js';
import { MAX_DIMENSIONS, sameShape, type Shape, showShape } from '../support/shape.js';
import { moveColumns, paddingOf, requireFields, requireFit } from './columns.js';

export interface PackOptions {
  /** Records of this dtype and shape to write to, which are then returned. */
  readonly out?: AnyArray | null;
}

/** Numbers keep their own dtype at first, so that they pass the same test of fit as arrays do. */
function listColumn(values: readonly unknown[], dtype: DType): Operand {
  const isNumbers =
    isNumeric(dtype) && values.flat(MAX_DIMENSIONS).every((x) => typeof x === 'number' || isGap(x));
  return toOperand(values, isNumbers ? NUMERIC.float64 : dtype);
}

function columnFor(columns: object, { name, dtype }: NamedField): Operand {
  try {
    if (!Object.hasOwn(columns, name)) throw rangeError('FIELD', 'there is no column of this name');
    const values: unknown = Reflect.get(columns, name);
    const column = Array.isArray(values) ? listColumn(values, dtype.base) : toOperand(values);
    requireFit(column, dtype.base);
    return column;
  } catch (error) {
    throw locate(error, `field ${quote(name)}`);
  }
}

/** The shape of the records: that of each column, less the axes of its field. */
function rowsOf(members: readonly NamedField[], columns: readonly Operand[]): Shape {
  const first = columns.at(0)?.shape ?? [0];
  const rows = first.slice(0, Math.max(first.length - (members.at(0)?.dtype.ndim ?? 0), 0));
  members.forEach(({ name, dtype }, i) => {
    const expected = [...rows, ...dtype.shape];
    if (sameShape(columns[i].shape, expected)) return;
    const problem = `expected a column of shape ${showShape(expected)}, got ${showShape(columns[i].shape)}`;
    throw rangeError('SHAPE', `field ${quote(name)}: ${problem}`);
  });
  return rows;
}

/**
 * Packs one column for each field into records, with casts and byte swaps as the dtype needs, and
 * zeros in the padding. Masked columns give masked records. A column that is missing or has the
 * wrong length, or a value that does not fit, throws before anything is written.
 *
 * @example
 * pack({ id: [1, 2], temp: [20.5, 21] }, [['id', '<u2'], ['temp', '>f4']]).tobytes();
 */
export function pack<
  Columns extends Readonly<Record<keyof Columns, ArrayInput>>,
  const S extends DTypeLike,
  const O extends PackOptions = NoOptions,
>(
  columns: Columns,
  dtype: Spelled<S>,
  options?: Checked<O, PackOptions>,
): OutOr<O, ArrayOf<KindOf<Columns[keyof Columns][]>, Extract<TagOf<S>, DTypeTag>>>;
export function pack(columns: unknown, spec: unknown, options?: PackOptions): unknown {
  const { out } = checkOptions('pack', options, ['out']);
  const [dtype, target] = [toDType(spec), toTarget(out)];
  const members = requireFields('pack', dtype);
  if (!isPlainObject(columns))
    throw typeError('ARGUMENT', `columns must be an object of arrays, got ${show(columns)}`);
  const sources = members.map((field) => columnFor(columns, field));
  // A column that has no field would be lost without a word.
  for (const name of Object.keys(columns)) fieldOf(dtype, name);
  const shape = rowsOf(members, sources);
  if (target) {
    requireCast('the records', dtype, target.operand.dtype, 'no');
    checkOutShape(target, shape);
  }
  const fresh = (): Operand => {
    const plain = new Operand(unwrittenView(dtype, shape));
    return sources.some(({ mask }) => mask) ? plain.withMask() : plain;
  };
  const records = target ?? { operand: fresh(), hardMask: false };
  const fields = members.map(({ name }) => ({ ...records, operand: records.operand.field(name) }));
  moveColumns(fields, sources, shape.length, target ? paddingOf(target.operand.data) : []);
  return out ?? wrap(records.operand);
}
