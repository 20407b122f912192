#!/usr/bin/env node
import { createRequire } from 'node:module';

import { show } from '../support/errors.js';
import { systemCode } from '../support/file-system.js';
import { nearest } from '../support/options.js';
import { UsageError } from './arguments.js';
import { describe } from './describe.js';
import { HELP } from './help.js';
import { limits } from './limits.js';
import { printable } from './terminal.js';

const [FAILURE, MISUSE] = [1, 2];

/** Each takes the arguments after its name, and gives the text to print. */
const COMMANDS = new Map<string, (args: readonly string[]) => string | Promise<string>>([
  ['describe', describe],
  ['limits', limits],
]);

function version(): string {
  return (createRequire(import.meta.url)('../../package.json') as { version: string }).version;
}

function run(args: readonly string[]): string | Promise<string> {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (args[0] === 'help' || flags.includes('--help') || flags.includes('-h')) return HELP;
  if (flags.includes('--version') || args[0] === '-v') return version();
  if (args.length === 0) throw new UsageError('expected a command: describe FILE, or limits DTYPE');
  const command = COMMANDS.get(args[0]);
  if (command) return command(args.slice(1));
  const hint = `did you mean '${nearest(args[0], [...COMMANDS.keys()])}'?`;
  throw new UsageError(`unknown command ${show(args[0])}; ${hint}`);
}

function fail(error: unknown): void {
  const isMisuse = error instanceof UsageError;
  const message = printable(error instanceof Error ? error.message : String(error));
  process.stderr.write(`ndmask: ${message}\n${isMisuse ? "See 'ndmask --help'.\n" : ''}`);
  process.exitCode = isMisuse ? MISUSE : FAILURE;
}

// A reader such as `head` closes the pipe once it has seen enough, which is no failure.
process.stdout.on('error', (error) => systemCode(error) === 'EPIPE' || fail(error));
// With nowhere left to complain to, the exit code must speak.
process.stderr.on('error', () => {});

try {
  process.stdout.write(`${await run(process.argv.slice(2))}\n`);
} catch (error) {
  fail(error);
}
