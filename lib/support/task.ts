/**
 * Work that is written once and runs either way: blocking, or as a promise. A task is a generator
 * that says `yield*` where an async function would say `await`.
 */

interface Step {
  readonly blocking: () => unknown;
  readonly promised: () => Promise<unknown>;
}

export type Task<T> = Generator<Step, T, unknown>;

/** The task that calls one of two functions, which must have the same effect. */
export function* step<T>(blocking: () => T, promised: () => Promise<T>): Task<T> {
  return (yield { blocking, promised }) as T;
}

export function runSync<T>(task: Task<T>): T {
  let state = task.next();
  while (!state.done) {
    let result: unknown;
    try {
      result = state.value.blocking();
    } catch (error) {
      state = task.throw(error);
      continue;
    }
    state = task.next(result);
  }
  return state.value;
}

export async function runAsync<T>(task: Task<T>): Promise<T> {
  let state = task.next();
  while (!state.done) {
    let result: unknown;
    try {
      result = await state.value.promised();
    } catch (error) {
      state = task.throw(error);
      continue;
    }
    state = task.next(result);
  }
  return state.value;
}
