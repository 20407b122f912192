/** Shares the event loop between jobs and everything else, and hears a job's `signal`. */
import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 1;

let lastTurn: Promise<void> = Promise.resolve();

/** Jobs queue up and each turn of the loop serves one, so that many stall it no longer than one. */
function ownTurn(): Promise<void> {
  return (lastTurn = lastTurn.then(() => setImmediate()));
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

  /** The error has the name, code and cause that Node's own functions give. */
  throwIfAborted(): void {
    if (!this.signal?.aborted) return;
    const error = new Error('the job was aborted', { cause: this.signal.reason });
    throw Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
  }
}
