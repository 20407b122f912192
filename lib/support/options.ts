import { rangeError, show, typeError } from './errors.js';

/**
 * Rejects, at compile time, the keys of `Given` that `Known` does not have. If there are none it adds
 * nothing, since even `& {}` stops the compiler from rejecting a number or a list for sharing no key.
 */
export type Exact<Given, Known> = Given &
  (keyof Given extends keyof Known ? unknown : Record<Exclude<keyof Given, keyof Known>, never>);

/** The options of a call that passes none. */
export type NoOptions = object;

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // Not a comparison with Object.prototype, which differs between realms such as Jest's.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + (a[i] === b[j] ? 0 : 1)));
    }
    previous = row;
  }
  return previous[b.length];
}

/** The candidate that is fewest edits away from `word`. There must be at least one. */
export function nearest(word: string, candidates: readonly string[]): string {
  const typed = word.slice(0, 64).toLowerCase();
  const distances = candidates.map((name) => editDistance(typed, name.slice(0, 64).toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b));
  return candidates[distances.indexOf(least)];
}

/** Options that a wrapper has taken out, and that a misspelt one may have been meant for. */
let takenOutside: readonly string[] = [];

export function alsoKnowing<T>(names: readonly string[], call: () => T): T {
  const outer = takenOutside;
  takenOutside = names;
  try {
    return call();
  } finally {
    takenOutside = outer;
  }
}

const NONE = Object.freeze({});

/** Returns the trailing options of a call to `caller`, having checked that it knows them all. */
export function checkOptions<T extends object>(
  caller: string,
  options: T | undefined,
  known: readonly (keyof T & string)[],
): Partial<T> {
  if (options === undefined) return NONE;
  if (!isPlainObject(options)) {
    const expected = `an object of options, such as { ${known[0]}: ... }`;
    throw typeError('OPTION', `${caller}: expected ${expected}, got ${show(options)}`);
  }
  for (const key in options) {
    if (!(known as readonly string[]).includes(key)) {
      const hint = `did you mean '${nearest(key, [...known, ...takenOutside])}'?`;
      throw typeError('OPTION', `${caller}: unknown option ${show(key)}; ${hint}`);
    }
  }
  return options;
}

/**
 * For a function that takes no options: throws if `extra`, the argument after its last, holds any.
 * Other values pass, since `map` and its like give a callback a position there.
 */
export function refuseOptions(caller: string, extra: unknown): void {
  if (!isPlainObject(extra)) return;
  for (const key in extra)
    throw typeError('OPTION', `${caller} takes no options, got the option ${show(key)}`);
}

export function checkBoolean(name: string, value: unknown, fallback: boolean): boolean {
  if (value === undefined || value === null) return fallback;
  if (typeof value === 'boolean') return value;
  throw typeError('ARGUMENT', `${name} must be true or false, got ${show(value)}`);
}

export function checkFunction(name: string, value: unknown): (...args: unknown[]) => unknown {
  if (typeof value === 'function') return value as (...args: unknown[]) => unknown;
  throw typeError('ARGUMENT', `${name} must be a function, got ${show(value)}`);
}

export function checkStrings(name: string, value: unknown): string[] {
  if (Array.isArray(value) && Array.from(value).every((item) => typeof item === 'string'))
    return value as string[];
  throw typeError('ARGUMENT', `${name} must be a list of strings, got ${show(value)}`);
}

export function checkNumber(name: string, value: unknown): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  throw typeError('ARGUMENT', `${name} must be a number, got ${show(value)}`);
}

/** Arrays are defined above this layer, which knows them by their number of axes. */
export function ndimOf(value: unknown): unknown {
  return (value as { readonly ndim?: unknown } | null | undefined)?.ndim;
}

/** An integer, or an array of no axes that holds one. */
export function checkInteger(name: string, given: unknown): number {
  const value: unknown = ndimOf(given) === 0 ? (given as { item?(): unknown }).item?.() : given;
  // Adding 0 turns -0 into 0.
  if (typeof value === 'bigint' || Number.isInteger(value)) return Number(value) + 0;
  throw typeError('ARGUMENT', `${name} must be an integer, got ${show(given)}`);
}

export function checkCount(name: string, value: unknown): number {
  const count = checkInteger(name, value);
  if (count < 0) throw rangeError('ARGUMENT', `${name} must not be negative, got ${count}`);
  return count;
}

/** One of `choices`, or `fallback` if no value was given. */
export function checkChoice<const T extends string>(
  name: string,
  value: unknown,
  choices: readonly T[],
  fallback: NoInfer<T>,
): T {
  if (value === undefined || value === null) return fallback;
  if ((choices as readonly unknown[]).includes(value)) return value as T;
  const expected = choices.map((choice) => `'${choice}'`).join(', ');
  throw rangeError('ARGUMENT', `${name} must be one of ${expected}, got ${show(value)}`);
}
