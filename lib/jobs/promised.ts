/** From a synchronous public function to the one that gives a promise. */
import { toArray } from '../array/convert.js';
import { show, typeError } from '../support/errors.js';
import { named } from '../support/named.js';
import { alsoKnowing, isPlainObject } from '../support/options.js';
import { MAX_DIMENSIONS } from '../support/shape.js';
import { runJob } from './job.js';
import { Pace } from './pace.js';

/**
 * An argument with lists and objects of its own, since the caller may reuse the old ones while the
 * job runs. An object inside a list may be an element, whose identity counts.
 */
function snapshot(value: unknown, copies = new Map<unknown, unknown>(), depth = 0): unknown {
  if (depth > 2 * MAX_DIMENSIONS) return value;
  if (copies.has(value)) return copies.get(value);
  const inner = (item: unknown): unknown => snapshot(item, copies, depth + 1);
  let copy: unknown;
  if (Array.isArray(value)) {
    copy = value.map((item: unknown) => (Array.isArray(item) ? inner(item) : item));
  } else if (isPlainObject(value)) {
    copy = Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]));
  } else {
    return value;
  }
  copies.set(value, copy);
  return copy;
}

function checkSignal(signal: unknown): AbortSignal | null {
  if (signal === undefined || signal === null) return null;
  if (signal instanceof AbortSignal) return signal;
  throw typeError('ARGUMENT', `signal must be an AbortSignal, got ${show(signal)}`);
}

/**
 * `fn` takes its options after `required` arguments, of which the first `arrays` are arrays. If none
 * is, a list that comes first holds records.
 */
export function promised<Promised>(
  fn: (...args: never) => unknown,
  required: number,
  arrays = required,
): Promised {
  return named(fn.name, async (...given: unknown[]): Promise<unknown> => {
    // A list is converted here, so that it is converted only once.
    const args = given.map((arg, i) =>
      i < arrays && Array.isArray(arg) ? toArray(arg) : snapshot(arg),
    );
    const options = args[required];
    let signal = null;
    if (isPlainObject(options)) {
      signal = checkSignal(options.signal);
      delete options.signal;
    }
    const compute = (): unknown =>
      alsoKnowing(['signal'], (): unknown => Reflect.apply(fn, undefined, args));
    if (!Array.isArray(args[0])) return runJob(compute, signal);
    // Reading the records is all the work, and the caller may change them once this returns.
    new Pace(signal).throwIfAborted();
    return compute();
  }) as Promised;
}

/**
 * `object`, with a promise from each of some methods. `required` gives how many arguments each takes
 * before its options, and `signal` stops those that get none of their own.
 */
export function withPromisedMethods<Promised>(
  object: object,
  required: Readonly<Record<string, number>>,
  signal?: unknown,
): Promised {
  for (const [name, count] of Object.entries(required)) {
    const method = Reflect.get(object, name) as (...args: unknown[]) => unknown;
    const run = promised<typeof method>(named(name, method.bind(object)), count);
    const value = (...args: unknown[]): unknown => {
      const options = args[count] ?? {};
      if (signal !== undefined && isPlainObject(options)) args[count] = { signal, ...options };
      return run(...args);
    };
    Object.defineProperty(object, name, { value, writable: true, configurable: true });
  }
  return object as Promised;
}
