/** A call of a backend as a value, which can wait in a queue. */
import { type Backend, type Operation, OPERATIONS, viewsIn } from '../backend/operations.js';
import type { MatmulRequest } from '../backend/types.js';
import { View } from '../memory/view.js';
import { isPlainObject } from '../support/options.js';

export interface KernelCall {
  readonly operation: Operation;
  readonly args: readonly unknown[];
}

/** Makes the call on a backend, or on anything else with the same arguments. */
export function invoke<Result>(
  target: Readonly<Record<Operation, (...args: never) => Result>>,
  { operation, args }: KernelCall,
): Result {
  return Reflect.apply(target[operation], target, args) as Result;
}

/** The same call with other views. */
export function withViews(
  { operation, args }: KernelCall,
  change: (view: View) => View,
): KernelCall {
  const visit = (value: unknown): unknown => {
    if (value instanceof View) return change(value);
    if (Array.isArray(value)) return value.map(visit);
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, visit(item)]));
  };
  return { operation, args: args.map(visit) };
}

export function viewsOf({ operation, args }: KernelCall): { all: View[]; outputs: View[] } {
  return {
    all: viewsIn(args),
    outputs: viewsIn(Reflect.apply(OPERATIONS[operation].writes, null, args)),
  };
}

/** Whether only the fallback can run a call on these views. */
export function needsFallback({ info }: Backend, views: readonly View[]): boolean {
  return info.name === 'fallback' || views.some(({ dtype }) => dtype.hasobject);
}

const CALL_NS = 2000;
const FALLBACK_FACTOR = 64;

/** The order of magnitude of a call's time, in nanoseconds. It only chooses where the call runs. */
export function costOf(backend: Backend, call: KernelCall, views: readonly View[]): number {
  let steps = views.reduce(
    (sum, { size, dtype }) => sum + size * Math.max(dtype.itemsize / 8, 1),
    0,
  );
  steps *= OPERATIONS[call.operation].effort;
  if (call.operation === 'matmul') {
    const { a, out } = call.args[0] as MatmulRequest;
    steps += out.size * a.shape[a.ndim - 1];
  }
  return CALL_NS + steps * (needsFallback(backend, views) ? FALLBACK_FACTOR : 1);
}
