/** Shares the event loop between jobs and everything else, and hears a job's `signal`. */
import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 1;

let lastTurn: Promise<void> = Promise.resolve();

/** Jobs queue up and each turn of the loop serves one, so that many stall it no longer than one. */
function ownTurn(): Promise<void> {
  return (lastTurn = lastTurn.then(() => setImmediate()));
}

/** Jobs share one listener on a signal, since Node warns of a leak at more than ten. */
const cancelsOf = new WeakMap<AbortSignal, Set<() => void>>();

function cancelAll(this: AbortSignal): void {
  cancelsOf.get(this)?.forEach((cancel) => cancel());
}

export class Pace {
  #sliceEnd = performance.now() + SLICE_MS;

  constructor(readonly signal: AbortSignal | null) {}

  /** Whether the job has had its share of this turn of the loop. */
  get isDue(): boolean {
    return performance.now() >= this.#sliceEnd;
  }

  async pause(): Promise<void> {
    await ownTurn();
    this.resume();
  }

  /** Starts a new slice, after any wait in which the loop has turned. */
  resume(): void {
    this.#sliceEnd = performance.now() + SLICE_MS;
    this.throwIfAborted();
  }

  /** Calls `cancel` on an abort, until the function that this returns is called. */
  onAbort(cancel: () => void): () => void {
    const { signal } = this;
    if (signal === null) return () => {};
    const cancels = cancelsOf.get(signal) ?? new Set();
    cancelsOf.set(signal, cancels.add(cancel));
    if (cancels.size === 1) signal.addEventListener('abort', cancelAll);
    return () => {
      cancels.delete(cancel);
      if (cancels.size === 0) signal.removeEventListener('abort', cancelAll);
    };
  }

  /** The error has the name, code and cause that Node's own functions give. */
  throwIfAborted(): void {
    if (!this.signal?.aborted) return;
    const error = new Error('the job was aborted', { cause: this.signal.reason });
    throw Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
  }
}
