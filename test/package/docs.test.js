import { readFileSync } from 'node:fs';

import { beforeAll, describe, expect, test } from 'vitest';

import { filesUnder, fromRoot } from '../../scripts/support/project.js';
import { findBlocks, runBlocks } from './docs/blocks.js';

/** guides.test.js runs these, with their data. */
const GUIDES = new Set(['docs/rasters.md', 'docs/telemetry.md']);

const pages = ['README.md', 'docs']
  .flatMap(filesUnder)
  .filter((path) => path.endsWith('.md') && !GUIDES.has(path))
  .map((path) => [path, findBlocks(readFileSync(fromRoot(path), 'utf8'))])
  .filter(([, blocks]) => blocks.length > 0);

describe.each(pages)('%s', (_, blocks) => {
  let problems;
  beforeAll(async () => {
    problems = await runBlocks(blocks);
  });

  test.each(blocks.map(({ firstLine }, i) => [firstLine, i]))(
    'the block at line %i',
    (_line, i) => {
      expect(problems[i]).toEqual([]);
    },
  );
});

describe('the checker of the docs', () => {
  const cases = [
    ['text as String gives it', "'µ' + 1; // => µ1\n[1, 2]; // => 1,2", null],
    ['text as inspect gives it', '[1n, 2n]; // => [ 1n, 2n ]', null],
    ['a statement of several lines', 'Math.max(\n  1,\n  2,\n); // => 2', null],
    ['text of several lines', "'a\\n b';\n// =>\n// a\n//  b", null],
    ['an awaited error', "await Promise.reject({ code: 'X' }); // throws X", null],
    [
      'a continued block',
      'const a = 1;\n```\nText.\n```js continued\na; // => 2',
      'line 6: expected 2',
    ],
    ['wrong text', '1;\n1 + 1; // => 3', 'line 3: expected 3, got 2'],
    ['a wrong code', "new URL(''); // throws X", 'got ERR_INVALID_URL'],
    ['a missing error', '1; // throws X', 'got no error'],
    ['an unexpected error', 'missing();', 'ReferenceError'],
    ['a claim on a declaration', 'const a = 1; // => 1', 'line 2: this claim follows no'],
    ['a claim that never runs', 'if (false) {\n  1; // => 1\n}', 'line 3: this claim follows no'],
  ];
  let problems;
  beforeAll(async () => {
    problems = await runBlocks(
      cases.flatMap(([, code]) => findBlocks(`\`\`\`js\n${code}\n\`\`\``)),
    );
  });

  test.each(cases.map(([name, , problem], i) => [name, problem, i]))('%s', (_, problem, i) => {
    const expected = problem === null ? [] : [problem];
    expect(problems[i]).toEqual(expected.map((text) => expect.stringContaining(text)));
  });
});
