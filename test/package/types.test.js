/** Compiles test/types/ as a user's code is compiled: against dist/, through the package's name. */
import { relative } from 'node:path';

import { beforeAll, expect, test } from 'vitest';

import { attempt } from '../../scripts/support/commands.js';
import { filesUnder, packageCommand, ROOT } from '../../scripts/support/project.js';

const DIAGNOSTIC = /^(?:(?<file>.+?)\(\d+,\d+\): )?error TS\d+/;

const WRONG_ON_PURPOSE = 'test/package/type-error.ts';

const typeTests = filesUnder('test/types').filter((path) => path.endsWith('.ts'));
let compiled;
let diagnostics;

beforeAll(async () => {
  const { output } = await attempt([
    ...packageCommand('typescript', 'tsc'),
    '--project',
    'test/package/tsconfig.json',
    '--pretty',
    'false',
    '--listFiles',
  ]);
  // The further lines of a diagnostic are indented.
  const entries = output.trim().split(/\r?\n(?! )/);
  compiled = entries
    .filter((entry) => !DIAGNOSTIC.test(entry))
    .map((path) => relative(ROOT, path).replaceAll('\\', '/'));
  diagnostics = entries
    .filter((entry) => DIAGNOSTIC.test(entry))
    .map((text) => ({ text, file: DIAGNOSTIC.exec(text).groups.file ?? '' }));
}, 120_000);

const errorsWhere = (matches) =>
  diagnostics.filter(({ file }) => matches(file)).map(({ text }) => text);

test('the published declarations compile without skipLibCheck', () => {
  expect(compiled).toContain('dist/index.d.ts');
  // Vitest's declarations name packages and DOM types that a server project does not have.
  const isOurs = (file) =>
    ![...typeTests, WRONG_ON_PURPOSE].includes(file) && !file.includes('node_modules/');
  expect(errorsWhere(isOurs)).toEqual([]);
});

test.each(typeTests)('%s compiles', (path) => {
  expect(compiled).toContain(path);
  expect(errorsWhere((file) => file === path)).toEqual([]);
});

test('a wrong type is reported', () => {
  expect(errorsWhere((file) => file === WRONG_ON_PURPOSE)).toEqual([
    expect.stringContaining("is not assignable to type 'string'"),
  ]);
});
