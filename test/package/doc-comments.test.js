/** Runs the `@example` of each doc comment, with the exports of `ndmask` in scope. */
import { readFileSync } from 'node:fs';

import { beforeAll, expect, test } from 'vitest';

import { filesUnder, fromRoot } from '../../scripts/support/project.js';
import { findExamples, runBlocks } from './docs/blocks.js';

const PRELUDE = "Object.assign(globalThis, await import('ndmask')); ";

const examples = filesUnder('lib').flatMap((path) =>
  findExamples(readFileSync(fromRoot(path), 'utf8')).map(({ code, firstLine }) => ({
    place: `${path}:${firstLine}`,
    code: PRELUDE + code,
    firstLine,
  })),
);

let problems;
beforeAll(async () => {
  problems = await runBlocks(examples);
});

test.each(examples.map(({ place }, i) => [place, i]))('the example at %s', (_, i) => {
  expect(examples[i].code).toMatch(/\/\/ (=>|throws)/);
  expect(problems[i]).toEqual([]);
});

test('an example ends at the next tag or with its comment', () => {
  const source = '/**\n * Text.\n * @example\n * a;\n *\n *   b;\n * @example\n * c;\n */\n * d;';
  expect(findExamples(source)).toEqual([
    { code: 'a;\n\n  b;\n', firstLine: 4 },
    { code: 'c;\n', firstLine: 8 },
  ]);
});
