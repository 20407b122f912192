/** Text and bytes as elements. Longer input is cut and shorter is padded with zeros, as in NumPy. */
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { types } from '../support/builtins.js';
import { rangeError } from '../support/errors.js';
import { type ElementCodec, wrongType } from './element-codec.js';
import { numberText } from './number-text.js';
import { asciiBytes, asciiText } from './text.js';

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

/** 'S' drops trailing zeros when it is read, and 'V' keeps them. */
export function bytesElements(dtype: DType): ElementCodec {
  const { itemsize, kind } = dtype;
  return {
    read(memory, at) {
      const item = memory.slice(at, itemsize);
      return item.slice(0, kind === 'S' ? item.findLastIndex((byte) => byte !== 0) + 1 : itemsize);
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

export function unicodeElements(dtype: DType): ElementCodec {
  const { itemsize, isLittleEndian } = dtype;
  return {
    read({ bytes }, at) {
      let end = at + itemsize;
      while (end > at && bytes.getUint32(end - 4) === 0) end -= 4;
      let text = '';
      for (let i = at; i < end; i += 4) {
        const point = bytes.getUint32(i, isLittleEndian);
        if (point > LAST_CODE_POINT) {
          throw rangeError(
            'VALUE',
            `0x${point.toString(16)} is no code point; is the byte order of ${dtype.str} right?`,
          );
        }
        text += String.fromCodePoint(point);
      }
      return text;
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
