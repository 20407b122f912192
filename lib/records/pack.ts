import { toTarget } from '../array/convert.js';
import type { ArrayInput, Checked, Gap, KindOf, KindOfRows, OutOr } from '../array/inputs.js';
import type { AnyArray, ArrayOf } from '../array/kinds.js';
import type { RecordView } from '../array/record-view.js';
import { wrap } from '../array/state.js';
import { operandByRules } from '../array/values/from-values.js';
import { operandBehind } from '../array/values/nesting.js';
import { requireCast } from '../dtype/casting.js';
import type { DType, NamedField } from '../dtype/dtype.js';
import { isOpen } from '../dtype/families.js';
import type { DTypeTag, Struct, Subarray } from '../dtype/names.js';
import { toDType } from '../dtype/parse.js';
import type { DTypeLike, Spelled, TagOf } from '../dtype/spec.js';
import { requireFit } from '../operand/misfit.js';
import type { Operand } from '../operand/operand.js';
import { reshaped } from '../operand/reshape.js';
import type { Scalar } from '../scalar/element.js';
import { requireKeys } from '../scalar/record-elements.js';
import { locate, quote, show, typeError } from '../support/errors.js';
import type { Mode, Outcome, With } from '../support/modes.js';
import { checkOptions, isPlainObject, type NoOptions } from '../support/options.js';
import { packColumns, requireFields } from './columns.js';

export interface PackOptions {
  /** Records of this dtype and shape to write to, which are then returned. */
  readonly out?: AnyArray | null;
}

type ItemOf<List> = List extends readonly (infer Item)[] ? Item : unknown;

type HasOpenKeys<T> = [keyof T] extends [never] ? true : string extends keyof T ? true : false;

type KeysOf<T> = `${keyof T & (string | number)}`;

/** An instance of a class may have properties besides the fields. */
type Strays<R, Fields> =
  R extends Record<string, unknown> ? Exclude<KeysOf<R>, keyof Fields> : never;

/** What stands for a record without naming its fields. */
type Nameless = Gap | Scalar | Iterable<unknown> | Pick<RecordView, 'dtype' | 'tolist'>;

/** The fields of `D` that the value `R` lacks, and its keys that are no fields, at any depth. */
type Misnamed<R, D> =
  D extends Subarray<infer Base>
    ? Misnamed<ItemOf<R>, Base>
    : D extends Struct<infer Fields>
      ? R extends Nameless
        ? never
        : true extends HasOpenKeys<R> | HasOpenKeys<Fields>
          ? never
          : | Exclude<keyof Fields, KeysOf<R>>
            | Strays<R, Fields>
            | { [K in keyof R & keyof Fields]: Misnamed<R[K], Fields[K]> }[keyof R & keyof Fields]
      : never;

type Verdict<R, D> = R extends Gap ? never : [Misnamed<R, D>] extends [never] ? 'right' : 'wrong';

/** A lookup, since unlike a condition it judges a type parameter by its constraint. */
type RowsFor<R, D> = [R] extends [Gap]
  ? unknown
  : { right: unknown; wrong: 'the fields of the dtype' }[Verdict<R, D>];

type RowOf<Input> = Input extends readonly (infer Row)[]
  ? Row
  : { [K in keyof Input]: ItemOf<Input[K]> };

/** Rows or columns, unless their names are known and are not those of the fields of `S`. */
export type Fitting<Input, S> = Input & NoInfer<RowsFor<RowOf<Input>, TagOf<S>>>;

function columnFor(values: unknown, { name, dtype }: NamedField): Operand {
  try {
    const column = operandBehind(values);
    if (column) {
      requireFit(column, dtype.base);
      return column;
    }
    const rules = { isExact: true, mostAxes: 1 + dtype.ndim };
    const listed = operandByRules(values, dtype.base, rules);
    // A list gives text without a length the room that it needs, which the field lacks.
    if (isOpen(dtype.base)) requireFit(listed, dtype.base);
    // An empty list cannot show the axes of a subarray.
    return listed.shape[0] === 0 ? reshaped(listed, [0, ...dtype.shape]) : listed;
  } catch (error) {
    throw locate(error, `field ${quote(name)}`);
  }
}

function columnsIn(columns: unknown, dtype: DType, members: readonly NamedField[]): Operand[] {
  if (!isPlainObject(columns)) {
    const expected = 'an object of columns or a list of records';
    throw typeError('ARGUMENT', `pack takes ${expected}, got ${show(columns)}`);
  }
  requireKeys(columns, dtype, 'column');
  return members.map((field) => columnFor(columns[field.name], field));
}

export interface PackFunction<M extends Mode = 'now'> {
  /**
   * Packs a list of objects into records, with casts and byte swaps as the dtype needs, and zeros in
   * the padding. Null gives masked records. A value that does not fit throws before anything is
   * written.
   *
   * @example
   * const records = pack([{ id: 1, temp: 20.5 }], { id: '<u2', temp: '>f4' });
   * Buffer.from(records.tobytes()).toString('hex'); // => 010041a40000
   */
  <
    Row extends object | Gap,
    const S extends DTypeLike,
    const O extends With<M, PackOptions> = NoOptions,
  >(
    rows: Fitting<readonly Row[], S>,
    dtype: Spelled<S>,
    options?: Checked<O, With<M, PackOptions>>,
  ): Outcome<M, OutOr<O, ArrayOf<KindOfRows<Row>, Extract<TagOf<S>, DTypeTag>>>>;
  /** Packs one column for each field into records. */
  <
    Columns extends Readonly<Record<keyof Columns, ArrayInput>>,
    const S extends DTypeLike,
    const O extends With<M, PackOptions> = NoOptions,
  >(
    columns: Fitting<Columns, S>,
    dtype: Spelled<S>,
    options?: Checked<O, With<M, PackOptions>>,
  ): Outcome<M, OutOr<O, ArrayOf<KindOf<Columns[keyof Columns][]>, Extract<TagOf<S>, DTypeTag>>>>;
}

/**
 * Packs one column for each field into records, with casts and byte swaps as the dtype needs, and
 * zeros in the padding. Masked columns give masked records. A column that is missing or has the
 * wrong length, or a value that does not fit, throws before anything is written.
 *
 * @example
 * const records = pack({ id: [1, 2], temp: [20.5, 21] }, { id: '<u2', temp: '>f4' });
 * records.tolist(); // => [ { id: 1, temp: 20.5 }, { id: 2, temp: 21 } ]
 * pack({ id: [70000] }, { id: '<u2' }); // throws ERR_NDMASK_VALUE
 */
export const pack = function pack(input: unknown, spec: unknown, options?: PackOptions): unknown {
  const { out } = checkOptions('pack', options, ['out']);
  const [dtype, target] = [toDType(spec), toTarget(out)];
  const members = requireFields('pack', dtype);
  if (target) requireCast('the records', dtype, target.operand.dtype, 'no');
  const rows = Array.isArray(input) ? operandByRules(input, dtype, { isExact: true }) : null;
  if (rows && target === null) return wrap(rows);
  const columns = rows
    ? members.map(({ name }) => rows.field(name))
    : columnsIn(input, dtype, members);
  const records = packColumns(dtype, columns, target);
  return out ?? wrap(records);
} as PackFunction;
