import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { runAsync, runSync, writeAtomically } from '#internals';

import { coded } from '../../support/errors.js';
import { scratch } from './support/files.js';

const isUnix = process.platform !== 'win32';
const NEW = [Buffer.from('ne'), Buffer.from('w')];

function* failing() {
  yield* NEW;
  throw new Error('halfway');
}

describe.each([
  ['blocking', async (...args) => runSync(writeAtomically(...args))],
  ['promised', (...args) => runAsync(writeAtomically(...args))],
])('%s', (_, write) => {
  test('a failure leaves the old file, and no other', async () => {
    const inside = scratch();
    fs.writeFileSync(inside('a'), 'old');
    await expect(write(inside('a'), failing())).rejects.toThrow('halfway');
    await expect(write(inside('b'), failing())).rejects.toThrow('halfway');
    expect([fs.readdirSync(inside()), fs.readFileSync(inside('a'), 'utf8')]).toEqual([
      ['a'],
      'old',
    ]);
  });

  test('an error names the target, not the temporary file', async () => {
    const inside = scratch();
    const missing = coded(RangeError, 'FILE', /target': ENOENT[^']*$/);
    await expect(write(inside('no/target'), NEW)).rejects.toThrow(missing);
    await expect(write(inside(), NEW)).rejects.toThrow(coded(RangeError, 'FILE'));
  });

  test.runIf(isUnix)('keeps a mode, and writes through links, even to nothing', async () => {
    const inside = scratch();
    fs.writeFileSync(inside('a'), 'old', { mode: 0o640 });
    for (const name of ['a', 'b']) {
      fs.symlinkSync(name, inside(`to ${name}`));
      await write(inside(`to ${name}`), NEW);
      expect(fs.readFileSync(inside(name), 'utf8')).toBe('new');
    }
    expect(fs.statSync(inside('a')).mode & 0o777).toBe(0o640);
    fs.symlinkSync('loop', inside('loop'));
    await expect(write(inside('loop'), NEW)).rejects.toThrow(coded(RangeError, 'FILE', 'ELOOP'));
  });
});

test.runIf(isUnix)('a pipe is written to and read from, and stays a pipe', async () => {
  const [path, a] = [scratch()('pipe.npz'), nd.arange(200_000)];
  execFileSync('mkfifo', [path]);
  const [back] = await Promise.all([nd.load(path), nd.savez(path, { a })]);
  expect([nd.arrayEqual(back.a, a), fs.statSync(path).isFIFO()]).toEqual([true, true]);
});

test.runIf(isUnix)('an open descriptor keeps its file, and what else is written to it', () => {
  const inside = scratch();
  const descriptor = fs.openSync(inside('log'), 'w');
  fs.symlinkSync(`/dev/fd/${descriptor}`, inside('link'));
  fs.writeSync(descriptor, 'before ');
  nd.array([1n, 2n]).tofile(inside('link'), { sep: ',' });
  fs.writeSync(descriptor, ' after');
  fs.closeSync(descriptor);
  expect(fs.readFileSync(inside('log'), 'utf8')).toBe('before 1,2 after');
});
