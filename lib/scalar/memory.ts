import { rangeError } from '../support/errors.js';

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
  ) {
    this.#bytes = bytes;
  }

  /** The length is fixed now, even if the buffer is resizable. */
  static over(buffer: ArrayBufferLike, byteOffset = 0, byteLength = buffer.byteLength): Memory {
    try {
      return new Memory(new DataView(buffer, byteOffset, byteLength), byteLength);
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
    const length = Math.min(this.byteLength, PAGE_BYTES) >> 3;
    const page = ((this.#values ??= [])[Math.floor(offset / PAGE_BYTES)] ??= Array.from(
      { length },
      () => 0,
    ));
    page[(offset % PAGE_BYTES) >> 3] = value;
  }

  /** A live view of some of the bytes. */
  slice(offset: number, length: number): Uint8Array {
    const { buffer, byteOffset } = this.bytes;
    return new Uint8Array(buffer, byteOffset + offset, length);
  }
}
