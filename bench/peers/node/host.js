/** The side of a peer in Node. ../process.js gives the protocol. */
import { readFileSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

import { loadSync } from 'ndmask';

/** A prime, so that no row length divides it. python/host.py has the same. */
const BUCKETS = 10_007;

/** The length of a list, then its sums by index modulo BUCKETS. NaN, for missing, counts as 0. */
function fold(values) {
  const sums = new Float64Array(Math.min(values.length, BUCKETS));
  for (let i = 0; i < values.length; i++) sums[i % BUCKETS] += Number(values[i]) || 0;
  return [values.length, ...sums.map((sum) => Math.min(sum, Number.MAX_VALUE))];
}

/** Starts again the peak resident size, and gives a function for its growth. Only Linux can. */
function watchMemory(dropSpare) {
  if (process.platform !== 'linux') return () => NaN;
  const peak = () => 1024 * /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
  // The second collection waits until the first has freed its buffers.
  globalThis.gc();
  globalThis.gc();
  dropSpare?.();
  writeFileSync('/proc/self/clear_refs', '5');
  const before = peak();
  return () => peak() - before;
}

/** In memory that ndmask allocates, which has huge pages advised as NumPy's has. */
export const load = (path) => loadSync(path).copy();

/** The data of an input with NaN where it is masked. */
export function loadWithNaN(input) {
  const data = load(input.data);
  data.set([load(input.mask)], NaN);
  return data.toTypedArray();
}

/**
 * `operations[name](loaded, benchCase)` gives a function to time, or a list of them to choose from,
 * where `loaded` is what `loaders[kind](input)` gave. `toLists(result)` gives flat lists of numbers.
 * `dropSpare()` frees the memory that the peer keeps for results, which would hide a call's growth.
 */
export async function serve({
  description,
  loaders,
  operations,
  toLists,
  release,
  bytesOf,
  dropSpare,
}) {
  const sink = {};
  let loaded;
  let idioms;
  const requests = {
    prepare(text) {
      const benchCase = JSON.parse(text);
      const { input, operation } = benchCase;
      if (!(operation in operations)) return 0;
      loaded ??= loaders[input.kind](input);
      idioms = [operations[operation](loaded, benchCase)].flat();
      return idioms.length;
    },
    check(idiom) {
      const growth = watchMemory(dropSpare);
      const started = performance.now();
      const result = idioms[idiom]();
      const milliseconds = performance.now() - started;
      const extraBytes = bytesOf && growth() - bytesOf(result);
      const fingerprint = toLists(result).flatMap(fold);
      release?.(result);
      return { milliseconds, fingerprint, extraBytes };
    },
    time(text) {
      const [idiom, calls] = text.split(' ').map(Number);
      const call = idioms[idiom];
      const started = performance.now();
      for (let i = 0; i < calls; i++) {
        // Stored, or the compiler could drop a call whose result nothing uses.
        sink.result = call();
        release?.(sink.result);
        sink.result = null;
      }
      return performance.now() - started;
    },
  };
  console.log(JSON.stringify(description));
  for await (const line of createInterface({ input: process.stdin })) {
    const [, request, argument] = /^(\w+) (.*)$/.exec(line);
    console.log(JSON.stringify(requests[request](argument)));
  }
}

/** The same operation under each of some names, which it gets first. */
export const each = (names, operation) =>
  Object.fromEntries(names.map((name) => [name, operation.bind(null, name)]));
