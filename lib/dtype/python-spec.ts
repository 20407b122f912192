/** Records and subarrays as NumPy writes them: "[('x', '<f4'), ('n', 'u1', (2,))]". */
import { show, typeError } from '../support/errors.js';
import { isPlainObject } from '../support/options.js';
import type { DType } from './dtype.js';

/** Room for a hundred thousand fields; what longer text parses to could fill the heap. */
const LONGEST = 2 ** 22;

const TOKEN = /'(?:[^'\\]|\\.)*'?|"(?:[^"\\]|\\.)*"?|,\s*\)|[()]|True|False|None/gs;
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|U([\da-f]{8})|(['"\\nrt]))|\\/g;

const WORDS: Readonly<Partial<Record<string, string>>> = {
  '(': '[',
  True: 'true',
  False: 'false',
  None: 'null',
};
const CONTROLS: Readonly<Partial<Record<string, string>>> = { n: '\n', r: '\r', t: '\t' };

function unescaped(_: string, x?: string, u?: string, wide?: string, letter?: string): string {
  if (letter) return CONTROLS[letter] ?? letter;
  // Any other escape has no digits, and throws.
  return String.fromCodePoint(Number.parseInt(x ?? u ?? wide ?? '', 16));
}

function asJSON(token: string): string {
  if (token[0] !== "'" && token[0] !== '"') return WORDS[token] ?? ']';
  return JSON.stringify(token.slice(1, -1).replace(ESCAPE, unescaped));
}

/** '(2,3)f8' is not one. */
export function isPythonSpec(text: string): boolean {
  return /^(?:[[{]|\(\s*['"[{(])/.test(text);
}

/**
 * The spec that the text spells, with lists for tuples. A record that says it is not aligned goes
 * through `parse` at once, so that one around it cannot align it.
 */
export function pythonSpec(text: string, parse: (spec: unknown) => DType): unknown {
  const revive = (_: string, value: unknown): unknown =>
    isPlainObject(value) && value.aligned === false ? parse(value) : value;
  try {
    if (text.length <= LONGEST) return JSON.parse(text.replace(TOKEN, asJSON), revive);
  } catch (error) {
    if (error instanceof Error && 'code' in error) throw error;
  }
  throw typeError(
    'DTYPE',
    `expected a dtype as NumPy writes one, in at most ${LONGEST} characters, got ${show(text)}`,
  );
}
