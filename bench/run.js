/** `npm run bench`: docs/performance.md gives the options and the method. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { runScript } from '../scripts/support/commands.js';
import { writeInput } from './inputs.js';
import { measure } from './measure.js';
import { readOptions } from './options.js';
import { startPeer } from './peers/index.js';
import { reportCliffs } from './report/cliffs.js';
import { writeChart, writeSection } from './report/page.js';
import { reportTable } from './report/table.js';
import { VARIANTS } from './tables.js';

async function runTable({ cases, budget, rounds, ...table }, scale, folder) {
  const input = writeInput(table.input, scale, folder);
  const peers = [];
  const rows = [];
  try {
    for (const name of table.peers) peers.push(await startPeer(name, table.env));
    for (const benchCase of cases) {
      console.error(`Timing ${table.name} ${benchCase.name}`);
      const times = await measure(peers, { ...benchCase, input }, budget, rounds);
      rows.push({ ...benchCase, times });
    }
  } finally {
    for (const peer of peers) peer.stop();
  }
  return { input, peers, rows };
}

await runScript(async (args) => {
  const options = readOptions(args);
  const folder = mkdtempSync(join(tmpdir(), 'ndmask-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

  async function publish(section, markdown) {
    console.log(`\n## ${section}\n\n${markdown}\n`);
    if (options.write) await writeSection(section, markdown);
  }

  const variants = {};
  for (const table of options.tables) {
    const result = await runTable(table, options.scale, folder);
    if (table.name in VARIANTS) variants[table.name] = result;
    else await publish(table.name, reportTable(result, options.command));
    if (table.name === 'masked' && options.write) await writeChart(result);
  }
  if (Object.keys(variants).length > 0) {
    await publish('cliffs', reportCliffs(variants, options.command));
  }
});
