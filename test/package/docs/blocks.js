/** Finds and runs the ```js blocks of a Markdown page, and the examples of doc comments. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

import { fromRoot } from '../../../scripts/support/project.js';
import { instrument } from './instrument.js';

/** `pattern` matches a line that opens a block, and captures the code after it. */
function blocksMatching(text, pattern) {
  return [...text.matchAll(pattern)].map((match) => ({
    code: match[1],
    firstLine: text.slice(0, match.index).split('\n').length + 1,
  }));
}

/** A block that opens with "js continued" joins the one before it, and keeps its line numbers. */
export function findBlocks(markdown) {
  const joined = markdown.replaceAll(/^```\n(?:(?!```).*\n)*```js continued$/gm, (between) =>
    between.replaceAll(/.+/g, ''),
  );
  return blocksMatching(joined, /^ *```js\b.*\n([^]*?)^ *```$/gm);
}

/** The pairs of Python and JavaScript in the table of the guide for NumPy users. */
export const findGuideRows = (markdown) =>
  [...markdown.split('\n## ')[0].matchAll(/^\| `(.+?)` +\| `(.+?)` +\|$/gm)].map((row) =>
    row.slice(1),
  );

export const findExamples = (source) =>
  blocksMatching(source, /^ *\* @example.*\n([^]*?)^(?= *\*(?:\/| @))/gm).map((block) => ({
    ...block,
    code: block.code.replaceAll(/^ *\* ?/gm, ''),
  }));

async function runModules(sources, files) {
  // Inside the package, so that Node resolves 'ndmask' through its `exports`, as it does for users.
  mkdirSync(fromRoot('.cache'), { recursive: true });
  const cwd = mkdtempSync(fromRoot('.cache/docs-'));
  try {
    for (const file of files) copyFileSync(file, join(cwd, basename(file)));
    const paths = sources.map((source, i) => {
      const path = join(cwd, `block-${i}.js`);
      writeFileSync(path, source);
      return path;
    });
    const stdio = ['ignore', 'ignore', 'inherit', 'ipc'];
    const child = fork(new URL('runner.js', import.meta.url), paths, { cwd, stdio, execArgv: [] });
    let outcomes;
    child.on('message', (message) => (outcomes = message));
    const [status, signal] = await once(child, 'close');
    if (outcomes === undefined) throw new Error(`A block ended its process: ${signal ?? status}`);
    return outcomes;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** Runs the blocks in order, in one process and a folder of `files`. Gives each one's problems. */
export async function runBlocks(blocks, files = []) {
  const modules = blocks.map(instrument);
  const outcomes = await runModules(
    modules.map(({ source }) => source),
    files,
  );
  return outcomes.map(({ checked, problems, finished }, i) => {
    const skipped = finished ? modules[i].claims.filter((line) => !checked.includes(line)) : [];
    return problems.concat(
      skipped.map((line) => `line ${line}: this claim follows no expression statement that ran`),
    );
  });
}
