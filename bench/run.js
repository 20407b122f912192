/** `npm run bench [operation ...]`: docs/benchmarks.md gives the method. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { checkNames, runScript } from '../scripts/support/commands.js';
import { CASES } from './cases.js';
import { writeInput } from './input.js';
import { checkResults, timePeers } from './measure.js';
import { PEERS } from './peers/index.js';
import { report } from './report.js';

await runScript(async (names) => {
  checkNames('operation', names, [...new Set(CASES.map(({ operation }) => operation))]);
  const cases = CASES.filter(({ operation }) => names.length === 0 || names.includes(operation));
  const folder = mkdtempSync(join(tmpdir(), 'ndmask-bench-'));
  const peers = new Map();
  try {
    const input = writeInput(join(folder, 'input'));
    for (const [name, start] of Object.entries(PEERS)) peers.set(name, await start(input));
    for (const benchCase of cases) await checkResults(peers, benchCase);
    const rows = [];
    for (const benchCase of cases) {
      console.error(`Timing ${benchCase.name}`);
      rows.push({ ...benchCase, times: await timePeers(peers, benchCase) });
    }
    console.log(`\n${report(input, peers, rows)}`);
  } finally {
    for (const peer of peers.values()) peer.stop();
    rmSync(folder, { recursive: true, force: true });
  }
});
