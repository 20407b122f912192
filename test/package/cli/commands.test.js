import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';

import { withProgress } from '#internals';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';

import { fromRoot, readJson } from '../../../scripts/support/project.js';
import { BIN, inFolder, ndmask, start } from './run.js';

test('the command has a shebang and knows its version', async () => {
  expect(readFileSync(BIN, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect((await ndmask(['--version'])).stdout).toBe(`${readJson('package.json').version}\n`);
});

test('the docs have every flag of --help', async () => {
  const { status, stdout } = await ndmask(['describe', '--help']);
  const page = readFileSync(fromRoot('docs/command-line.md'), 'utf8');
  expect(status).toBe(0);
  expect(stdout.match(/--[a-z-]+/g).filter((flag) => !page.includes(flag))).toEqual([]);
});

test.each([
  ['bfloat16', /^eps +0\.0078125$/m],
  ['int64', /^max +9223372036854775807$/m],
  ['uint64 --json', /"max": "18446744073709551615"/],
  ['complex64', /^dtype +float32$/m],
  ['float8_e5m2 --convention numpy', /^precision +1$/m],
])('limits %s', async (args, pattern) => {
  const outcome = await ndmask(['limits', ...args.split(' ')]);
  expect(outcome).toEqual({ status: 0, stdout: expect.stringMatching(pattern), stderr: '' });
});

describe('a failure is one line and an exit code:', () => {
  beforeAll(() => {
    writeFileSync(inFolder('a.csv'), 'x\n1\n');
    writeFileSync(inFolder('empty.npy'), '');
  });

  test.each([
    ['', 2, 'expected a command'],
    ['descibe a.csv', 2, "did you mean 'describe'?"],
    ['describe a.csv b.csv', 2, 'expected one FILE'],
    ['describe a.csv --mising 1', 2, 'did you mean --missing?'],
    ['describe a.csv --missing --json', 2, '--missing needs a value'],
    ['describe a.csv --skip-header -1', 2, '--skip-header must be a count'],
    ['describe a.csv --blank-rows keep', 2, '--blank-rows must be one of'],
    ['describe empty.npy --decimal ,', 2, '--decimal is not for'],
    ['describe empty.npy --dtype bogus', 2, '--dtype: '],
    ['describe a.csv --column-types x=bogus', 2, '--column-types: '],
    ['limits bool', 2, 'expected a float, complex or integer dtype'],
    ['describe -- --help', 1, "cannot read '--help'"],
    ['describe empty.npy', 1, "'empty.npy': not an .npy or .npz file: it is empty"],
  ])('ndmask %s', async (args, status, message) => {
    const outcome = await ndmask(args.split(' ').filter(Boolean));
    expect(outcome).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
    expect(outcome.stderr).toMatch(/^ndmask: .+\n(?:See 'ndmask --help'\.\n)?$/);
  });
});

test('a closed pipe is no failure', async () => {
  const child = start(['describe', '-']);
  child.stdout.destroy();
  child.stdin.end('x\n1\n');
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
});

describe('progress', () => {
  afterEach(() => vi.unstubAllEnvs());

  function writtenFor(isTTY, size) {
    vi.stubEnv('TERM', 'xterm');
    const lines = [];
    const read = (onProgress) => {
      for (const share of [0.5, 0.501, 1]) onProgress?.(share * size, size);
      throw new Error('corrupt');
    };
    const write = (line) => lines.push(line.replace('\r\u001B[K', ''));
    expect(() => withProgress({ isTTY, write }, read)).toThrow('corrupt');
    return lines;
  }

  test('shows for a long read, and is wiped even after a failure', () => {
    expect(writtenFor(true, 1e8)).toEqual(['Reading 100 MB: 50%', 'Reading 100 MB: 100%', '']);
  });

  test('stays out of short reads and of pipes', () => {
    expect([writtenFor(true, 1e6), writtenFor(false, 1e8)]).toEqual([[], []]);
  });
});

test('neither the command nor the main entry loads apache-arrow', () => {
  const hook = `export const resolve = (name, context, next) =>
    name.includes('apache-arrow') ? Promise.reject(new Error('absent')) : next(name, context)`;
  // The internals load the command's code without running it.
  const script = `import { register } from 'node:module';
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
    for (const name of ['ndmask', '#internals', 'ndmask/arrow'])
      console.log(await import(name).then(() => 'loaded', ({ message }) => message));`;
  const options = { cwd: fromRoot('.'), encoding: 'utf8', stdio: 'pipe' };
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], options);
  expect(output).toBe('loaded\nloaded\nabsent\n');
});
