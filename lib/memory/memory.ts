import { rangeError } from '../support/errors.js';
import { requireHeap } from '../support/heap.js';

/** Runs an allocation, and gives its failure a code. */
export function allocating<T>(byteLength: number, allocate: () => T): T {
  try {
    return allocate();
  } catch (cause) {
    throw Object.assign(rangeError('MEMORY', `cannot allocate ${byteLength} bytes`), { cause });
  }
}

const PAGE_BYTES = 1 << 17;

function isAttached(bytes: DataView, byteLength: number): boolean {
  try {
    return bytes.byteLength === byteLength;
  } catch {
    return false;
  }
}

export type Access = 'read' | 'write';

/** What a job needs to know of the memory that its function uses: see lib/jobs/job.ts. */
export interface MemoryWatcher {
  /** Gives these bytes for JavaScript to use, or throws if kernels must have them first. */
  lend(bytes: DataView): DataView;
  /** Tells of a use that does not go through the methods of a DataView that was lent. */
  note(bytes: DataView, access: Access): void;
  /** Gives what `find` gave at this step of the job's first run. */
  recall<T>(step: string, find: () => T): T;
  stepwise(count: number, act: (step: number) => void): void;
}

let watcher: MemoryWatcher | null = null;

/** Runs `act`, which must be synchronous, with this watcher or with none. */
export function withWatcher<T>(wanted: MemoryWatcher | null, act: () => T): T {
  const outer = watcher;
  watcher = wanted;
  try {
    return act();
  } finally {
    watcher = outer;
  }
}

/** Calls `act` for each step. It may only call kernels, so that a job can pause between steps. */
export function stepwise(count: number, act: (step: number) => void): void {
  if (watcher) watcher.stepwise(count, act);
  else for (let step = 0; step < count; step++) act(step);
}

/** As `Memory.deferred`, but every run of a job gets the same memory, which kernels may have filled. */
export function deferredResult(byteLength: number): Memory {
  if (watcher === null) return Memory.deferred(byteLength);
  return watcher.recall(`defer ${byteLength}`, () => Memory.deferred(byteLength));
}

/**
 * A window on a buffer that JavaScript owns. It is a DataView because a typed array stops at 4 GiB
 * on Node 20, and N-API cannot address a SharedArrayBuffer directly.
 */
export class Memory {
  #bytes: DataView | null;
  /** In pages, since the engine limits the length of one list. */
  #values: unknown[][] | undefined;
  #isPinned = false;

  private constructor(
    bytes: DataView | null,
    readonly byteLength: number,
    /** False only if it is surely no SharedArrayBuffer. */
    readonly isShared = false,
  ) {
    this.#bytes = bytes;
  }

  /** The length is fixed now, even if the buffer is resizable. */
  static over(buffer: ArrayBufferLike, byteOffset = 0, byteLength = buffer.byteLength): Memory {
    try {
      return new Memory(
        new DataView(buffer, byteOffset, byteLength),
        byteLength,
        !(buffer instanceof ArrayBuffer),
      );
    } catch {
      throw rangeError('BUFFER', 'the buffer is detached');
    }
  }

  /** Zeros that take no memory until they are used: a mask with nothing masked yet. */
  static deferred(byteLength: number): Memory {
    return new Memory(null, byteLength);
  }

  get isAllocated(): boolean {
    return watcher ? watcher.recall('isAllocated', () => this.isAllocated) : this.#bytes !== null;
  }

  /** Keeps the bytes where they are for good, since a caller can now reach them. */
  pin(): void {
    this.slice(0, 0);
    this.#isPinned = true;
  }

  /** Makes memory that holds only zeros deferred again, unless it is pinned. */
  release(): void {
    if (!this.#isPinned) this.#bytes = null;
  }

  get bytes(): DataView {
    const bytes = this.#attachedBytes();
    return watcher ? watcher.lend(bytes) : bytes;
  }

  /** Allocates deferred memory, and throws if the buffer has lost any of the bytes. */
  #attachedBytes(): DataView {
    this.#bytes ??= allocating(
      this.byteLength,
      () => new DataView(new ArrayBuffer(this.byteLength)),
    );
    if (isAttached(this.#bytes, this.byteLength)) return this.#bytes;
    throw rangeError('BUFFER', "the array's buffer has been detached or shrunk");
  }

  /**
   * The JavaScript value of the item at a byte offset, or 0 if none was set. Such items take at
   * least 8 bytes and never overlap, so their offsets name them, under any strides.
   */
  valueAt(offset: number): unknown {
    watcher?.note(this.bytes, 'read');
    const page = this.#values?.[Math.floor(offset / PAGE_BYTES)];
    return page ? page[(offset % PAGE_BYTES) >> 3] : 0;
  }

  setValueAt(offset: number, value: unknown): void {
    watcher?.note(this.bytes, 'write');
    const page = ((this.#values ??= [])[Math.floor(offset / PAGE_BYTES)] ??= this.#newPage());
    page[(offset % PAGE_BYTES) >> 3] = value;
  }

  /** Whether any JavaScript value has been set. */
  get holdsValues(): boolean {
    return this.#values !== undefined;
  }

  #newPage(): unknown[] {
    if (this.byteLength > 8 * PAGE_BYTES) requireHeap(PAGE_BYTES);
    return new Array<unknown>(Math.min(this.byteLength, PAGE_BYTES) >> 3).fill(0);
  }

  /** A live view of some of the bytes. */
  slice(offset: number, length: number): Uint8Array {
    const { bytes } = this;
    if (watcher && length > 0) {
      watcher.note(bytes, 'write');
      watcher.note(bytes, 'read');
    }
    return new Uint8Array(bytes.buffer, bytes.byteOffset + offset, length);
  }
}
