/**
 * Reads the Python literals that .npy headers are written in, an item at a time, so that the caller
 * can refuse the first that is wrong. Nothing is ever evaluated.
 */
import { show } from '../../support/errors.js';
import { corrupt } from '../corruption.js';
import { type HeaderBudget, requireWithin } from '../limits.js';

/** Stands for brackets whose contents were passed over. */
const PASSED_OVER = Object.freeze({});

type Scalar = string | number | boolean | null | object;

const CLOSERS: Partial<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };
const CONSTANTS: Readonly<Record<string, Scalar>> = { True: true, False: false, None: null };

// Some writers pad with zero bytes.
const SPACE = /[ \t\r\n\f\0]*/y;
const CONSTANT = /True|False|None/y;
// Python 2 wrote 3L and u'name'.
const INTEGER = /-?\d+L?/y;
const STRING_START = /[ub]?['"]/y;
const PLAIN_TEXT: Readonly<Record<string, RegExp>> = { "'": /[^\\'\n]*/y, '"': /[^\\"\n]*/y };
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[\\'"nrt])/y;

const ESCAPED: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

function unescaped(escape: string): string {
  if (escape.length > 2) return String.fromCodePoint(Number.parseInt(escape.slice(2), 16));
  return ESCAPED[escape[1]] ?? escape[1];
}

export class LiteralReader {
  #at = 0;
  #depth = 0;

  constructor(
    private readonly text: string,
    readonly budget: HeaderBudget,
  ) {}

  /** Passes any space, and gives the character after it. */
  peek(): string {
    if (this.text.charCodeAt(this.#at) <= 0x20) this.#match(SPACE);
    return this.text.charAt(this.#at);
  }

  /** Passes the brackets that come next. `read` must pass one item in them at each call. */
  each(read: (index: number) => void): void {
    const closer = CLOSERS[this.peek()] as string;
    requireWithin(this.budget.limits, 'maxNesting', ++this.#depth, 'the nesting of the header');
    this.#at++;
    for (let index = 0; !this.#takes(closer); index++) {
      read(index);
      if (this.#takes(closer)) break;
      if (!this.#takes(',')) throw this.expected(`',' or '${closer}'`);
    }
    this.#depth--;
  }

  /** The key of an entry of a dict, with its colon. */
  key(): Scalar {
    const key = this.scalar();
    if (!this.#takes(':')) throw this.expected("':'");
    return key;
  }

  /** A scalar, or a tuple of them. */
  value(): Scalar | Scalar[] {
    if (this.peek() !== '(') return this.scalar();
    const items: Scalar[] = [];
    this.each(() => items.push(this.scalar()));
    return items;
  }

  scalar(): Scalar {
    this.budget.spend(1);
    const first = this.peek();
    const start = this.#match(STRING_START);
    if (start) return this.#restOfString(start.slice(-1));
    if (CLOSERS[first]) {
      this.each(() => {
        if (first === '{') this.key();
        this.scalar();
      });
      return PASSED_OVER;
    }
    const integer = this.#match(INTEGER);
    if (integer) return Number(integer.replace('L', '')) + 0;
    const constant = this.#match(CONSTANT);
    if (constant) return CONSTANTS[constant];
    throw this.expected('a value');
  }

  end(): void {
    if (this.peek() !== '') throw this.expected('its end');
  }

  expected(what: string): RangeError {
    const found = show(this.text.slice(this.#at, this.#at + 20));
    return corrupt(`at character ${this.#at} of the header, expected ${what}, got ${found}`);
  }

  #restOfString(mark: string): string {
    let text = this.#match(PLAIN_TEXT[mark]);
    while (this.text[this.#at] !== mark) {
      const escape = this.#match(ESCAPE);
      if (!escape) throw this.expected('the rest of a string');
      this.budget.spend(1);
      text += unescaped(escape) + this.#match(PLAIN_TEXT[mark]);
    }
    this.#at++;
    return text;
  }

  /** Passes any space, and then `mark` if it comes next. */
  #takes(mark: string): boolean {
    const isNext = this.peek() === mark;
    if (isNext) this.#at++;
    return isNext;
  }

  /** Passes and returns what matches here, which may be nothing. */
  #match(pattern: RegExp): string {
    const start = (pattern.lastIndex = this.#at);
    if (pattern.test(this.text)) this.#at = pattern.lastIndex;
    return this.text.slice(start, this.#at);
  }
}
