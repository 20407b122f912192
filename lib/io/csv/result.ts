/** Which columns of a file are read, as what, and the array that they make. */
import { promote } from '../../dtype/casting.js';
import { type DType, subarrayOf } from '../../dtype/dtype.js';
import { isOpen } from '../../dtype/families.js';
import { structOf } from '../../dtype/structured.js';
import { withoutSubarray } from '../../memory/layout.js';
import { Memory } from '../../memory/memory.js';
import { View } from '../../memory/view.js';
import { zeroedView } from '../../operand/allocate.js';
import { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { quote, rangeError, show, typeError } from '../../support/errors.js';
import { nearest } from '../../support/options.js';
import { sizeOf, upTo } from '../../support/shape.js';
import { Column } from './column.js';
import { leafCount, leavesOf } from './flatten.js';
import type { Heading } from './header.js';
import type { Settings } from './options.js';
import { requireSize } from './size-limit.js';

function finder(names: readonly string[]): (option: string, label: string | number) => number {
  const positions = new Map(names.map((name, i) => [name, i]));
  return (option, label) => {
    const isPosition = typeof label === 'number';
    const position = positions.get(isPosition ? (names.at(label) as string) : label);
    if (position !== undefined && (!isPosition || Number.isInteger(label))) return position;
    const hint = isPosition
      ? `there are ${names.length}`
      : `did you mean ${quote(nearest(label, names))}?`;
    throw rangeError('FIELD', `${option}: there is no column ${show(label)}; ${hint}`);
  };
}

/** Fields take the columns of their names, or if no name is in the header, go in order. */
function columnsForFields(
  dtype: DType,
  used: number[],
  layout: Heading,
  settings: Settings,
): Column[] {
  const count = leafCount(dtype);
  if (count !== used.length) {
    const hint = 'pass usecols to leave some out, or columnTypes to type only some';
    throw rangeError('FIELD', `the dtype takes ${count} columns, not ${used.length}; ${hint}`);
  }
  const noRows = new View(Memory.deferred(0), dtype, [0], [dtype.itemsize], 0);
  const leaves = leavesOf(new Operand(withoutSubarray(noRows)));
  const names = used.map((index) => layout.names[index]);
  const [find, known] = [finder(names), new Set(names)];
  const goesByName = layout.hasHeader && leaves.some(({ name }) => known.has(name));
  return leaves.map(({ name, operand }, i) => {
    const position = goesByName ? find('dtype', name) : i;
    return new Column(names[position], used[position], operand.dtype, settings);
  });
}

/** The columns to read, in the order of the result. */
export function columnsFor(layout: Heading, settings: Settings): Column[] {
  const { names, namedWidth } = layout;
  const { dtype, usecols, columnTypes } = settings;
  const find = finder(names);
  const used = usecols?.map((label) => find('usecols', label)) ?? upTo(names.length);
  if (dtype?.members || dtype?.subdtype) {
    const omitsSpare = !usecols && leafCount(dtype) === namedWidth;
    return columnsForFields(dtype, omitsSpare ? upTo(namedWidth) : used, layout, settings);
  }
  for (const [name, type] of columnTypes) {
    find('columnTypes', name);
    if (type.members || type.subdtype)
      throw typeError('DTYPE', `columnTypes: ${quote(name)} is one column, not ${type.toString()}`);
  }
  return used.map(
    (i) => new Column(names[i], i, dtype ?? columnTypes.get(names[i]) ?? null, settings),
  );
}

/** `dtype` with the lengths and units that it leaves open taken from its columns, in order. */
function completed(dtype: DType, columns: readonly Column[]): DType {
  const { base, shape, members } = dtype;
  if (members) {
    let start = 0;
    const fields = members.map(({ name, title, dtype: own }) => {
      const part = columns.slice(start, (start += leafCount(own)));
      return { name, title, dtype: completed(own, part) };
    });
    const isSame = fields.every((field, i) => field.dtype.equals(members[i].dtype));
    return isSame ? dtype : structOf(fields, dtype.isalignedstruct);
  }
  if (columns.length === 0) return dtype;
  if (base.members === null) {
    if (!isOpen(base)) return dtype;
    return subarrayOf(columns.map(({ cells }) => cells.dtype).reduce(promote), shape);
  }
  const count = leafCount(base);
  const items = upTo(sizeOf(shape)).map((i) => completed(base, columns.slice(i * count)));
  return subarrayOf(items.every((item) => item.equals(base)) ? base : items.reduce(promote), shape);
}

/** The masked array of all rows that the columns hold. */
export function resultOfColumns(
  all: readonly Column[],
  layout: Heading,
  settings: Settings,
  limit: number,
): Operand {
  const { dtype, usecols } = settings;
  const { length } = all.at(0)?.cells ?? { length: 0 };
  const hasParts = Boolean(dtype?.members ?? dtype?.subdtype);
  // A delimiter at the end of each line makes no column.
  const isSpare = ({ index, cells }: Column): boolean =>
    index >= layout.namedWidth && cells.isVacant;
  const columns =
    usecols || hasParts ? all : all.slice(0, all.findLastIndex((c) => !isSpare(c)) + 1);
  const item = dtype
    ? completed(
        hasParts || columns.length === 1 ? dtype : subarrayOf(dtype, [columns.length]),
        columns,
      )
    : structOf(columns.map(({ name, cells }) => ({ name, dtype: cells.dtype })));
  // The sizes that the caller gave are not the file's doing.
  const given = columns.reduce((sum, { wanted }) => sum + (wanted?.itemsize ?? 0), 0);
  requireSize(length, columns.length, length * (item.itemsize - given), limit);
  const result = new Operand(withoutSubarray(zeroedView(item, [length]))).withMask();
  leavesOf(result).forEach(({ operand: { data, mask } }, i) => {
    const { cells } = columns[i];
    const { flags } = cells;
    cells.writeTo(data);
    if (flags && mask) transfer(mask, flags);
  });
  return result;
}
