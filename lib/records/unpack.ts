import { toArray, toTarget } from '../array/convert.js';
import type { Checked } from '../array/inputs.js';
import type { AnyArray, ArrayOf, Kind } from '../array/kinds.js';
import { wrap } from '../array/state.js';
import type { BaseOf, DTypeTag, FieldName, FieldTag } from '../dtype/names.js';
import { unwrittenView } from '../operand/allocate.js';
import { requireFit } from '../operand/misfit.js';
import type { Operand, Target } from '../operand/operand.js';
import { checkOutShape } from '../operand/result.js';
import { locate, quote, rangeError, show, typeError } from '../support/errors.js';
import type { Mode, Outcome, With } from '../support/modes.js';
import { checkOptions, isPlainObject, type NoOptions } from '../support/options.js';
import { moveColumns, requireFields } from './columns.js';

export interface UnpackOptions<Name extends string = string> {
  /** The fields to unpack. The default is all of them. */
  readonly fields?: readonly Name[];
  /** Arrays to write to, by field. Fields that it leaves out get new arrays. */
  readonly out?: { readonly [Field in Name]?: AnyArray };
}

type Chosen<D, O> = O extends { readonly fields: readonly (infer Name extends string)[] }
  ? Name
  : FieldName<D>;

export type Columns<D, K extends Kind, O = NoOptions> = {
  [Name in Chosen<D, O>]: O extends { readonly out: Readonly<Record<Name, infer Out>> }
    ? Out
    : ArrayOf<K, BaseOf<FieldTag<D, Name>>>;
};

function targetFor(name: string, field: Operand, out: unknown): Target {
  try {
    const target = toTarget(out);
    if (target === null) {
      return {
        operand: field.withData(unwrittenView(field.dtype.native, field.shape)),
        hardMask: false,
      };
    }
    checkOutShape(target, field.shape);
    requireFit(field, target.operand.dtype);
    return target;
  } catch (error) {
    throw locate(error, `field ${quote(name)}`);
  }
}

export type UnpackFunction<M extends Mode = 'now'> = <
  D extends DTypeTag,
  K extends Kind,
  const O extends With<M, UnpackOptions<FieldName<D>>> = NoOptions,
>(
  records: AnyArray<D, K>,
  options?: Checked<O, With<M, UnpackOptions>>,
) => Outcome<M, Columns<D, K, O>>;

/**
 * Copies the fields of records into columns that are contiguous and in the host's byte order.
 * Masked records give masked columns.
 *
 * @example
 * const bytes = Uint8Array.of(7, 1, 0, 8, 0, 2);
 * const records = frombuffer(bytes, { dtype: { id: 'u1', level: '>u2' } });
 * unpack(records).level.toTypedArray(); // => Uint16Array(2) [ 256, 2 ]
 */
export const unpack = function unpack(records: unknown, options?: UnpackOptions): unknown {
  const { operand } = toArray(records);
  const all = requireFields('unpack', operand.dtype).map(({ name }) => name);
  const { fields = all, out = {} } = checkOptions('unpack', options, ['fields', 'out']);
  if (!Array.isArray(fields))
    throw typeError('ARGUMENT', `fields must be a list of names, got ${show(fields)}`);
  if (!isPlainObject(out))
    throw typeError('ARGUMENT', `out must be an object of arrays, got ${show(out)}`);
  const chosen = new Set<string>(fields);
  const stray = Object.keys(out).find((name) => !chosen.has(name));
  if (stray !== undefined)
    throw rangeError('FIELD', `out has ${quote(stray)}, which is not a field to unpack`);

  const names = [...chosen];
  const given = names.map((name) => (Object.hasOwn(out, name) ? out[name] : undefined));
  const sources = names.map((name) => operand.field(name));
  const targets = names.map((name, i) => ({ ...targetFor(name, sources[i], given[i]), name }));
  moveColumns(targets, sources, operand.data.ndim);
  return Object.fromEntries(names.map((name, i) => [name, given[i] ?? wrap(targets[i].operand)]));
} as UnpackFunction;
