/**
 * `node test/slow/large-files.js`: an array of over 4 GiB through each format, with the peak memory
 * of each load. It takes minutes, 5 GiB of memory and as much of the temporary folder.
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import * as nd from 'ndmask';

// A prime length, so that a piece in the wrong place cannot match.
const ROW = nd.arange(1021);
const SHAPE = [540_000, ROW.size];
const ALLOWED_OVERHEAD = 2 ** 28;

// A member after the large one has an offset beyond 32 bits.
const withLast = (save) => (path, a) => save(path, { a, last: ROW });
function first({ a, last }) {
  assert.ok(nd.arrayEqual(last, ROW));
  return a;
}

const FORMATS = {
  'a.npy': [nd.save, nd.load],
  'stored.npz': [withLast(nd.savez), async (path) => first(await nd.load(path))],
  'deflated.npz': [withLast(nd.savezCompressed), (path) => first(nd.loadSync(path))],
  'a.safetensors': [withLast(nd.saveSafetensors), (path) => first(nd.loadSafetensorsSync(path))],
  'a.bin': [(path, a) => a.tofile(path), (path) => nd.fromfile(path).reshape(SHAPE)],
};

async function check(name, path) {
  const a = await FORMATS[name][1](path);
  const peak = process.resourceUsage().maxRSS * 1024;
  assert.deepEqual(a.shape, SHAPE);
  assert.ok(nd.arrayEqual(a.min({ axis: 0 }), ROW) && nd.arrayEqual(a.max({ axis: 0 }), ROW));
  const [size, used] = [a.nbytes, peak].map((bytes) => Math.round(bytes / 2 ** 20));
  console.log(`${name}: ${size} MiB loaded with a peak of ${used} MiB`);
  assert.ok(peak < a.nbytes + ALLOWED_OVERHEAD);
}

async function writeAndCheckAll() {
  const folder = mkdtempSync(join(tmpdir(), 'ndmask-'));
  try {
    for (const [name, [save]] of Object.entries(FORMATS)) {
      const path = join(folder, name);
      await save(path, nd.broadcastTo(ROW, SHAPE));
      // A process of its own, whose peak is that of this load alone.
      const args = [fileURLToPath(import.meta.url), name, path];
      execFileSync(process.execPath, args, { stdio: 'inherit' });
      rmSync(path);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

await (process.argv.length > 2 ? check(...process.argv.slice(2)) : writeAndCheckAll());
