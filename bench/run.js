/** `npm run bench [operation ...]`: docs/benchmarks.md gives the method. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { checkNames, runScript } from '../scripts/support/commands.js';
import { checkResults, timePeers } from './measure.js';
import { report } from './report.js';
import { SUITES } from './suites.js';

async function runSuite({ prepare, reference, limit }, cases) {
  const folder = mkdtempSync(join(tmpdir(), 'ndmask-bench-'));
  const peers = new Map();
  try {
    const { heading, peers: starters } = prepare(folder);
    for (const [name, start] of Object.entries(starters)) peers.set(name, await start());
    for (const benchCase of cases) await checkResults(peers, benchCase, reference);
    const rows = [];
    for (const benchCase of cases) {
      console.error(`Timing ${benchCase.name}`);
      rows.push({ ...benchCase, times: await timePeers(peers, benchCase) });
    }
    console.log(`\n${report({ heading, limit }, peers, rows)}`);
  } finally {
    for (const peer of peers.values()) peer.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

await runScript(async (names) => {
  const operations = SUITES.flatMap(({ cases }) => cases.map(({ operation }) => operation));
  checkNames('operation', names, [...new Set(operations)]);
  const isChosen = ({ operation }) => names.length === 0 || names.includes(operation);
  for (const suite of SUITES) {
    if (suite.cases.some(isChosen)) await runSuite(suite, suite.cases.filter(isChosen));
  }
});
