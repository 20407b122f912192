import type { ArrayInput, Checked } from '../../array/inputs.js';
import { withFields } from '../../array/reinterpret.js';
import { wrap } from '../../array/state.js';
import { shapeable } from '../../compute/arranging/arguments.js';
import type { Rearranged } from '../../compute/arranging/types.js';
import { take } from '../../compute/selection/take.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { checkBoolean, checkOptions, type NoOptions } from '../../support/options.js';
import { checkString, descendantsOf } from './fields.js';
import { repeatedRows } from './matching.js';

export interface DuplicateOptions {
  /** The field to compare, at any depth. The default compares whole records. */
  readonly key?: string | null;
  /** False counts masked keys as equal to each other. The default leaves them out. */
  readonly ignoremask?: boolean;
  /** True also gives the position of each duplicate, in C order. */
  readonly returnIndex?: boolean;
}

type Duplicates<A, ReturnsIndex> = ReturnsIndex extends true ? [A, NDArray<'int64'>] : A;

/** Records of the one field with this name that is least deep. */
function keysIn(rows: Operand, key: string): Operand {
  const paths = descendantsOf(rows.dtype)
    .filter(({ field }) => field.name === key)
    .map(({ parents }) => parents);
  const [path = []] = paths.sort((a, b) => a.length - b.length);
  const parent = path.reduce((records, name) => records.field(name), rows);
  return withFields(parent, [key]);
}

/** The elements whose key occurs more than once, in the order of their keys. */
export function findDuplicates<A extends ArrayInput, const O extends DuplicateOptions = NoOptions>(
  a: A,
  options?: Checked<O, DuplicateOptions>,
): Duplicates<Rearranged<A>, O extends { readonly returnIndex: infer Flag } ? Flag : false>;
export function findDuplicates(a: unknown, given?: DuplicateOptions): unknown {
  const options = checkOptions('findDuplicates', given, ['key', 'ignoremask', 'returnIndex']);
  const { key = null, ignoremask, returnIndex } = options;
  const array = shapeable(a);
  const rows = flattened(array.operand);
  const keys = key === null ? rows : keysIn(rows, checkString('key', key));
  const found = new Operand(repeatedRows(keys, checkBoolean('ignoremask', ignoremask, true)));
  const duplicates = array.derive(take(rows, found, 0));
  return checkBoolean('returnIndex', returnIndex, false) ? [duplicates, wrap(found)] : duplicates;
}
