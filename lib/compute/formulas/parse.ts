/** From the text of a formula to its terms, with Python's syntax. Equal terms become one. */
import type { Weak } from '../../operand/arguments.js';
import { Complex } from '../../scalar/complex.js';
import { quote, show } from '../../support/errors.js';
import { errorAt, type Token, tokensOf, valueOf } from './tokens.js';

export type Option = bigint | number | boolean | null | readonly bigint[];

export interface Term {
  readonly kind: 'constant' | 'variable' | 'call';
  /** Of the variable or the function. An operator has the name of its function. */
  readonly name: string;
  readonly value?: Weak | boolean | null;
  readonly args: readonly Term[];
  readonly options: ReadonlyMap<string, Option>;
  readonly column: number;
  /** Its position among all terms, in which arguments come before their call. */
  readonly id: number;
  readonly depth: number;
}

/** From the loosest to the tightest. Signs and powers bind tighter still. */
const LEVELS: readonly Readonly<Record<string, string>>[] = [
  {
    '<': 'less',
    '<=': 'lessEqual',
    '>': 'greater',
    '>=': 'greaterEqual',
    '==': 'equal',
    '!=': 'notEqual',
  },
  { '|': 'bitwiseOr' },
  { '^': 'bitwiseXor' },
  { '&': 'bitwiseAnd' },
  { '<<': 'leftShift', '>>': 'rightShift' },
  { '+': 'add', '-': 'subtract' },
  { '*': 'multiply', '/': 'divide', '//': 'floorDivide', '%': 'remainder' },
];
const SIGNS: Readonly<Record<string, string>> = { '-': 'negative', '+': 'positive', '~': 'invert' };

const CONSTANTS = new Map([
  ['True', true],
  ['true', true],
  ['False', false],
  ['false', false],
  ['None', null],
  ['null', null],
]);

const INSTEAD = new Map([
  ['and', '&'],
  ['&&', '&'],
  ['or', '|'],
  ['||', '|'],
  ['not', '~'],
  ['=', '=='],
  ['if', 'where(condition, x, y)'],
]);

const NO_OPTIONS = new Map<string, Option>();

export const camelCase = (name: string): string =>
  name.replace(/(?<=.)_([a-z])/g, (_, letter: string) => letter.toUpperCase());

class Parser {
  readonly #tokens: readonly Token[];
  readonly #terms = new Map<string, Term>();
  #at = 0;
  #nesting = 0;

  constructor(
    formula: string,
    readonly maxDepth: number,
  ) {
    this.#tokens = tokensOf(formula);
  }

  parse(): Term {
    const root = this.#binary(0);
    if (this.#next.kind !== 'end') throw this.#unexpected('an operator');
    return root;
  }

  get #next(): Token {
    return this.#tokens[this.#at];
  }

  #take(sign: string): boolean {
    const isNext = this.#next.kind === 'sign' && this.#next.text === sign;
    if (isNext) this.#at++;
    return isNext;
  }

  #expect(sign: string): void {
    if (!this.#take(sign)) throw this.#unexpected(quote(sign));
  }

  #unexpected(expected: string): RangeError {
    const { kind, text } = this.#next;
    const hint = INSTEAD.has(text) ? `; use ${INSTEAD.get(text)}` : '';
    return errorAt(
      this.#next,
      `expected ${expected}, got ${kind === 'end' ? 'the end' : show(text)}${hint}`,
    );
  }

  #requireDepth(depth: number, token: Token): void {
    if (depth > this.maxDepth)
      throw errorAt(token, `the formula is nested deeper than maxDepth, ${this.maxDepth}`, 'LIMIT');
  }

  #term(token: Token, parts: Pick<Term, 'kind' | 'name'> & Partial<Term>): Term {
    const { kind, name, value, args = [], options = NO_OPTIONS } = parts;
    const depth = args.reduce((most, arg) => Math.max(most, arg.depth + 1), 0);
    this.#requireDepth(depth, token);
    const key = `${kind} ${name} ${args.map(({ id }) => id).join()} ${[...options].join(' ')}`;
    const term = this.#terms.get(key) ?? {
      kind,
      name,
      value,
      args,
      options,
      column: token.column,
      id: this.#terms.size,
      depth,
    };
    this.#terms.set(key, term);
    return term;
  }

  #call(token: Token, name: string, ...args: Term[]): Term {
    return this.#term(token, { kind: 'call', name, args });
  }

  /** The function of the next token, if it is one of these operators. */
  #operator(operators: Readonly<Record<string, string>>): string | undefined {
    const { kind, text } = this.#next;
    return kind === 'sign' ? operators[text] : undefined;
  }

  #binary(level: number): Term {
    if (level === LEVELS.length) return this.#unary();
    let result = this.#binary(level + 1);
    for (let left = result, name; (name = this.#operator(LEVELS[level]));) {
      const token = this.#tokens[this.#at++];
      const right = this.#binary(level + 1);
      // As in Python, `a < b < c` compares b with both.
      const isChained = level === 0 && left !== result;
      const term = this.#call(token, name, isChained ? left : result, right);
      result = isChained ? this.#call(token, 'logicalAnd', result, term) : term;
      left = right;
    }
    return result;
  }

  #unary(): Term {
    const [token, sign] = [this.#next, this.#operator(SIGNS)];
    this.#requireDepth(this.#nesting++, token);
    if (sign) this.#at++;
    let term = sign ? this.#call(token, sign, this.#unary()) : this.#atom();
    const power = this.#next;
    if (!sign && this.#take('**')) term = this.#call(power, 'power', term, this.#unary());
    this.#nesting--;
    return term;
  }

  #atom(): Term {
    const token = this.#next;
    if (this.#take('(')) {
      const inner = this.#binary(0);
      this.#expect(')');
      return inner;
    }
    const { kind, text: name } = token;
    if (kind !== 'number' && (kind !== 'name' || INSTEAD.has(name)))
      throw this.#unexpected('a value');
    this.#at++;
    if (kind === 'number' || CONSTANTS.has(name))
      return this.#term(token, {
        kind: 'constant',
        name,
        value: kind === 'number' ? valueOf(token) : CONSTANTS.get(name),
      });
    return this.#take('(') ? this.#arguments(token) : this.#term(token, { kind: 'variable', name });
  }

  #arguments(callee: Token): Term {
    const [args, options] = [[] as Term[], new Map<string, Option>()];
    while (!this.#take(')')) {
      const token = this.#next;
      if (token.kind === 'name' && this.#tokens[this.#at + 1].text === '=') {
        this.#at += 2;
        if (options.has(camelCase(token.text)))
          throw errorAt(token, `${show(token.text)} is given twice`);
        options.set(camelCase(token.text), this.#option());
      } else if (options.size > 0) throw this.#unexpected('an option such as axis=0');
      else args.push(this.#binary(0));
      if (this.#next.text !== ')' && !this.#take(',')) throw this.#unexpected("',' or ')'");
    }
    return this.#term(callee, { kind: 'call', name: callee.text, args, options });
  }

  #option(): Option {
    if (CONSTANTS.has(this.#next.text))
      return CONSTANTS.get(this.#tokens[this.#at++].text) as Option;
    if (!this.#take('(')) return this.#number();
    const items: bigint[] = [];
    while (!this.#take(')')) {
      items.push(this.#number() as bigint);
      if (this.#next.text !== ')') this.#expect(',');
    }
    return items;
  }

  #number(): bigint | number {
    const isNegative = this.#take('-');
    const value = this.#next.kind === 'number' ? valueOf(this.#next) : null;
    if (value === null || value instanceof Complex) throw this.#unexpected('a real number');
    this.#at++;
    return isNegative ? -value : value;
  }
}

export const parse = (formula: string, maxDepth: number): Term =>
  new Parser(formula, maxDepth).parse();
