/** Reads the elements of an array that are shown, and gives each its text. */
import type { Operand } from '../../operand/operand.js';
import { elementsOf } from '../../scalar/element.js';
import { tupleText, upTo } from '../../support/shape.js';
import { type Column, familyOf } from './families.js';
import { scalarText } from './literals.js';
import { maskedPrintOption } from './masked-option.js';
import { checkText, type PrintOptions } from './options.js';
import {
  bracketed,
  checkPrintable,
  countShown,
  type Outline,
  outlineOf,
  shownOffsets,
} from './outline.js';

/** NumPy aligns a plain array, all but the floats of a lone record, and nothing beside a mask. */
export type Style = 'aligned' | 'record' | 'masked';

function columnWords(column: Column, style: Style, options: PrintOptions): string[] {
  const { dtype, values } = column;
  const family = familyOf(dtype);
  for (const name of [...family.formatters, 'all'] as const) {
    const custom = options.formatter?.[name];
    if (custom)
      return values.map((x) => checkText(`the result of formatter.${name}`, custom(x as never)));
  }
  if (style === 'record' && dtype.kind === 'f') return values.map((x) => scalarText(dtype, x));
  const aligned = style === 'masked' ? null : family.aligned?.(column, options);
  return aligned ?? values.map((x) => family.single(x));
}

/** The text of each element in the outline, in C order. A value under a mask is never read. */
export function wordsOf(
  operand: Operand,
  outline: Outline,
  style: Style,
  options: PrintOptions,
): string[] {
  const { data, liveMask, dtype } = operand;
  checkPrintable(outline, dtype.names?.length || 1);
  if (dtype.names) {
    const count = countShown(outline);
    const fields = dtype.names.map((name) => {
      const field = operand.field(name);
      const inner = outlineOf(field.shape.slice(data.ndim), options);
      const words = wordsOf(field, [...outline, ...inner], style, options);
      return bracketed(words, inner, count, (items) => items.join(', '));
    });
    return upTo(count).map((i) => tupleText(fields.map((words) => words[i])));
  }
  const offsets = shownOffsets(data, outline);
  const isMasked = liveMask
    ? shownOffsets(liveMask, outline).map((at) => liveMask.memory.bytes.getUint8(at) !== 0)
    : [];
  const codec = elementsOf(dtype);
  const values = offsets.filter((_, i) => !isMasked[i]).map((at) => codec.read(data.memory, at));
  const words = columnWords({ dtype, values, isLone: data.ndim === 0 }, style, options);
  let next = 0;
  return offsets.map((_, i) => (isMasked[i] ? maskedPrintOption.display() : words[next++]));
}
