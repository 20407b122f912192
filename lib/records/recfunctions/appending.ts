/** New fields for existing records. */
import { toArray, toOperand } from '../../array/convert.js';
import type { ArrayInput, Checked, TagOfInput } from '../../array/inputs.js';
import { type ArrayState, isArray, wrap } from '../../array/state.js';
import { shapeable } from '../../compute/arranging/arguments.js';
import { requireCast } from '../../dtype/casting.js';
import { type DType, subarrayOf } from '../../dtype/dtype.js';
import { toDType } from '../../dtype/parse.js';
import type { DTypeLike } from '../../dtype/spec.js';
import { cast } from '../../operand/assign.js';
import { reshaped } from '../../operand/reshape.js';
import { locate, quote, rangeError, show, typeError } from '../../support/errors.js';
import { checkOptions, type NoOptions } from '../../support/options.js';
import { sameShape, type Shape, showShape, sizeOf } from '../../support/shape.js';
import { axesOf, checkNames, elementOf, withElement } from './fields.js';
import { mergedColumns, type PaddingOptions, sideBySide } from './merging.js';
import { checkOutput, fillOf, OUTPUT_OPTIONS } from './output.js';
import { type Column, toArrays } from './table.js';
import type { Appended, Presented } from './types.js';

export interface AppendOptions extends PaddingOptions {
  /** One dtype for all new fields, or a list with one for each. The default is that of the data. */
  readonly dtypes?: DTypeLike | readonly DTypeLike[] | null;
}

function checkDTypes(dtypes: unknown, count: number): (DType | null)[] {
  const specs: unknown[] = Array.isArray(dtypes) ? dtypes : [dtypes];
  if (specs.length !== 1 && specs.length !== count) {
    const expected = `one dtype or a list of ${count}, with any list that spells one in dtype()`;
    throw rangeError('ARGUMENT', `dtypes must be ${expected}; got ${show(dtypes)}`);
  }
  return Array.from({ length: count }, (_, i) => {
    const spec = specs[i % specs.length] ?? null;
    return spec === null ? null : toDType(spec);
  });
}

/** The items of a list, or the rows of an array. */
function itemsOf(data: unknown): unknown[] {
  return Array.isArray(data) ? Array.from<unknown>(data) : [...shapeable(data)];
}

function toArrayOf(data: unknown, element: DType): ArrayState {
  const array = isArray(data) ? data : wrap(toOperand(data, element));
  if (array.dtype.equals(element)) return array;
  requireCast('the data', array.dtype, element, 'unsafe');
  return array.derive(cast(array.operand, element));
}

/** The last axes of new data that belong to its field, if the caller has not said. */
function inferredSubarray(shape: Shape, base: Shape): Shape {
  if (shape.length <= 1) return [];
  if (base.length > 0 && sameShape(shape.slice(0, base.length), base))
    return shape.slice(base.length);
  if (sizeOf(shape) === sizeOf(base)) return [];
  const problem = `data of shape ${showShape(shape)} does not fit a base of ${showShape(base)}`;
  throw rangeError('SHAPE', `${problem}; flatten it, or give a subarray in dtypes`);
}

function newColumn(name: string, data: unknown, wanted: DType | null, base: Shape): Column {
  if (data === undefined) throw typeError('ARGUMENT', 'expected an array, got undefined');
  const array = wanted ? toArrayOf(data, elementOf(wanted)) : toArray(data);
  const { operand, shape } = array;
  const dtype = wanted?.subdtype
    ? withElement(wanted, array.dtype)
    : subarrayOf(array.dtype, inferredSubarray(shape, base));
  const inner = axesOf(dtype);
  const outer = shape.slice(0, Math.max(shape.length - inner.length, 0));
  if (operand.data.size > 0 && !sameShape(shape, [...outer, ...inner])) {
    const problem = `must end in the axes ${showShape(inner)}, got shape ${showShape(shape)}`;
    throw rangeError('SHAPE', `the data ${problem}`);
  }
  const length = shape.length > inner.length || operand.data.size > 0 ? sizeOf(outer) : 0;
  const values = reshaped(operand, [length, ...inner]);
  return { name: name || null, title: null, dtype, values, fill: fillOf(array) };
}

/**
 * Records of one axis with the fields of `base` and then new ones. With a list of names, `data` is
 * a list of as many arrays. The result is masked unless `usemask` is false.
 *
 * @example
 * const log = pack({ id: [1, 2] }, { id: 'u1' });
 * const wider = recfunctions.appendFields(log, 'temp', [20.5]);
 * wider.tolist(); // => [ { id: 1, temp: 20.5 }, { id: 2, temp: null } ]
 */
export function appendFields<
  A extends ArrayInput,
  const Names extends string | readonly string[],
  Data extends readonly [] | ArrayInput,
  const O extends AppendOptions = NoOptions,
>(
  base: A,
  names: Names,
  data: Data,
  options?: Checked<O, AppendOptions>,
): Presented<O, 'masked', Appended<TagOfInput<A>, Names, Data, O>>;
export function appendFields(
  base: unknown,
  names: unknown,
  data: unknown,
  given?: AppendOptions,
): unknown {
  const options = checkOptions('appendFields', given, ['dtypes', 'fillValue', ...OUTPUT_OPTIONS]);
  const [arrays, labels] = [toArrays(base), checkNames('names', names)];
  const parts = typeof names === 'string' ? [data] : itemsOf(data);
  if (parts.length !== labels.length) {
    const problem = `an array for each of ${labels.length} names, got ${show(data)}`;
    throw rangeError('ARGUMENT', `data must have ${problem}`);
  }
  const dtypes = checkDTypes(options.dtypes, labels.length);
  const added = labels.map((name, i) => {
    try {
      return newColumn(name, parts[i], dtypes[i], arrays[0].shape);
    } catch (error) {
      throw locate(error, `field ${quote(name)}`);
    }
  });
  const output = checkOutput(options, [...arrays, ...parts.filter(isArray)], true);
  return sideBySide([...mergedColumns(arrays), ...added], options.fillValue ?? null, output);
}
