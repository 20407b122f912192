/** What `pack` and `unpack` share: all fields move in one pass, a block of records at a time. */
import type { Transfer } from '../backend/types.js';
import { type DType, type NamedField, rawBytes } from '../dtype/dtype.js';
import { broadcastView, fieldView, overlapTest } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { flagView, unwrittenView, zeroedView } from '../operand/allocate.js';
import { assign, cast } from '../operand/assign.js';
import { isWatched } from '../operand/float-status.js';
import { requireUnmasked } from '../operand/masks.js';
import { Operand, type Target } from '../operand/operand.js';
import { checkOutShape } from '../operand/result.js';
import { cannotFail, runTransfers } from '../operand/transfer.js';
import { locate, quote, rangeError, typeError } from '../support/errors.js';
import { sameShape, type Shape, showShape, upTo } from '../support/shape.js';

export function requireFields(name: string, dtype: DType): readonly NamedField[] {
  if (dtype.members) return dtype.members;
  throw typeError('DTYPE', `${name} needs a structured dtype, got ${dtype.toString()}`);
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

/** The bytes of records that belong to no field, at any depth. */
function paddingOf(records: View): View[] {
  const { members, itemsize } = records.dtype;
  if (members === null) return [];
  const gaps: View[] = [];
  let end = 0;
  const padTo = (offset: number): void => {
    if (offset > end) gaps.push(records.withDType(rawBytes(offset - end), end));
  };
  for (const field of members.toSorted((a, b) => a.offset - b.offset)) {
    padTo(field.offset);
    for (const gap of paddingOf(fieldView(records, field))) gaps.push(gap);
    end = Math.max(end, field.offset + field.dtype.itemsize);
  }
  padTo(itemsize);
  return gaps;
}

/** What one field is written to. An error names the field, if it has a name. */
export interface FieldTarget extends Target {
  readonly name?: string;
}

/**
 * Writes each source to its target, and zeros to `padding`. All share their first `ndim` axes.
 * Whatever can throw comes before the first write.
 */
export function moveColumns(
  targets: readonly FieldTarget[],
  given: readonly Operand[],
  ndim: number,
  padding: readonly View[] = [],
): void {
  const written = targets.flatMap(({ operand: { data, mask } }) => (mask ? [data, mask] : [data]));
  const isWritten = overlapTest([...written, ...padding]);
  const sources = given.map((source, i) => {
    const { dtype, mask } = targets[i].operand;
    if (mask === null) requireUnmasked('an NDArray', source);
    const needsCopy =
      isWatched() ||
      !cannotFail(source.dtype, dtype) ||
      isWritten(source.data) ||
      (source.liveMask !== null && isWritten(source.liveMask));
    try {
      return needsCopy ? cast(source, dtype) : source;
    } catch (error) {
      const { name } = targets[i];
      throw name === undefined ? error : locate(error, `field ${quote(name)}`);
    }
  });
  const move = (from: View, to: View): Transfer => ({
    from: broadcastView(from, to.shape),
    to,
    where: null,
  });
  const transfers = padding.map((gap) => move(zeroedView(gap.dtype, []), gap));
  targets.forEach((target, i) => {
    const [{ data, mask, liveMask }, source] = [target.operand, sources[i]];
    if (target.hardMask && liveMask) return assign(target, source);
    transfers.push(move(source.data, data));
    if (mask && (liveMask || source.liveMask))
      transfers.push(move(source.liveMask ?? flagView(false), mask));
  });
  runTransfers(transfers, upTo(ndim));
}

/** Writes one column to each field: of `target`, or if that is null, of new records. */
export function packColumns(
  dtype: DType,
  columns: readonly Operand[],
  target: Target | null,
): Operand {
  const members = dtype.members ?? [];
  const shape = rowsOf(members, columns);
  if (target) checkOutShape(target, shape);
  const fresh = (): Operand => {
    const plain = new Operand(unwrittenView(dtype, shape));
    return columns.some(({ mask }) => mask) ? plain.withMask() : plain;
  };
  const records = target ?? { operand: fresh(), hardMask: false };
  const fields = members.map(({ name }) => ({
    ...records,
    name,
    operand: records.operand.field(name),
  }));
  moveColumns(fields, columns, shape.length, target ? paddingOf(target.operand.data) : []);
  return records.operand;
}
