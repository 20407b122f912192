/**
 * Runs a synchronous function of arrays as a job. The function sees a backend that only queues its
 * kernel calls, and the queue then runs in the background. If the function reaches for memory that
 * a queued call uses, that run is given up; once the queue is empty the function starts again, with
 * the same allocations and without the calls that are done.
 */
import { chosenBackend, type StandIn, withBackend } from '../backend/current.js';
import { perOperation } from '../backend/operations.js';
import { NUMERIC } from '../dtype/dtype.js';
import { Memory } from '../memory/memory.js';
import { View } from '../memory/view.js';
import { flagView } from '../operand/allocate.js';
import { Accesses, regionOf } from './accesses.js';
import { runInBackground } from './background.js';
import { costOf, invoke, type KernelCall, viewsOf } from './calls.js';
import { flagRelay } from './flags.js';
import { Journal } from './journal.js';
import { Pace } from './pace.js';
import { type MemoryWatcher, withWatcher } from './watching.js';

/** Work this short is done on the spot, which is sooner than waking a thread. */
const BRIEF_NS = 200_000;
/** About what a new run would spend on each step of the journal, and on each access. */
const [STEP_NS, ACCESS_NS] = [2000, 100];

/** From this size, memory is zeroed by a kernel and not by the allocator. */
const WORTH_ZEROING_LATER = 1 << 20;

/** A run allocates about this much, or one larger memory: each may set off a garbage collection. */
const BYTES_PER_RUN = 4 << 20;

/** Ends a run. It has no `code`, so `locate` leaves it alone. */
const SUSPENSION = new Error('the elements of this array are not computed yet');

interface Queued {
  readonly call: KernelCall;
  readonly cost: number;
}

class Job {
  readonly #backend = chosenBackend();
  readonly #journal = new Journal();
  readonly #pace: Pace;
  readonly #allocated = new Set<Memory>();
  readonly #queue: Queued[] = [];
  /** The regions that queued calls read or write. */
  readonly #busy = new Set<object>();

  // These are of the present run.
  #accesses = new Accesses();
  #spentNs = 0;
  #newBytes = 0;
  #isSuspended = false;

  /** Whether runs wait for a turn of the loop. The first cannot, and small jobs need not. */
  #hasOwnTurn = false;

  constructor(signal: AbortSignal | null) {
    this.#pace = new Pace(signal);
  }

  async complete<T>(compute: () => T): Promise<T> {
    this.#pace.throwIfAborted();
    const relay = flagRelay((step, handle) => this.#once(step, handle));
    for (;;) {
      const outcome = this.#attempt(() => relay(compute));
      await this.#drain();
      if (outcome) return outcome.result;
      if (this.#hasOwnTurn) await this.#pace.pause();
    }
  }

  /** Null if the run was suspended, whatever a `catch` on the way made of that. */
  #attempt<T>(compute: () => T): { result: T } | null {
    this.#journal.rewind();
    this.#accesses = new Accesses();
    [this.#spentNs, this.#newBytes, this.#isSuspended] = [0, 0, false];
    try {
      const result = withBackend(this.#standIn, () => withWatcher(this.#watcher, compute));
      if (this.#isSuspended) return null;
      this.#journal.requireFinished();
      return { result };
    } catch (error) {
      if (this.#isSuspended) return null;
      throw error;
    }
  }

  async #drain(): Promise<void> {
    const isPrivate = (memory: Memory): boolean => this.#allocated.has(memory);
    for (const { call, cost } of this.#takeQueue()) {
      if (cost > BRIEF_NS) {
        await outside(() => runInBackground(this.#backend, this.#pace, call, isPrivate));
      } else {
        if (this.#pace.isDue) await this.#pace.pause();
        outside(() => invoke(this.#backend, call));
      }
    }
  }

  readonly #standIn: StandIn = {
    ...perOperation(
      (operation) =>
        (...args: unknown[]) =>
          this.#call({ operation, args }),
    ),
    info: this.#backend.info,
    limits: (dtype) => this.#backend.limits(dtype),
    allocate: (byteLength, zeroed) =>
      this.#once(`allocate ${byteLength}`, () => this.#allocate(byteLength, zeroed)),
    outside,
    deferred: (byteLength) => this.#once(`defer ${byteLength}`, () => Memory.deferred(byteLength)),
    stepwise: (count, act) => {
      const progress = this.#once(`${count} steps`, () => ({ done: 0 }));
      while (progress.done < count) {
        this.#journal.unrecorded(() => act(progress.done));
        progress.done++;
        if (this.#pace.isDue) this.#yieldTurn();
      }
    },
  };

  readonly #watcher: MemoryWatcher = {
    lend: (bytes) => {
      this.#awaitKernels(regionOf(bytes));
      return this.#accesses.watched(bytes);
    },
    note: (bytes, access) => this.#accesses.note(regionOf(bytes), access),
    recall: (step, find) => this.#once(step, find),
  };

  /** Goes on in a later turn of the loop, if getting back to here is safe and quick. */
  #yieldTurn(): void {
    if (!this.#canRepeat || ACCESS_NS * this.#accesses.count > BRIEF_NS) return;
    this.#isSuspended = this.#hasOwnTurn = true;
    throw SUSPENSION;
  }

  get #canRepeat(): boolean {
    return this.#accesses.isRepeatable && this.#journal.isRecording;
  }

  #once<T>(step: string, act: () => T): T {
    if (this.#isSuspended) throw SUSPENSION;
    return this.#journal.once(step, () => outside(act));
  }

  #allocate(byteLength: number, zeroed: boolean): Memory {
    const isFirst = this.#hasOwnTurn && this.#newBytes === 0;
    this.#newBytes += byteLength;
    if (this.#newBytes > BYTES_PER_RUN && !isFirst) this.#yieldTurn();
    const zeroesLater =
      zeroed && byteLength >= WORTH_ZEROING_LATER && this.#backend.info.name === 'native';
    const memory = this.#backend.allocate(byteLength, zeroed && !zeroesLater);
    this.#allocated.add(memory);
    if (zeroesLater) {
      const to = new View(memory, NUMERIC.bool, [byteLength], [1], 0);
      const from = flagView(false, to.shape);
      const args = [[{ from, to, where: null }], byteLength, 'default'];
      this.#enqueue({ operation: 'copy', args }, [to]);
    }
    return memory;
  }

  #call(call: KernelCall): void {
    const { all, outputs } = viewsOf(call);
    const step = `${call.operation} ${all.map(({ size }) => size).join()}`;
    this.#once(step, () => this.#enqueue(call, all));
    outside(() => {
      for (const { memory } of outputs) this.#accesses.noteKernelWrite(regionOf(memory.bytes));
    });
  }

  #enqueue(call: KernelCall, views: readonly View[]): void {
    for (const { memory } of views) this.#busy.add(regionOf(memory.bytes));
    this.#queue.push({ call, cost: costOf(this.#backend, call, views) });
  }

  #takeQueue(): Queued[] {
    this.#busy.clear();
    return this.#queue.splice(0);
  }

  /** Suspends the run, unless another could go wrong or would stall for longer than the queue. */
  #awaitKernels(region: object): void {
    if (!this.#busy.has(region)) return;
    const { count } = this.#accesses;
    this.#spentNs += this.#queue.reduce((sum, { cost }) => sum + cost, 0);
    const affordable = BRIEF_NS + STEP_NS * this.#journal.length + ACCESS_NS * count;
    this.#isSuspended ||= this.#canRepeat && this.#spentNs > affordable;
    if (this.#isSuspended) throw SUSPENSION;
    outside(() => {
      for (const { call } of this.#takeQueue()) invoke(this.#backend, call);
    });
  }
}

/** Runs `act` as if no job were running. */
function outside<T>(act: () => T): T {
  return withBackend(null, () => withWatcher(null, act));
}

/** `compute` must do the same each time that it is called, given the same elements. */
export function runJob<T>(compute: () => T, signal: AbortSignal | null): Promise<T> {
  return new Job(signal).complete(compute);
}
