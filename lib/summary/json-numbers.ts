/** Numbers as text, which keeps every digit, the sign of zero, NaN and infinity. */
import { flatValues } from '../array/values/to-values.js';
import { type DType, isInteger, NUMERIC, partOf } from '../dtype/dtype.js';
import type { View } from '../memory/view.js';
import { zeroedView } from '../operand/allocate.js';
import { Operand } from '../operand/operand.js';
import { elementsOf } from '../scalar/element.js';
import { type Shape, sizeOf } from '../support/shape.js';
import { expect } from '../support/untrusted.js';
import { asReals } from './tally.js';

/** Above any dtype or number that is written, and short enough to parse at once. */
const LONGEST_TEXT = 2 ** 13;

export const isShortText = (value: unknown): value is string =>
  typeof value === 'string' && value.length <= LONGEST_TEXT;

export const spellingOf = (dtype: DType): string => (dtype.kind === 'T' ? 'T' : dtype.toString());

const textOf = (value: unknown): string => (Object.is(value, -0) ? '-0' : String(value));

function valueOf(text: string, dtype: DType): unknown {
  if (dtype.kind === 'b') return text === 'true';
  if (isInteger(dtype)) return BigInt(text);
  return dtype.type === NUMERIC.longdouble.type ? text : Number(text);
}

export function encodeNumbers(view: View): string[] {
  return flatValues(new Operand(asReals(view))).map(textOf);
}

export function decodeNumbers(name: string, texts: unknown, dtype: DType, shape: Shape): View {
  const length = sizeOf(shape) * (dtype.kind === 'c' ? 2 : 1);
  expect(Array.isArray(texts) && texts.length === length, `${length} values of ${name}`, texts);
  const [view, part] = [zeroedView(dtype, shape), partOf(dtype)];
  const codec = elementsOf(part);
  for (const [i, text] of (texts as unknown[]).entries()) {
    expect(isShortText(text), `text in ${name}`, text);
    codec.write(view.memory, i * part.itemsize, valueOf(text, part));
    // This refuses whatever was misread or rounded on the way.
    const written = textOf(codec.read(view.memory, i * part.itemsize));
    expect(written === text, `a ${part.name} in ${name}`, text);
  }
  return view;
}
