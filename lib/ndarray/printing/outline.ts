/** Which elements of an array are shown, and how their words are set in brackets and lines. */
import type { View } from '../../memory/view.js';
import { codePointCount } from '../../scalar/text.js';
import { rangeError } from '../../support/errors.js';
import { type Shape, sizeOf, upTo } from '../../support/shape.js';
import type { PrintOptions } from './options.js';

/** An axis shows its first `head` items and its last `tail`. */
interface ShownAxis {
  readonly head: number;
  readonly tail: number;
  /** Whether items between the two are left out. */
  readonly hasGap: boolean;
}

export type Outline = readonly ShownAxis[];

/** Far more words than this exhaust the heap, which ends the process. */
const MOST_WORDS = 2 ** 22;

export function outlineOf(shape: Shape, { threshold, edgeitems }: PrintOptions): Outline {
  const isLarge = sizeOf(shape) > threshold;
  return shape.map((extent) =>
    isLarge && extent > 2 * edgeitems
      ? { head: edgeitems, tail: Math.max(edgeitems, 1), hasGap: true }
      : { head: extent, tail: 0, hasGap: false },
  );
}

export function countShown(outline: Outline): number {
  return sizeOf(outline.map(({ head, tail }) => head + tail));
}

export function checkPrintable(outline: Outline, wordsEach: number): void {
  const count = sizeOf(outline.map(({ head, tail }) => head + tail || 1)) * wordsEach;
  if (count <= MOST_WORDS) return;
  throw rangeError('MEMORY', `cannot print ${count} values; lower threshold or edgeitems`);
}

/** The byte offsets of the elements that are shown, in C order. */
export function shownOffsets({ shape, strides, offset }: View, outline: Outline): number[] {
  let offsets = [offset];
  outline.forEach(({ head, tail }, axis) => {
    const indices = upTo(head + tail).map((i) => (i < head ? i : shape[axis] + i - head - tail));
    offsets = offsets.flatMap((start) => indices.map((index) => start + index * strides[axis]));
  });
  return offsets;
}

/** Folds the words of `count` arrays into one text each. `join` fills the brackets of one axis. */
export function bracketed(
  words: readonly string[],
  outline: Outline,
  count: number,
  join: (items: readonly string[], axis: number) => string,
): readonly string[] {
  return outline.reduceRight(
    (items, { head, tail, hasGap }, axis) =>
      upTo(count * countShown(outline.slice(0, axis))).map((group) => {
        const shown = items.slice(group * (head + tail), (group + 1) * (head + tail));
        return `[${join(hasGap ? shown.toSpliced(head, 0, '...') : shown, axis)}]`;
      }),
    words,
  );
}

export function widest(texts: readonly string[], least = 0): number {
  return texts.reduce((most, text) => Math.max(most, codePointCount(text)), least);
}

/** Fills lines that start at column `margin`. A word of several lines moves as one block. */
function wrapped(words: readonly string[], separator: string, margin: number, end: number): string {
  const lines = [''];
  let column = margin;
  const breakLine = (indent: number): void => {
    lines.push((lines.pop() ?? '').trimEnd(), ' '.repeat(indent));
    column = indent;
  };
  words.forEach((word, i) => {
    const rows = word.split('\n');
    const width = widest(rows);
    if (column > margin && column + width > end) breakLine(margin);
    rows.forEach((row, r) => {
      if (r > 0) breakLine(column);
      lines[lines.length - 1] += row + ' '.repeat(width - codePointCount(row));
    });
    if (i + 1 < words.length) lines[lines.length - 1] += separator;
    column += width + codePointCount(separator);
  });
  return lines.join('\n');
}

/** What stands around the text of an array, and between its elements. */
export interface Frame {
  readonly separator: string;
  /** These two take up room in the lines, but are not written. */
  readonly prefix: string;
  readonly suffix: string;
}

export function laidOut(
  words: readonly string[],
  outline: Outline,
  { separator, prefix, suffix }: Frame,
  linewidth: number,
): string {
  const atLineEnd = separator.trimEnd();
  return bracketed(words, outline, 1, (items, axis) => {
    const margin = codePointCount(prefix) + axis + 1;
    const axesInside = outline.length - 1 - axis;
    if (axesInside > 0) return items.join(atLineEnd + '\n'.repeat(axesInside) + ' '.repeat(margin));
    const closing = codePointCount(suffix) + axis + Math.max(codePointCount(atLineEnd), 1);
    return wrapped(items, separator, margin, linewidth - closing);
  })[0];
}
