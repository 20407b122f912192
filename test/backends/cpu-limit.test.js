import { availableParallelism } from 'node:os';

import { expect, test } from 'vitest';

import { cgroupCpuQuota, usableCpus } from '#internals';

import { folderWith } from './support/folders.js';

const member = (...lines) => ({ 'proc/self/cgroup': `${lines.join('\n')}\n` });
const v2 = (group, limit) => ({ [`sys/fs/cgroup/${group}/cpu.max`]: `${limit}\n` });
const v1 = (group, quota) => ({
  [`sys/fs/cgroup/${group}/cpu.cfs_quota_us`]: `${quota}\n`,
  [`sys/fs/cgroup/${group}/cpu.cfs_period_us`]: '100000\n',
});

// prettier-ignore
test.each([
  ['no cgroups', [], Infinity],
  ['v2 in a container', [member('0::/'), v2('', '150000 100000')], 1.5],
  ['v2 without a limit', [member('0::/'), v2('', 'max 100000')], Infinity],
  ['v2 with a tighter parent', [member('0::/a/b'), v2('a', '100000 50000'), v2('a/b', '400000 100000')], 2],
  ['v2 with a tighter child', [member('0::/a/b'), v2('a', 'max 100000'), v2('a/b', '50000 100000')], 0.5],
  ['v2 with a limited sibling', [member('0::/a'), v2('b', '100000 100000')], Infinity],
  ['v2 with a space and a colon in its name', [member('0::/a b:c'), v2('a b:c', '300000 100000')], 3],
  ['v1 on a host', [member('5:memory:/m', '4:cpu,cpuacct:/a'), v1('cpu,cpuacct/a', 250_000)], 2.5],
  ['v1 mounted at its own group', [member('4:cpu,cpuacct:/docker/1'), v1('cpu,cpuacct', 200_000)], 2],
  ['v1 mounted under another name', [member('4:cpuacct,cpu:/'), v1('cpu', 200_000)], 2],
  ['v1 without a limit', [member('4:cpu:/'), v1('cpu', -1)], Infinity],
  ['v1 with only other controllers', [member('3:cpuset:/'), v1('cpuset', 100_000)], Infinity],
  ['both versions at once', [member('4:cpu:/', '0::/'), v1('cpu', 300_000)], 3],
  ['files that make no sense', [member('?', '0::/'), v2('', 'lots')], Infinity],
])('the CPU quota under %s', (_, files, expected) => {
  expect(cgroupCpuQuota(folderWith(Object.assign({}, ...files)))).toBe(expected);
});

test.each([
  ['10000', 1],
  ['110000', Math.min(2, availableParallelism())],
  ['max', availableParallelism()],
])('a quota of %s is rounded up to whole CPUs that exist', (quota, expected) => {
  expect(usableCpus(folderWith({ ...member('0::/'), ...v2('', `${quota} 100000`) }))).toBe(
    expected,
  );
});
