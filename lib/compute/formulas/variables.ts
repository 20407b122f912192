/** The values of the names in a formula. No name reaches beyond the caller's own properties and fields. */
import { toOperand } from '../../array/convert.js';
import { operandBehind } from '../../array/values/nesting.js';
import { type Argument, isWeak } from '../../operand/arguments.js';
import { Operand } from '../../operand/operand.js';
import { show } from '../../support/errors.js';
import { isPlainObject, nearest } from '../../support/options.js';
import type { Term } from './parse.js';
import { errorAt } from './tokens.js';

const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['inf', Infinity],
  ['nan', NaN],
]);

function namesIn(holder: unknown): readonly string[] {
  if (isPlainObject(holder)) return Object.keys(holder);
  return (holder instanceof Operand && holder.dtype.names) || [];
}

function memberOf(holder: unknown, name: string): unknown {
  if (holder instanceof Operand)
    return holder.dtype.names?.includes(name) ? holder.field(name) : undefined;
  return isPlainObject(holder) && Object.hasOwn(holder, name) ? holder[name] : undefined;
}

const opened = (value: unknown): unknown =>
  (typeof value === 'object' && operandBehind(value)) || value;

/** `path` is the name of `term`, split at its dots. */
export function lookUp(variables: unknown, term: Term, path: readonly string[]): Argument {
  let value = variables;
  for (const name of path) {
    const holder = opened(value);
    value = memberOf(holder, name);
    if (value === undefined && path.length === 1) value = CONSTANTS.get(name);
    if (value !== undefined) continue;
    const known = namesIn(holder);
    if (known.includes(name)) throw errorAt(term, `${show(term.name)} is undefined`);
    const hint = known.length > 0 ? `; did you mean ${show(nearest(name, known))}?` : '';
    throw errorAt(term, `unknown name ${show(term.name)}${hint}`);
  }
  if (isWeak(value) || value instanceof Operand) return value;
  if (typeof value === 'function' || isPlainObject(value))
    throw errorAt(term, `${show(term.name)} must be an array or a scalar, got ${show(value)}`);
  return toOperand(value);
}
