/** `npm run test:targets [name ...]`: runs the release binaries on other Nodes, CPUs and systems. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { checkNames, run, runAloud, runScript, ScriptError } from './support/commands.js';
import { packageCommand, ROOT } from './support/project.js';
import { MACHINES } from './targets/machines.js';
import { buildPrebuild } from './targets/prebuild.js';
import { enter, STAGE, stageCheckout } from './targets/stage.js';
import { TARGETS } from './targets/targets.js';

const [, VITEST] = packageCommand('vitest');
/** The name under which the checks of the binaries are themselves tested. */
const CHECKS = 'checks';

async function reportOf(node, options) {
  const file = join(STAGE, 'report.json');
  await run([node, 'test/targets/report.js', file], 'The report failed.', options);
  return JSON.parse(readFileSync(file, 'utf8'));
}

function checkEqual(actual, expected) {
  const differences = Object.entries(expected)
    .filter(([key, value]) => actual[key] !== value)
    .map(([key, value]) => `${key} is ${actual[key]}, not ${value}`);
  if (differences.length > 0) throw new ScriptError(differences.join('\n'));
}

async function testOn(machine, reference) {
  const { node, preload, env } = await enter(machine);
  const options = { cwd: STAGE, env };
  const report = await reportOf(node, options);
  const { arch } = TARGETS[machine.target];
  checkEqual(report.facts, { backend: 'native', arch, pins: true, ...machine.facts });
  checkEqual(report.digests, reference.digests);
  console.error(`Node ${report.node}, ${report.facts.simd} kernels: reductions have the same bits`);
  // Only vitest's workers run on the machine, as vitest itself needs a binary for the host.
  const vitest = [process.execPath, ...preload, VITEST, 'run', ...machine.suite];
  await runAloud(vitest, 'The suite failed.', options);
}

function testChecks() {
  const vitest = [process.execPath, VITEST, 'run', '--config', 'test/targets/vitest.config.js'];
  return runAloud(vitest, 'The tests of the checks failed.');
}

/** Whether the action succeeded. One failure does not keep the others from being tried. */
async function passes(action) {
  try {
    await action();
    return true;
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    console.error(error.message);
    return false;
  }
}

await runScript(async (given) => {
  const known = [CHECKS, ...Object.keys(MACHINES)];
  checkNames('machine', given, known);
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new ScriptError('The other machines are emulated on x64 Linux only.');
  }
  const names = given.length > 0 ? given : known;
  for (const name of names) if (name !== CHECKS) await buildPrebuild(MACHINES[name].target);
  stageCheckout();
  const reference = await reportOf(process.execPath, { cwd: ROOT });
  const lines = [];
  for (const name of names) {
    console.error(`\nTesting ${name}`);
    const ok = await passes(name === CHECKS ? testChecks : () => testOn(MACHINES[name], reference));
    if (!ok) process.exitCode = 1;
    lines.push(`${name}: ${ok ? 'passed' : 'FAILED'}`);
  }
  console.log(lines.join('\n'));
});
