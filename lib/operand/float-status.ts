/** The scopes of `errstate` and `floatStatus`. Outside them no operation looks for flags. */
import { AsyncLocalStorage } from 'node:async_hooks';

import { rangeError } from '../support/errors.js';
import { checkChoice, checkFunction, checkOptions, refuseOptions } from '../support/options.js';

const DESCRIPTIONS = {
  divide: 'divide by zero',
  over: 'overflow',
  under: 'underflow',
  invalid: 'invalid value',
} as const;

export type FloatFlag = keyof typeof DESCRIPTIONS;
const FLAGS = Object.keys(DESCRIPTIONS) as FloatFlag[];

/** What to do when an operation raises a flag. A callback gets the flag and the operation's name. */
export type FloatHandler =
  'ignore' | 'warn' | 'raise' | ((flag: FloatFlag, operation: string) => void);

/** `all` stands for each flag that is left out. Flags that neither sets keep the outer setting. */
export type ErrstateOptions = { readonly [Flag in FloatFlag | 'all']?: FloatHandler };

export interface FloatStatus<T> {
  /** What the function returned, or what its promise resolved to. */
  readonly result: T;
  /** Which floating-point errors occurred while it ran. */
  readonly flags: Readonly<Record<FloatFlag, boolean>>;
}

interface Scope {
  readonly outer: Scope | undefined;
  readonly handlers: ErrstateOptions;
  /** Null unless the scope collects flags. */
  readonly raised: Record<FloatFlag, boolean> | null;
  isOpen: boolean;
}

const storage = new AsyncLocalStorage<Scope>();
let openCount = 0;

/** From the innermost out. A timer may outlive the scope that set it, so some have closed. */
function openScopes(): Scope[] {
  const scopes: Scope[] = [];
  for (let scope = storage.getStore(); scope; scope = scope.outer) {
    if (scope.isOpen) scopes.push(scope);
  }
  return scopes;
}

function handlerOf(flag: FloatFlag): FloatHandler {
  const settings = openScopes().map(({ handlers }) => handlers[flag] ?? handlers.all);
  return settings.find((handler) => handler !== undefined) ?? 'ignore';
}

function isWanted(flag: FloatFlag): boolean {
  return (
    handlerOf(flag) !== 'ignore' || openScopes().some(({ raised }) => raised?.[flag] === false)
  );
}

/** Whether anyone listens for flags here. */
export function isWatched(): boolean {
  return openCount > 0 && FLAGS.some(isWanted);
}

/** For each flag that an operation can raise, the test of whether it did. */
export type FlagTests = { readonly [Flag in FloatFlag]?: () => boolean };

/** Runs the tests that someone listens for, then their handlers. */
export function report(operation: string, tests: FlagTests): void {
  const flags = FLAGS.filter((flag) => isWanted(flag) && tests[flag]?.());
  for (const { raised } of openScopes()) {
    if (raised) for (const flag of flags) raised[flag] = true;
  }
  for (const flag of flags) {
    const handler = handlerOf(flag);
    const message = `${DESCRIPTIONS[flag]} encountered in ${operation}`;
    if (handler === 'raise') throw Object.assign(rangeError('FLOAT', message), { flag });
    if (handler === 'warn')
      process.emitWarning(message, { type: 'RuntimeWarning', code: 'NDMASK_FLOAT' });
    if (typeof handler === 'function') handler(flag, operation);
  }
}

function runInScope<T>(handlers: Scope['handlers'], raised: Scope['raised'], fn: () => T): T {
  checkFunction('fn', fn);
  const scope: Scope = { outer: openScopes()[0], handlers, raised, isOpen: true };
  const close = (): void => {
    scope.isOpen = false;
    // While it is enabled, the storage slows down every promise in the process.
    if (--openCount === 0) storage.disable();
  };
  let result: T | undefined;
  openCount++;
  try {
    result = storage.run(scope, fn);
    return result instanceof Promise ? (result.finally(close) as T) : result;
  } finally {
    if (!(result instanceof Promise)) close();
  }
}

/**
 * Runs `fn` with handlers for floating-point errors, and returns its result. If that is a promise,
 * the handlers hold until it settles, for this chain of calls alone.
 *
 * @example
 * errstate({ over: 'raise' }, () => array([1e6]).astype('float16')); // throws ERR_NDMASK_FLOAT
 */
export function errstate<T>(handlers: ErrstateOptions, fn: () => T): T {
  refuseOptions('errstate', arguments[2]);
  const given = { ...checkOptions('errstate', handlers, [...FLAGS, 'all']) };
  for (const [flag, handler] of Object.entries(given)) {
    if (typeof handler === 'function' || handler === undefined) continue;
    checkChoice(
      `${flag}, if it is not a function,`,
      handler ?? 'null',
      ['ignore', 'warn', 'raise'],
      'ignore',
    );
  }
  return runInScope(given, null, fn);
}

/** Runs `fn`, and returns its result with the floating-point flags that were raised meanwhile. */
export function floatStatus<T>(fn: () => Promise<T>): Promise<FloatStatus<T>>;
export function floatStatus<T>(fn: () => T): FloatStatus<T>;
export function floatStatus(fn: () => unknown): unknown {
  refuseOptions('floatStatus', arguments[1]);
  const flags = { divide: false, over: false, under: false, invalid: false };
  const withFlags = (result: unknown): FloatStatus<unknown> => ({ result, flags });
  const result = runInScope({}, flags, fn);
  return result instanceof Promise ? result.then(withFlags) : withFlags(result);
}
