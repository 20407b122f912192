/** Memory for the native backend's results, got in whichever way is quickest to write to. */
import { Buffer, constants } from 'node:buffer';
import { totalmem } from 'node:os';

import type { Addon, Recycler } from '../backend/addon.js';
import { allocating, Memory } from './memory.js';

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

function fresh(addon: Addon, byteLength: number, zeroed: boolean): Memory {
  const recycler = byteLength >= LARGE && addon.recycler;
  const memory = Memory.over(
    allocating(byteLength, () =>
      recycler ? newBufferBeside(recycler, byteLength, zeroed) : newBuffer(byteLength, zeroed),
    ),
  );
  if (byteLength >= WORTH_HUGE_PAGES) addon.adviseHugePages(memory.bytes);
  else if (!zeroed && byteLength >= LARGE) addon.adviseWriting(memory.bytes);
  return memory;
}

export function allocate(addon: Addon, byteLength: number, zeroed: boolean): Memory {
  const { recycler } = addon;
  if (zeroed || byteLength < LARGE || recycler === null) return fresh(addon, byteLength, zeroed);
  const used = recycler.take(byteLength);
  const memory = used ? Memory.over(used) : fresh(addon, byteLength, false);
  recycler.keep(memory.bytes, recyclingBudget());
  if (timer === undefined) expireInTime(recycler);
  return memory;
}
