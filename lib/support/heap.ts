/** A full JavaScript heap ends the process, so work that fills it asks for room first. */
import { rangeError } from './errors.js';

const MIB = 2 ** 20;

/** The part of the engine's limit that is for new objects, and holds nothing for long. */
const NURSERY = (Number.parseInt(process.versions.node, 10) < 23 ? 48 : 192) * MIB;

/** The engine gives up a little before its limit. */
const USABLE = 0.92;

function freeBytes(): number {
  const heap = process.getBuiltinModule('node:v8').getHeapStatistics();
  const limit = Math.max(heap.heap_size_limit - NURSERY, heap.heap_size_limit / 4);
  return USABLE * limit - heap.used_heap_size;
}

/** Node has no other way to tell garbage from what is in use. */
function collectGarbage(): void {
  const [v8, vm] = [process.getBuiltinModule('node:v8'), process.getBuiltinModule('node:vm')];
  const find = (): unknown => vm.runInNewContext('globalThis.gc');
  let collect = find();
  if (collect === undefined) {
    v8.setFlagsFromString('--expose-gc');
    collect = find();
    v8.setFlagsFromString('--no-expose-gc');
  }
  (collect as (() => void) | undefined)?.();
}

/** Throws unless the heap can take this many more bytes. */
export function requireHeap(bytes: number): void {
  if (bytes <= freeBytes()) return;
  collectGarbage();
  const free = Math.max(freeBytes(), 0);
  // With less to spare, work that asks as it goes would collect at every step.
  const wanted = Math.max(bytes, 16 * MIB);
  if (wanted <= free) return;
  const [needed, left] = [wanted, free].map((count) => Math.round(count / MIB));
  throw rangeError(
    'MEMORY',
    `the JavaScript values need about ${needed} MiB more, and the heap has ${left} MiB left; ` +
      'convert a part at a time, use toTypedArray(), or raise --max-old-space-size',
  );
}
