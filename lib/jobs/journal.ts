import { rangeError } from '../support/errors.js';

function changed(): RangeError {
  return rangeError('BUFFER', 'an array of the job was resized or rearranged while it ran');
}

/** What the runs of a job have done so far, in order, so that the next takes the same course. */
export class Journal {
  readonly #entries: { readonly step: string; readonly outcome: unknown }[] = [];
  #next = 0;
  #isRecording = true;

  get isRecording(): boolean {
    return this.#isRecording;
  }

  get length(): number {
    return this.#entries.length;
  }

  rewind(): void {
    this.#next = 0;
  }

  /** Calls `act` if no earlier run came this far, and otherwise gives what it gave then. */
  once<T>(step: string, act: () => T): T {
    if (!this.#isRecording) return act();
    if (this.#next === this.#entries.length) this.#entries.push({ step, outcome: act() });
    const entry = this.#entries[this.#next++];
    if (entry.step !== step) throw changed();
    return entry.outcome as T;
  }

  /** For work that no later run will repeat. */
  unrecorded(act: () => void): void {
    this.#isRecording = false;
    try {
      act();
    } finally {
      this.#isRecording = true;
    }
  }

  /** A run that has ended must have come at least as far as those before it. */
  requireFinished(): void {
    if (this.#next < this.#entries.length) throw changed();
  }
}
