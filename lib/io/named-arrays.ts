/** Between the arrays that callers pass and get, and the views that files hold. */
import { toOperand } from '../array/convert.js';
import type { ArrayInput } from '../array/inputs.js';
import type { View } from '../memory/view.js';
import { NDArray } from '../ndarray/ndarray.js';
import { Operand } from '../operand/operand.js';
import { locate, quote, rangeError, show, typeError } from '../support/errors.js';
import { checkStrings, isPlainObject, nearest } from '../support/options.js';

export type NamedArrays = Readonly<Record<string, ArrayInput>>;

export const plainArray = (view: View): NDArray => new NDArray(new Operand(view));

export function plainArrays(views: ReadonlyMap<string, View>): Record<string, NDArray> {
  return Object.fromEntries(Array.from(views, ([name, view]) => [name, plainArray(view)]));
}

/** The data of an input for a format that has no place for a mask. */
export function plainData(input: unknown): View {
  if (input === undefined) throw typeError('ARGUMENT', 'expected an array, got undefined');
  const { data, mask } = toOperand(input);
  if (mask === null) return data;
  throw rangeError('MASKED', 'this format cannot hold a mask; use ma.dump, or filled(value) first');
}

/** Whether text has no half of a surrogate pair, which UTF-8 cannot spell. */
export const isUnicode = (text: string): boolean => !/\p{Cs}/u.test(text);

/** `prepare` for each array of `{ name: array }`. Its errors are told the name. */
export function mapNamed<T>(arrays: unknown, prepare: (name: string, data: View) => T): T[] {
  if (!isPlainObject(arrays))
    throw typeError('ARGUMENT', `arrays must be an object { name: array }, got ${show(arrays)}`);
  return Object.entries(arrays).map(([name, input]) => {
    try {
      if (!isUnicode(name)) throw rangeError('ARGUMENT', 'a name must be valid Unicode');
      return prepare(name, plainData(input));
    } catch (error) {
      throw locate(error, show(name));
    }
  });
}

/** The option `names`, or null for all. */
export function checkNames(names: unknown): readonly string[] | null {
  return names === undefined || names === null ? null : checkStrings('names', names);
}

/** The entries that `names` asks for, in its order. */
export function chosen<T>(all: Map<string, T>, names: readonly string[] | null): Map<string, T> {
  if (names === null) return all;
  return new Map(
    names.map((name) => {
      const entry = all.get(name);
      if (entry !== undefined) return [name, entry];
      const hint = all.size > 0 ? `; did you mean ${quote(nearest(name, [...all.keys()]))}?` : '';
      throw rangeError('FILE', `there is no array ${show(name)}${hint}`);
    }),
  );
}
