/** Text and bytes as elements. Longer input is cut and shorter is padded with zeros, as in NumPy. */
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { types } from '../support/builtins.js';
import { rangeError } from '../support/errors.js';
import { type ElementCodec, wrongType } from './element-codec.js';
import { numberText } from './number-text.js';
import { asciiBytes, asciiText, FEW_BYTES } from './text.js';

/** The text of a JavaScript value that is stored in `dtype`. An integral number reads as an integer. */
export function textOf(value: unknown, dtype: DType): string {
  if (typeof value === 'string') return value;
  if (value instanceof Uint8Array) return asciiText(value);
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
  if (typeof value === 'number' || typeof value === 'boolean')
    return numberText(value, NUMERIC.float64);
  if (types.isDate(value) && !Number.isNaN(value.getTime()))
    return value.toISOString().slice(0, -1);
  const toText = (value as { toString?: () => unknown } | null | undefined)?.toString;
  const text =
    typeof value === 'object' && typeof toText === 'function' ? toText.call(value) : null;
  if (typeof text === 'string' && text !== '[object Object]') return text;
  throw wrongType(value, dtype);
}

/** Whether a value is a list of bytes, which is how JSON has an element of 'S' or 'V'. */
export function isByteList(value: unknown): value is number[] {
  if (!Array.isArray(value)) return false;
  for (const item of value) if (typeof item !== 'number' || (item & 0xff) !== item) return false;
  return true;
}

/** 'S' drops trailing zeros when it is read, and 'V' keeps them. */
export function bytesElements(dtype: DType): ElementCodec {
  const { itemsize, kind } = dtype;
  return {
    read(memory, at) {
      const { bytes } = memory;
      let length = itemsize;
      if (kind === 'S') while (length > 0 && bytes.getUint8(at + length - 1) === 0) length--;
      if (length > FEW_BYTES) return memory.slice(at, length).slice();
      const item = new Uint8Array(length);
      for (let i = 0; i < length; i++) item[i] = bytes.getUint8(at + i);
      return item;
    },
    write(memory, at, value) {
      const isBytes = value instanceof Uint8Array;
      if (kind === 'V' && !isBytes && typeof value !== 'string') throw wrongType(value, dtype);
      const bytes = isBytes ? value : asciiBytes(textOf(value, dtype));
      const item = memory.slice(at, itemsize);
      item.set(bytes.subarray(0, itemsize));
      item.fill(0, bytes.length);
    },
  };
}

const LAST_CODE_POINT = 0x10_ff_ff;
const LONGEST_FLAT = 12;
const MOST_ARGUMENTS = 4096;

export function unicodeElements(dtype: DType): ElementCodec {
  const { itemsize, isLittleEndian } = dtype;
  return {
    read({ bytes }, at) {
      let end = at + itemsize;
      while (end > at && bytes.getUint32(end - 4) === 0) end -= 4;
      let text = '';
      // Longer text that grows by `+=` stays a chain of its pieces, at 32 bytes for each.
      const points: number[] | null = end - at > 4 * LONGEST_FLAT ? [] : null;
      for (let i = at; i < end; i += 4) {
        const point = bytes.getUint32(i, isLittleEndian);
        if (point > LAST_CODE_POINT) {
          throw rangeError(
            'VALUE',
            `0x${point.toString(16)} is no code point; is the byte order of ${dtype.str} right?`,
          );
        }
        if (points === null) text += String.fromCodePoint(point);
        else if (points.push(point) === MOST_ARGUMENTS)
          text += String.fromCodePoint(...points.splice(0));
      }
      return points ? text + String.fromCodePoint(...points) : text;
    },
    write({ bytes }, at, value) {
      const text = textOf(value, dtype);
      for (let i = 0, unit = 0; i < itemsize; i += 4) {
        const point = text.codePointAt(unit) ?? 0;
        bytes.setUint32(at + i, point, isLittleEndian);
        unit += point > 0xff_ff ? 2 : 1;
      }
    },
  };
}

export function stringElements(dtype: DType): ElementCodec {
  return {
    read: (memory, at) => memory.valueAt(at) || '',
    write: (memory, at, value) => memory.setValueAt(at, textOf(value, dtype)),
  };
}
