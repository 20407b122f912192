/** What JavaScript itself reads and writes in one run of a job. */
import { types } from '../support/builtins.js';
import type { Access } from './watching.js';

const ALL_SHARED = {};

/** One object for all memories that may overlap. Two SharedArrayBuffers can be the same bytes. */
export function regionOf({ buffer }: DataView): object {
  return types.isSharedArrayBuffer(buffer) ? ALL_SHARED : buffer;
}

/** A DataView that tells of each use. Asking only where its bytes are is no use of them. */
class WatchedBytes extends DataView<ArrayBufferLike> {
  readonly #tell: (access: Access) => void;

  constructor({ buffer, byteOffset, byteLength }: DataView, tell: (access: Access) => void) {
    super(buffer, byteOffset, byteLength);
    this.#tell = tell;
  }

  static {
    for (const name of Object.getOwnPropertyNames(DataView.prototype)) {
      if (!/^[gs]et/.test(name)) continue;
      const access = name.startsWith('get') ? 'read' : 'write';
      const method = Reflect.get(DataView.prototype, name) as (...args: unknown[]) => unknown;
      Reflect.set(this.prototype, name, function (this: WatchedBytes, ...args: unknown[]) {
        this.#tell(access);
        return method.apply(this, args);
      });
    }
  }
}

/**
 * The next run repeats these accesses, but on memory as all of this run has left it. That comes to
 * the same unless something was written after JavaScript read it, or by a kernel after JavaScript
 * wrote it.
 */
export class Accesses {
  count = 0;
  isRepeatable = true;
  readonly #regions = { read: new Set<object>(), write: new Set<object>() };
  readonly #watched = new Map<DataView, DataView>();

  /** The same bytes, with every use noted. */
  watched(bytes: DataView): DataView {
    let view = this.#watched.get(bytes);
    if (view === undefined) {
      const region = regionOf(bytes);
      view = new WatchedBytes(bytes, (access) => this.note(region, access));
      this.#watched.set(bytes, view);
    }
    return view;
  }

  note(region: object, access: Access): void {
    this.count++;
    if (access === 'write' && this.#regions.read.has(region)) this.isRepeatable = false;
    this.#regions[access].add(region);
  }

  noteKernelWrite(region: object): void {
    if (this.#regions.read.has(region) || this.#regions.write.has(region))
      this.isRepeatable = false;
  }
}
