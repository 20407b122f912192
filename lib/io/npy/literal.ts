/** Parses the Python literals that .npy headers are written in. Nothing is ever evaluated. */
import { show } from '../../support/errors.js';
import { corrupt } from '../corruption.js';
import { type Limits, requireWithin } from '../limits.js';

/** A list, as opposed to a tuple, which is an array: a dtype means another thing by each. */
export class List {
  constructor(readonly items: Literal[]) {}
}

export type Literal = string | number | boolean | null | List | Literal[] | Map<Literal, Literal>;

const CONSTANTS: Readonly<Record<string, Literal>> = { True: true, False: false, None: null };

// Some writers pad with zero bytes.
const SPACE = /[ \t\r\n\f\0]*/y;
const CONSTANT = /True|False|None/y;
// Python 2 wrote 3L and u'name'.
const INTEGER = /-?\d+L?/y;
const STRING_START = /[ub]?['"]/y;
const PLAIN_TEXT = /[^\\'"\n]*/y;
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[\\'"nrt])/y;

const ESCAPED: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

function unescaped(escape: string): string {
  if (escape.length > 2) return String.fromCodePoint(Number.parseInt(escape.slice(2), 16));
  return ESCAPED[escape[1]] ?? escape[1];
}

class Parser {
  #at = 0;

  constructor(
    readonly text: string,
    readonly limits: Limits,
  ) {}

  whole(): Literal {
    const value = this.#value(1);
    this.#match(SPACE);
    if (this.#at < this.text.length) throw this.#expected('its end');
    return value;
  }

  #value(depth: number): Literal {
    if (this.#takes('[')) return new List(this.#items(']', depth, () => this.#value(depth + 1)));
    if (this.#takes('{')) return new Map(this.#items('}', depth, () => this.#entry(depth + 1)));
    if (this.#takes('(')) return this.#items(')', depth, () => this.#value(depth + 1));
    const start = this.#match(STRING_START);
    if (start) return this.#restOfString(start.slice(-1));
    const integer = this.#match(INTEGER);
    if (integer) return Number(integer.replace('L', '')) + 0;
    const constant = this.#match(CONSTANT);
    if (constant) return CONSTANTS[constant];
    throw this.#expected('a value');
  }

  #entry(depth: number): [Literal, Literal] {
    const key = this.#value(depth);
    if (!this.#takes(':')) throw this.#expected("':'");
    return [key, this.#value(depth)];
  }

  #items<T>(closer: string, depth: number, item: () => T): T[] {
    requireWithin(this.limits, 'maxNesting', depth, 'the nesting of the header');
    const items: T[] = [];
    while (!this.#takes(closer)) {
      items.push(item());
      if (this.#takes(closer)) break;
      if (!this.#takes(',')) throw this.#expected(`',' or '${closer}'`);
    }
    return items;
  }

  #restOfString(mark: string): string {
    let text = this.#match(PLAIN_TEXT);
    while (this.text[this.#at] !== mark) {
      const escape = this.#match(ESCAPE);
      if (escape) text += unescaped(escape);
      else if (this.text[this.#at] === (mark === '"' ? "'" : '"')) text += this.text[this.#at++];
      else throw this.#expected('the rest of a string');
      text += this.#match(PLAIN_TEXT);
    }
    this.#at++;
    return text;
  }

  /** Passes any space, and then `mark` if it comes next. */
  #takes(mark: string): boolean {
    this.#match(SPACE);
    const isNext = this.text[this.#at] === mark;
    if (isNext) this.#at++;
    return isNext;
  }

  /** Passes and returns what matches here, which may be nothing. */
  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.text)?.[0] ?? '';
    this.#at += match.length;
    return match;
  }

  #expected(what: string): RangeError {
    const found = show(this.text.slice(this.#at, this.#at + 20));
    return corrupt(`at character ${this.#at} of the header, expected ${what}, got ${found}`);
  }
}

export function parseLiteral(text: string, limits: Limits): Literal {
  return new Parser(text, limits).whole();
}
