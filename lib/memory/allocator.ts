/** Memory for the native backend's results, got in whichever way is quickest to write to. */
import { Buffer, constants } from 'node:buffer';
import { totalmem } from 'node:os';

import { allocating, Memory } from './memory.js';

/** Holds on to recent results, to use their memory again once they have been collected. */
export interface Recycler {
  /** The stale bytes of a dead result of this size, if there is one. */
  readonly take: (byteLength: number) => ArrayBuffer | null;
  /** Frees up to about this many bytes of dead results. */
  readonly makeRoom: (byteLength: number) => void;
  /** Lets every result go. */
  readonly clear: () => void;
  /** Holds a whole buffer, and lets the oldest go while all together are over `budget` bytes. */
  readonly keep: (memory: DataView, budget: number) => void;
  /** Lets old results go. Gives the milliseconds until the next is old, or 0 if none is left. */
  readonly expire: () => number;
}

/** What the addon can do for new memory. */
export interface Pages {
  readonly recycler: Recycler | null;
  readonly adviseHugePages: (memory: DataView) => void;
  readonly adviseWriting: (memory: DataView) => void;
}

/** From this size, zeroing memory costs more than making a Buffer that is not zeroed. */
const WORTH_NOT_ZEROING = 4096;
/** Below this, malloc itself reuses memory. */
const LARGE = 256 << 10;
const WORTH_HUGE_PAGES = 4 << 20;

// Not the global one, which test runners replace with timers that may never fire.
const { setTimeout } = process.getBuiltinModule('node:timers');

let budget: number | undefined;
let timer: NodeJS.Timeout | undefined;

/** The most bytes that the recycler may hold: an eighth of what the process may use. */
function recyclingBudget(): number {
  return (budget ??= Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 8));
}

function expireInTime(recycler: Recycler): void {
  const wait = recycler.expire();
  timer = wait > 0 ? setTimeout(expireInTime, wait, recycler).unref() : undefined;
}

function newBuffer(byteLength: number, zeroed: boolean): ArrayBufferLike {
  const skipsZeroing =
    !zeroed && byteLength >= WORTH_NOT_ZEROING && byteLength <= constants.MAX_LENGTH;
  return skipsZeroing ? Buffer.allocUnsafeSlow(byteLength).buffer : new ArrayBuffer(byteLength);
}

function newBufferBeside(recycler: Recycler, byteLength: number, zeroed: boolean): ArrayBufferLike {
  recycler.makeRoom(byteLength);
  try {
    return newBuffer(byteLength, zeroed);
  } catch {
    // The engine has collected garbage and tried again, but could not free what the recycler holds.
    recycler.clear();
    return newBuffer(byteLength, zeroed);
  }
}

function fresh(pages: Pages, byteLength: number, zeroed: boolean): Memory {
  const recycler = byteLength >= LARGE && pages.recycler;
  const memory = Memory.over(
    allocating(byteLength, () =>
      recycler ? newBufferBeside(recycler, byteLength, zeroed) : newBuffer(byteLength, zeroed),
    ),
  );
  if (byteLength >= WORTH_HUGE_PAGES) pages.adviseHugePages(memory.bytes);
  else if (!zeroed && byteLength >= LARGE) pages.adviseWriting(memory.bytes);
  return memory;
}

export function allocate(pages: Pages, byteLength: number, zeroed: boolean): Memory {
  const { recycler } = pages;
  if (zeroed || byteLength < LARGE || recycler === null) return fresh(pages, byteLength, zeroed);
  const used = recycler.take(byteLength);
  const memory = used ? Memory.over(used) : fresh(pages, byteLength, false);
  recycler.keep(memory.bytes, recyclingBudget());
  if (timer === undefined) expireInTime(recycler);
  return memory;
}
