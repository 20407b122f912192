/** Values of varying length, text and binary, which are JavaScript values on our side. */
import { Buffer, isUtf8 } from 'node:buffer';

import * as arrow from 'apache-arrow';

import { forEachElement, forEachPlace } from '../../backend/values/elements.js';
import { allocating } from '../../memory/memory.js';
import type { View } from '../../memory/view.js';
import { types } from '../../support/builtins.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { isUnicode } from '../named-arrays.js';

const bufferOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

type Span = readonly [bytes: Buffer | undefined, start: number, end: number];

/** A view is a length, and then either the bytes or a prefix, a buffer's number and an offset. */
const VIEW_BYTES = 16;
const LONGEST_INLINE = 12;

function spanReaderOf(chunk: arrow.Data): (row: number) => Span {
  const values = bufferOf(chunk.values as Uint8Array);
  const offsets = chunk.valueOffsets as Int32Array | BigInt64Array | undefined;
  if (offsets) return (row) => [values, Number(offsets[row]), Number(offsets[row + 1])];
  const buffers = chunk.variadicBuffers.map(bufferOf);
  return (row) => {
    const at = row * VIEW_BYTES;
    if (at + VIEW_BYTES > values.length) return [undefined, 0, 0];
    const length = values.readInt32LE(at);
    if (length <= LONGEST_INLINE) return [values, at + 4, at + 4 + length];
    const start = values.readInt32LE(at + 12);
    return [buffers[values.readInt32LE(at + 8)], start, start + length];
  };
}

function decoded(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\uFFFD') || isUtf8(bytes.subarray(start, end))) return text;
  throw rangeError('VALUE', `the text ${show(text)} is not valid UTF-8`);
}

/** Fills `out`, of text or objects, in C order. The bytes of nulls may be anything, and are not read. */
export function readStrings(out: View, chunk: arrow.Data, nulls: View | null): void {
  const spanAt = spanReaderOf(chunk);
  const isText = out.dtype.kind === 'T';
  forEachPlace([out], { masks: [nulls] }, ([at], row) => {
    const [bytes, start, end] = spanAt(row);
    if (!(bytes && start >= 0 && start <= end && end <= bytes.length))
      throw rangeError('BUFFER', 'the Arrow value lies outside its buffer');
    const value = isText ? decoded(bytes, start, end) : new Uint8Array(bytes.subarray(start, end));
    out.memory.setValueAt(at, value);
  });
}

interface Strings {
  readonly type: arrow.Utf8 | arrow.Binary;
  readonly valueOffsets: Int32Array;
  readonly data: Uint8Array;
}

const MOST_BYTES = 2 ** 31 - 1;

function encodedLength(value: unknown, isText: boolean): number {
  if (!isText && types.isUint8Array(value)) return value.length;
  if (!isText || typeof value !== 'string') {
    const expected = 'objects must be all strings or all Uint8Arrays';
    throw typeError('DTYPE', `${expected}, got ${show(value)}; convert them with astype()`);
  }
  const length = Buffer.byteLength(value);
  if (length === value.length || isUnicode(value)) return length;
  throw rangeError('VALUE', `${show(value)} has a lone surrogate, which UTF-8 cannot hold`);
}

/** The elements in C order. Masked ones are empty. */
export function writeStrings(view: View, mask: View | null): Strings {
  const { kind } = view.dtype;
  const valueOffsets = allocating(4 * (view.size + 1), () => new Int32Array(view.size + 1));
  let isText = kind === 'U' || kind === 'T';
  // Text of no bytes is all empty, and a few bytes of a file can declare any number of it.
  if (view.dtype.itemsize === 0)
    return {
      type: isText ? new arrow.Utf8() : new arrow.Binary(),
      valueOffsets,
      data: new Uint8Array(),
    };
  let [total, isFirst] = [0, true];
  forEachElement(view, { masks: [mask] }, (value, row) => {
    if (kind === 'O' && isFirst) isText = typeof value === 'string';
    isFirst = false;
    valueOffsets[row + 1] = encodedLength(value, isText);
    total += valueOffsets[row + 1];
    if (total > MOST_BYTES)
      throw rangeError('LIMIT', 'an Arrow chunk holds under 2 GiB of text; convert it in slices');
  });
  for (let row = 0; row < view.size; row++) valueOffsets[row + 1] += valueOffsets[row];

  const data = allocating(total, () => Buffer.alloc(total));
  // Each is read again, since keeping them all could fill the heap.
  forEachElement(view, { masks: [mask] }, (value, row) => {
    const at = valueOffsets[row];
    if (isText) data.write(value as string, at);
    else bufferOf(value as Uint8Array).copy(data, at);
  });
  return { type: isText ? new arrow.Utf8() : new arrow.Binary(), valueOffsets, data };
}
