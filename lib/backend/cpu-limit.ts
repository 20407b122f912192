/** How many threads this process can keep busy. Node 20 sees CPU affinity, but no CFS quota. */
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

import { fs } from '../support/builtins.js';

function readParts(path: string, separator: string): string[] {
  try {
    return fs.readFileSync(path, 'utf8').trim().split(separator);
  } catch {
    return []; // Not Linux, or no such controller.
  }
}

function quotaIn(folder: string): number {
  const [quota, period] = [
    `${folder}/cpu.max`,
    `${folder}/cpu.cfs_quota_us`,
    `${folder}/cpu.cfs_period_us`,
  ].flatMap((path) => readParts(path, ' '));
  // "No limit" is 'max' in cgroup v2 and -1 in v1.
  const cpus = Number(quota) / Number(period);
  return cpus > 0 ? cpus : Infinity;
}

/** The tightest CPU quota on this process's cgroup and its ancestors, or Infinity. */
export function cgroupCpuQuota(root = ''): number {
  let least = Infinity;
  for (const line of readParts(`${root}/proc/self/cgroup`, '\n')) {
    const [, controllers, path] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    if (controllers !== '' && !controllers?.split(',').includes('cpu')) continue;
    // In v1, 'cpu' links to the mount, which may list its controllers in another order.
    const mounts = controllers === '' ? [''] : [controllers, 'cpu'];
    // Inside a container the mount often starts at its own group, so every ancestor is tried.
    for (let group = path; ; group = posix.dirname(group)) {
      for (const mount of mounts) {
        least = Math.min(least, quotaIn(posix.join(`${root}/sys/fs/cgroup`, mount, group)));
      }
      if (group === '/') break;
    }
  }
  return least;
}

export function usableCpus(root = ''): number {
  return Math.min(availableParallelism(), Math.ceil(cgroupCpuQuota(root)));
}
