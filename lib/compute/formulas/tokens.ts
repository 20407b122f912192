/** The words of a formula, and errors that point at one. */
import type { Weak } from '../../operand/arguments.js';
import { Complex } from '../../scalar/complex.js';
import { rangeError, show } from '../../support/errors.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'sign' | 'end';
  readonly text: string;
  /** From 1. */
  readonly column: number;
}

export function errorAt(
  { column }: Pick<Token, 'column'>,
  problem: string,
  topic: 'FORMULA' | 'LIMIT' = 'FORMULA',
): RangeError {
  return Object.assign(rangeError(topic, `column ${column}: ${problem}`), { column });
}

const DIGITS = String.raw`\d+(?:_\d+)*`;
const NUMBER = String.raw`0[xX](?:_?[\da-fA-F])+|0[oO](?:_?[0-7])+|0[bB](?:_?[01])+|(?:${DIGITS}\.?(?:${DIGITS})?|\.${DIGITS})(?:[eE][+-]?${DIGITS})?[jJ]?`;
const WORD = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const SIGN = String.raw`\*\*|//|<<|>>|[<>=!]=|&&|\|\||[-+*/%&|^~<>(),=]`;

let pattern: RegExp | undefined;

export function tokensOf(formula: string): Token[] {
  pattern ??= new RegExp(String.raw`(${NUMBER})|(${WORD}(?:\.${WORD})*)|(${SIGN})|\s+`, 'uy');
  const tokens: Token[] = [];
  for (let at = 0; at < formula.length; at = pattern.lastIndex) {
    pattern.lastIndex = at;
    const [text, number, name, sign] = pattern.exec(formula) ?? [];
    const column = at + 1;
    if (text === undefined)
      throw errorAt(
        { column },
        `unexpected ${show(String.fromCodePoint(formula.codePointAt(at) ?? 0))}`,
      );
    if (number ?? name ?? sign)
      tokens.push({ kind: number ? 'number' : name ? 'name' : 'sign', text, column });
  }
  return [...tokens, { kind: 'end', text: '', column: formula.length + 1 }];
}

/** A bigint for an integer, and a number for what is written as a float. */
export function valueOf({ text }: Token): Weak {
  const digits = text.replaceAll('_', '');
  if (/^(\d+|0[xob].*)$/i.test(digits)) return BigInt(digits);
  return /j$/i.test(digits) ? new Complex(0, Number(digits.slice(0, -1))) : Number(digits);
}
