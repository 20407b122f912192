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
    return this.#bytes !== null;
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

  /** Allocates deferred memory, and throws if the buffer has lost any of the bytes. */
  get bytes(): DataView {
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
    const page = this.#values?.[Math.floor(offset / PAGE_BYTES)];
    return page ? page[(offset % PAGE_BYTES) >> 3] : 0;
  }

  setValueAt(offset: number, value: unknown): void {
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
    return new Uint8Array(bytes.buffer, bytes.byteOffset + offset, length);
  }
}
