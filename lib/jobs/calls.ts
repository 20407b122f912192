/** A call of a backend as a value, which can wait in a queue. */
import type { Backend, MatmulRequest, Operation } from '../backend/types.js';
import { View } from '../memory/view.js';
import { isPlainObject } from '../support/options.js';

export interface KernelCall {
  readonly operation: Operation;
  readonly args: readonly unknown[];
}

/** Where in its arguments each operation has the views that it writes. */
const OUTPUTS: Readonly<Record<Operation, readonly string[]>> = {
  copy: ['to'],
  map: ['out'],
  reduce: ['out'],
  scan: ['out'],
  select: ['out', 'outMask'],
  compress: ['1'],
  nonzero: ['1'],
  gather: ['items'],
  scatter: ['array'],
  sort: ['outData', 'outMask', 'outIndices'],
  search: ['out'],
  matmul: ['out'],
};

const OPERATIONS = Object.keys(OUTPUTS) as Operation[];

/** An object with a function for each operation. */
export function perOperation<F>(make: (operation: Operation) => F): Record<Operation, F> {
  const entries = OPERATIONS.map((operation) => [operation, make(operation)]);
  return Object.fromEntries(entries) as Record<Operation, F>;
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
  change: (view: View, isOutput: boolean) => View,
): KernelCall {
  const outputs = OUTPUTS[operation];
  const visit = (value: unknown, isOutput: boolean): unknown => {
    if (value instanceof View) return change(value, isOutput);
    if (Array.isArray(value)) return value.map((item) => visit(item, isOutput));
    if (!isPlainObject(value)) return value;
    const changed: Record<string, unknown> = {};
    for (const key in value) changed[key] = visit(value[key], isOutput || outputs.includes(key));
    return changed;
  };
  return { operation, args: args.map((arg, i) => visit(arg, outputs.includes(`${i}`))) };
}

export function viewsOf(call: KernelCall): { all: View[]; outputs: View[] } {
  const [all, outputs]: View[][] = [[], []];
  withViews(call, (view, isOutput) => {
    all.push(view);
    if (isOutput) outputs.push(view);
    return view;
  });
  return { all, outputs };
}

/** Whether only the fallback can run a call on these views. */
export function needsFallback({ info }: Backend, views: readonly View[]): boolean {
  return info.name === 'fallback' || views.some(({ dtype }) => dtype.hasobject);
}

const CALL_NS = 2000;
const ORDERING_FACTOR = 16;
const FALLBACK_FACTOR = 64;

/** The order of magnitude of a call's time, in nanoseconds. It only chooses where the call runs. */
export function costOf(backend: Backend, call: KernelCall, views: readonly View[]): number {
  let steps = views.reduce(
    (sum, { size, dtype }) => sum + size * Math.max(dtype.itemsize / 8, 1),
    0,
  );
  if (['sort', 'select', 'search'].includes(call.operation)) steps *= ORDERING_FACTOR;
  if (call.operation === 'matmul') {
    const { a, out } = call.args[0] as MatmulRequest;
    steps += out.size * a.shape[a.ndim - 1];
  }
  return CALL_NS + steps * (needsFallback(backend, views) ? FALLBACK_FACTOR : 1);
}
