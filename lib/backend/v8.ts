/**
 * All that rests on the internals of V8, which binding/backing_store.cc reaches. Elsewhere results
 * always get new memory, and jobs work on copies.
 */
import type { Recycler } from '../memory/allocator.js';
import { types } from '../support/builtins.js';

export interface V8Internals {
  /** Whether a job keeps the bytes of an ArrayBuffer that is detached meanwhile. */
  readonly pinsOutlastDetaching: boolean;
  readonly recycler: Recycler | null;
}

export const PORTABLE: V8Internals = { pinsOutlastDetaching: false, recycler: null };

/** The majors of Node that `npm run test:targets` has run on each platform. */
const TESTED: Readonly<Partial<Record<string, readonly number[]>>> = {
  'linux-x64': [20, 22, 24],
  'linux-arm64': [22, 24],
};

/** These claim a version of Node, and some export functions of the same names. */
const OTHER_HOSTS = ['bun', 'deno', 'electron'];

export function trustsV8({
  platform,
  arch,
  versions,
}: Pick<NodeJS.Process, 'platform' | 'arch' | 'versions'>): boolean {
  const isNode = !OTHER_HOSTS.some((host) => host in versions);
  return (
    isNode && TESTED[`${platform}-${arch}`]?.includes(Number.parseInt(versions.node, 10)) === true
  );
}

/** In Node 22, `transfer` to a new length frees the bytes although others still hold them. */
function transferMovesBytes(): boolean {
  return 'transfer' in ArrayBuffer.prototype && Number.parseInt(process.versions.v8, 10) < 13;
}

/** Whether the addon can keep the bytes in place, whatever is done to their buffer. */
export function canPin({ pinsOutlastDetaching }: V8Internals, buffer: ArrayBufferLike): boolean {
  if (types.isSharedArrayBuffer(buffer)) return true;
  return pinsOutlastDetaching && !Reflect.get(buffer, 'resizable') && !transferMovesBytes();
}
