/** The bytes of a file as text, a chunk at a time. */
import { Buffer, isAscii, isUtf8 } from 'node:buffer';

import { rangeError, show } from '../../support/errors.js';

export type Decode = (bytes: Buffer, isLast: boolean) => string;

const SIGNATURES: readonly (readonly [hex: string, what: string])[] = [
  ['1f8b', 'compressed with gzip; decompress it first'],
  ['504b0304', 'a zip archive or a workbook; save the sheet as CSV'],
  ['d0cf11e0', 'an Excel workbook; save the sheet as CSV'],
  ['934e554d5059', 'an .npy file; use load'],
  ['fffe0000', 'UTF-32; save it as UTF-8'],
  ['0000feff', 'UTF-32; save it as UTF-8'],
];
const ORDER_MARKS = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };

const countOf = (pattern: RegExp, text: string): number =>
  text.match(pattern)?.join('').length ?? 0;

/** The encoding that the first bytes give away. Throws if they are no text. */
export function evidentEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 6);
  const signature = SIGNATURES.find(([hex]) => start.startsWith(hex));
  if (signature) throw rangeError('FILE', `the file is ${signature[1]}`);
  const marked = Object.entries(ORDER_MARKS).find(([hex]) => start.startsWith(hex));
  if (marked) return marked[1];
  // Without a mark, UTF-16 shows in the zero that goes with each ASCII character.
  const sample = head.subarray(0, 1024);
  const [even, odd] = [0, 1].map((side) => sample.filter((x, i) => !x && i % 2 === side).length);
  if (Math.max(even, odd) > sample.length / 4 && Math.min(even, odd) <= sample.length / 64)
    return odd > even ? 'utf-16le' : 'utf-16be';
  // oxlint-disable-next-line no-control-regex
  if (countOf(/[\x01-\x08\x0e-\x19]/g, sample.toString('latin1')) > 4 + sample.length / 32)
    throw rangeError('FILE', 'the file holds binary data, not text');
  return undefined;
}

function strictDecoder(encoding: string): Decode {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes, isLast) => {
    try {
      // Always as a stream, since some versions of Node otherwise take Windows-1252 for Latin-1.
      return decoder.decode(bytes, { stream: true }) + (isLast ? decoder.decode() : '');
    } catch {
      throw rangeError('FILE', `the text is not valid ${encoding}; check the option encoding`);
    }
  };
}

/** Where a UTF-8 sequence starts that the next chunk may complete. */
function endOfWhole(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(bytes.length - 3, 0); at--)
    if (bytes[at] >= 0xc0) return at;
  return bytes.length;
}

/** Accented letters and punctuation in UTF-8, seen byte by byte. */
const UTF8_LETTER = /[\xc2-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]/;

/** Western text has an accent here and there. Other scripts have whole words of high bytes. */
function isWestern(bytes: string): boolean {
  return countOf(/[\x80-\xff]{4,}/g, bytes) <= countOf(/[\x80-\xff]/g, bytes) / 4;
}

/** The surroundings of the first byte that is not UTF-8, or else of the first that is not ASCII. */
function oddLineIn(bytes: string): string {
  const text = Buffer.from(bytes, 'latin1').toString();
  const at = text.search(text.includes('\uFFFD') ? /\uFFFD/ : /\P{ASCII}/u);
  return text.slice(Math.max(text.lastIndexOf('\n', at) + 1, at - 40)).split(/[\r\n]/, 1)[0];
}

/** UTF-8 or Windows-1252, whichever the first text beyond ASCII is. All of it must agree. */
function guessingDecoder(): Decode {
  const western = strictDecoder('windows-1252');
  let found: 'utf-8' | 'windows-1252' | undefined;
  let rest: Buffer = Buffer.alloc(0);
  return (chunk, isLast) => {
    const all = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const bytes = all.subarray(0, isLast ? all.length : endOfWhole(all));
    rest = all.subarray(bytes.length);
    if (isAscii(bytes)) return bytes.toString('latin1');
    if (found !== 'windows-1252' && isUtf8(bytes)) {
      found = 'utf-8';
      return bytes.toString();
    }
    const raw = bytes.toString('latin1');
    if (found === undefined && !isWestern(raw)) {
      const hint = "pass encoding, such as 'windows-1251', 'gbk' or 'shift_jis'";
      throw rangeError('FILE', `the text is neither UTF-8 nor Windows-1252; ${hint}`);
    }
    if (found === 'utf-8' || UTF8_LETTER.test(raw)) {
      const problem = `the text mixes UTF-8 with another encoding, in ${show(oddLineIn(raw))}`;
      throw rangeError('FILE', `${problem}; mend it or pass encoding`);
    }
    found = 'windows-1252';
    return western(bytes, isLast);
  };
}

/** A decoder for the file that starts with `head`. It drops a byte-order mark. */
export function decoderFor(head: Buffer, given: string | undefined): Decode {
  const encoding = given ?? evidentEncoding(head);
  return encoding ? strictDecoder(encoding) : guessingDecoder();
}
