/**
 * A peer is a process of its own, with its own heap and clock. It prints its description, then
 * answers each line with one of JSON:
 *
 *   prepare <task>        loads the input; gives how many idioms it has for the case, perhaps 0
 *   check <idiom>         makes one call; gives `{ milliseconds, fingerprint, extraBytes }`
 *   time <idiom> <calls>  gives the milliseconds of that many calls
 */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

import { ScriptError } from '../../scripts/support/commands.js';

const CAN_SUSPEND = process.platform !== 'win32';

/** A suspended process would not notice that this one has gone. */
const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

export async function startProcess(name, [program, ...args], env) {
  const child = spawn(program, args, { env, stdio: ['pipe', 'pipe', 'inherit'] });
  running.add(child);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  async function answer() {
    const { done, value } = await lines.next();
    if (done) throw new ScriptError(`The peer ${name} ended without an answer.`);
    return JSON.parse(value);
  }

  function ask(...words) {
    child.stdin.write(`${words.join(' ')}\n`);
    return answer();
  }

  /** Between its turns a peer is suspended, so that no spinning thread or collector takes CPU. */
  async function turn(action) {
    if (CAN_SUSPEND) child.kill('SIGCONT');
    const result = await action(ask);
    if (CAN_SUSPEND) child.kill('SIGSTOP');
    return result;
  }

  function stop() {
    child.kill('SIGKILL');
    running.delete(child);
  }

  return { description: await turn(answer), turn, stop };
}
