/**
 * `node test/slow/summarize-5gb.js`: a 5 GB .npy through `readChunks` and `ndmask describe`, with
 * the peak memory of each. The file is sparse, but for its first and last 40 MB.
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const [LENGTH, FILLED, HEADER_BYTES] = [625_000_000, 5_000_000, 128];
const ALLOWED_BYTES = 300e6;

const REPORT_PEAK = `import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(1, '\\0' + process.resourceUsage().maxRSS * 1024));`;
const SUMMARIZE = `import { readChunks, summarize } from 'ndmask';
  let s = summarize([]);
  for await (const chunk of readChunks(process.argv[1])) s = s.merge(summarize(chunk));
  console.log(JSON.stringify([{ valid: s.count(), mean: s.mean(), std: s.std(), max: s.max() }]));`;
const WAYS = {
  readChunks: ['--input-type=module', '-e', SUMMARIZE],
  describe: ['../../dist/cli/main.js', 'describe', '--json'],
};

function writeFile(path) {
  const dict = `{'descr': '<f8', 'fortran_order': False, 'shape': (${LENGTH},), }`;
  const header = `\u0093NUMPY\u0001\0${String.fromCodePoint(HEADER_BYTES - 10)}\0${dict}`;
  writeFileSync(path, `${header.padEnd(HEADER_BYTES - 1)}\n`, 'latin1');
  appendFileSync(path, new Float64Array(FILLED).fill(1));
  truncateSync(path, HEADER_BYTES + 8 * (LENGTH - FILLED));
  appendFileSync(path, new Float64Array(FILLED).fill(3));
}

const folder = mkdtempSync(join(tmpdir(), 'ndmask-slow-'));
try {
  const path = join(folder, 'large.npy');
  writeFile(path);
  const mean = (4 * FILLED) / LENGTH;
  const std = Math.sqrt((10 * FILLED) / LENGTH - mean ** 2);
  const node = ['--import', `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`];
  for (const [name, args] of Object.entries(WAYS)) {
    const options = { cwd: import.meta.dirname, encoding: 'utf8' };
    const [json, peak] = execFileSync(process.execPath, [...node, ...args, path], options).split(
      '\0',
    );
    const [found] = JSON.parse(json);
    console.log(`${name}: ${Math.round(peak / 1e6)} MB at the peak`);
    assert.deepEqual([found.valid, found.max], [LENGTH, 3]);
    assert.ok(Math.abs(found.mean - mean) < 1e-14 && Math.abs(found.std - std) < 1e-13);
    assert.ok(peak < ALLOWED_BYTES);
  }
} finally {
  rmSync(folder, { recursive: true });
}
