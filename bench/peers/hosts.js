/**
 * The two places where a peer can run. Both give `result(case)`, the answer as a flat list;
 * `time(case)`, the milliseconds of one run by the peer's own clock; and `stop()`.
 */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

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
