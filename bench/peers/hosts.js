/**
 * The two places where a peer can run. Both give `result(case)`, the answer as a flat list;
 * `time(case)`, the milliseconds of one run by the peer's own clock; and `stop()`.
 */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

import { backend } from 'ndmask';

import { pythonWith } from '../../scripts/python-env.js';
import { run } from '../../scripts/support/commands.js';
import { fromRoot, readJson } from '../../scripts/support/project.js';

const { name, simd, threads } = backend();

/** Descriptions of the peers that run in this process. */
export const NDMASK = `${readJson('package.json').version}, ${name}, SIMD ${simd}, threads ${threads}`;
export const NODE = `Node ${process.versions.node}, threads 1`;

export function inThisProcess(compute, toList) {
  return {
    result: (benchCase) => toList(compute(benchCase)),
    time(benchCase) {
      const started = performance.now();
      compute(benchCase);
      return performance.now() - started;
    },
    stop() {},
  };
}

/** The program gets lines of `result <case>` or `time <case>`, and answers each in a line of JSON. */
export function inChildProcess([program, ...args]) {
  const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function ask(request, benchCase) {
    child.stdin.write(`${request} ${JSON.stringify(benchCase)}\n`);
    const { done, value } = await answers.next();
    if (done) throw new Error(`${program} ended without answering "${request}"`);
    return JSON.parse(value);
  }
  return {
    result: (benchCase) => ask('result', benchCase),
    time: (benchCase) => ask('time', benchCase),
    stop: () => child.stdin.end(),
  };
}

export async function withNumpy(script, args) {
  const python = await pythonWith('numpy');
  const version = await run(
    [python, '-c', 'import numpy; print(numpy.__version__)'],
    `${python} has no NumPy.`,
  );
  return {
    description: `NumPy ${version.trim()}, threads 1`,
    ...inChildProcess([python, fromRoot(script), ...args]),
  };
}
