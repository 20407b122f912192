/**
 * Tells a job of the memory that its function uses. The first job wraps the members of Memory, so
 * that the class knows nothing of jobs, and a process without any pays nothing.
 */
import { Memory } from '../memory/memory.js';

export type Access = 'read' | 'write';

export interface MemoryWatcher {
  /** Gives these bytes for JavaScript to use, or throws if kernels must have them first. */
  lend(bytes: DataView): DataView;
  /** Tells of a use that does not go through the methods of a DataView that was lent. */
  note(bytes: DataView, access: Access): void;
  /** Gives what `find` gave at this step of the job's first run. */
  recall<T>(step: string, find: () => T): T;
}

let watcher: MemoryWatcher | null = null;
let isWrapped = false;

type Member = (this: Memory, ...args: never[]) => unknown;

/** While there is a watcher, `watched` runs in place of a getter or method, which `own` calls. */
function wrap(
  name: keyof Memory,
  watched: (by: MemoryWatcher, own: () => unknown, memory: Memory, args: unknown[]) => unknown,
): void {
  const descriptor = Object.getOwnPropertyDescriptor(Memory.prototype, name) as Record<
    string,
    Member
  >;
  const part = 'get' in descriptor ? 'get' : 'value';
  const own = descriptor[part];
  function member(this: Memory, ...args: never[]): unknown {
    return watcher
      ? watched(watcher, () => own.apply(this, args), this, args)
      : own.apply(this, args);
  }
  Object.defineProperty(Memory.prototype, name, { [part]: member });
}

function wrapMembers(): void {
  isWrapped = true;
  wrap('isAllocated', (by, own) => by.recall('isAllocated', own));
  wrap('bytes', (by, own) => by.lend(own() as DataView));
  const noting =
    (...accesses: Access[]) =>
    (by: MemoryWatcher, own: () => unknown, memory: Memory) => {
      for (const access of accesses) by.note(memory.bytes, access);
      return own();
    };
  wrap('valueAt', noting('read'));
  wrap('setValueAt', noting('write'));
  wrap('slice', (by, own, memory, [, length]) =>
    length === 0 ? own() : noting('write', 'read')(by, own, memory),
  );
}

/** Runs `act`, which must be synchronous, with this watcher or with none. */
export function withWatcher<T>(wanted: MemoryWatcher | null, act: () => T): T {
  if (!isWrapped) wrapMembers();
  const outer = watcher;
  watcher = wanted;
  try {
    return act();
  } finally {
    watcher = outer;
  }
}
