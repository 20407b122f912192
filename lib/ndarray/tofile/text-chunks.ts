/** The elements of an array as the text that `tofile` writes. */
import { forEachPlace } from '../../backend/values/elements.js';
import { type DType, isInexact, NUMERIC, partOf, subarrayOf } from '../../dtype/dtype.js';
import { blocksOf } from '../../memory/layout.js';
import type { Memory } from '../../memory/memory.js';
import type { View } from '../../memory/view.js';
import { elementsOf } from '../../scalar/element.js';
import { readItem } from '../../scalar/record-elements.js';
import { rangeError } from '../../support/errors.js';
import { sizeOf, tupleText, upTo } from '../../support/shape.js';
import { literalOf, scalarText } from '../printing/literals.js';
import { checkText } from '../printing/options.js';
import { percentFormatter } from './percent-format.js';

const BLOCK_ELEMENTS = 2 ** 14;

/** The option `sep`, where '' stands for a binary file. */
export const checkSeparator = (sep: unknown = ''): string => checkText('sep', sep);

/** The dtype in which Python holds an element: its floats are doubles. */
export function widened(dtype: DType): DType {
  if (!isInexact(dtype) || partOf(dtype).type.id === 'longdouble') return dtype;
  return dtype.kind === 'c' ? NUMERIC.complex128 : NUMERIC.float64;
}

const MOST_EMPTY_ITEMS = 2 ** 20;

/** How many things of no bytes the text of one element has, unless they merely sit beside data. */
function emptyItemsIn({ base, shape, members, itemsize }: DType): number {
  if (shape.includes(0)) return sizeOf(shape.slice(0, shape.indexOf(0)));
  if (shape.length > 0) return sizeOf(shape) * emptyItemsIn(base);
  const counts = members?.map(({ dtype }) => emptyItemsIn(dtype)) ?? [];
  if (itemsize === 0) return counts.reduce((sum, count) => sum + count, 0) || 1;
  return counts.reduce((sum, count) => sum + Math.max(count - 1, 0), 0);
}

/** Each takes some text, and a few bytes of a file can declare any number of them. */
export function requireFewEmptyItems({ dtype, size }: View): void {
  const count = size * emptyItemsIn(dtype);
  if (count <= MOST_EMPTY_ITEMS) return;
  const most = `at most ${MOST_EMPTY_ITEMS} items of no bytes are written as text`;
  throw rangeError('LIMIT', `${most}, got ${count}`);
}

function itemText(dtype: DType, memory: Memory, at: number, asLiteral: boolean): string {
  if (dtype.members)
    return tupleText(dtype.members.map((f) => itemText(f.dtype, memory, at + f.offset, true)));
  if (dtype.subdtype) {
    const row = subarrayOf(dtype.base, dtype.shape.slice(1));
    const rows = upTo(dtype.shape[0]).map((i) =>
      itemText(row, memory, at + i * row.itemsize, true),
    );
    return `[${rows.join(', ')}]`;
  }
  const value = elementsOf(dtype).read(memory, at);
  if (typeof value === 'string') return asLiteral ? literalOf(value) : value;
  return value instanceof Uint8Array ? literalOf(value) : scalarText(widened(dtype), value);
}

/** UTF-8 text of the elements in C order, with `sep` between them. */
export function* textChunksOf(
  parts: Iterable<View>,
  sep: string,
  format: unknown,
): Generator<Uint8Array> {
  const formatted = percentFormatter(format === '' ? '%s' : format);
  let lead = '';
  for (const part of parts) {
    requireFewEmptyItems(part);
    for (const block of blocksOf(part, BLOCK_ELEMENTS)) {
      const { dtype, memory } = block;
      const offsets: number[] = [];
      forEachPlace([block], {}, ([at]) => offsets.push(at));
      const texts = offsets.map((at) =>
        formatted({
          value: readItem(dtype, memory, at),
          text: (asLiteral) => itemText(dtype, memory, at, asLiteral),
        }),
      );
      yield Buffer.from(lead + texts.join(sep));
      lead = sep;
    }
  }
}
