/** Compiles the examples of the docs and of doc comments as strict TypeScript, in one run. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import * as nd from 'ndmask';
import { afterAll, beforeAll, expect, test } from 'vitest';

import { attempt } from '../../scripts/support/commands.js';
import { filesUnder, fromRoot, packageCommand } from '../../scripts/support/project.js';
import { findBlocks, findExamples, findGuideRows } from './docs/blocks.js';

const GUIDE = 'docs/numpy-guide.md';
const WRONG_ON_PURPOSE = 'a wrong example';
const DIAGNOSTIC = /^(?:(?<index>\d+)\.ts\((?<line>\d+),\d+\): )?(?<message>[^]*)/;

const read = (path) => readFileSync(fromRoot(path), 'utf8');

/** Lines are numbered as in the page. The hook gets the annotation that docs/subclassing.md gives. */
function example(path, { code, firstLine }, imports = 'export {};') {
  const typed = code.replace(
    'arrayFinalize(parent)',
    "override arrayFinalize(parent: import('ndmask').AnyArray)",
  );
  return { path, source: '\n'.repeat(firstLine - 1) + typed + imports };
}

/** An `@example` has the exports of `ndmask` in scope, but for the names that it binds itself. */
function importsFor({ code }) {
  const isFree = (name) => !new RegExp(`(const|let|import \\{[^}]*) ${name}\\b`).test(code);
  const names = Object.keys(nd).filter((name) => !['delete', 'var'].includes(name) && isFree(name));
  return `import { ${names.join(', ')} } from 'ndmask';`;
}

const [guideNames] = findBlocks(read(GUIDE));
const guideCells = findGuideRows(read(GUIDE)).map(([, javascript]) => `${javascript};\n`);
const pages = ['README.md', 'docs'].flatMap(filesUnder).filter((path) => path.endsWith('.md'));
const examples = [
  ...pages.flatMap((path) => findBlocks(read(path)).map((block) => example(path, block))),
  ...filesUnder('lib').flatMap((path) =>
    findExamples(read(path)).map((block) => example(path, block, importsFor(block))),
  ),
  example(GUIDE, { ...guideNames, code: guideNames.code + guideCells.join('') }),
  example(WRONG_ON_PURPOSE, { code: 'null.a; // throws X\nnull.b;\n', firstLine: 7 }),
];

let cwd;
let errors;

beforeAll(async () => {
  // Inside the package, so that 'ndmask' resolves through its `exports`, as it does for users.
  mkdirSync(fromRoot('.cache'), { recursive: true });
  cwd = mkdtempSync(fromRoot('.cache/doc-types-'));
  for (const [i, { source }] of examples.entries()) writeFileSync(join(cwd, `${i}.ts`), source);
  const project = {
    extends: fromRoot('test/package/tsconfig.json'),
    compilerOptions: { skipLibCheck: true },
    files: [],
    include: ['*.ts'],
  };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify(project));
  const { output } = await attempt([...packageCommand('typescript', 'tsc'), '--pretty', 'false'], {
    cwd,
  });
  // The further lines of a diagnostic are indented.
  errors = output
    .trim()
    .split(/\r?\n(?! )/)
    .flatMap((entry) => {
      const { index, line, message } = DIAGNOSTIC.exec(entry).groups;
      if (index === undefined) return [message];
      const { path, source } = examples[index];
      const code = source.split('\n')[line - 1];
      return code.includes('// throws') ? [] : [`${path}:${line}: ${code} ${message}`];
    });
}, 120_000);

afterAll(() => rmSync(cwd, { recursive: true, force: true }));

test('the examples compile, apart from lines that say that they throw', () => {
  expect(errors.filter((error) => !error.startsWith(WRONG_ON_PURPOSE))).toEqual([]);
});

test('a wrong example is reported, with its line', () => {
  expect(errors.filter((error) => error.startsWith(WRONG_ON_PURPOSE))).toEqual([
    expect.stringContaining(':8: null.b; error TS'),
  ]);
});
