/** From a function that only sets up an object to one whose object gives promises. */
import { named } from '../support/named.js';
import { alsoKnowing, isPlainObject } from '../support/options.js';
import { withPromisedMethods } from './promised.js';

/**
 * `fn` takes its options after `required` arguments. A `signal` among them stops the calls of
 * `methods` that get none of their own.
 */
export function withJobs<Promised>(
  fn: (...args: never) => object,
  required: number,
  methods: Readonly<Record<string, number>>,
): Promised {
  return named(fn.name, (...args: unknown[]): unknown => {
    const given = args[required];
    const { signal, ...options } = isPlainObject(given) ? given : { signal: undefined };
    if (isPlainObject(given)) args[required] = options;
    const object = alsoKnowing(['signal'], () => Reflect.apply(fn, undefined, args) as object);
    return withPromisedMethods(object, methods, signal);
  }) as Promised;
}
