/** `npm run lint -- [tool ...] [path ...]`. With --fix, as `npm run format`, it rewrites files. */
import { existsSync, lstatSync } from 'node:fs';

import { TOOLS } from './lint/tools.js';
import { installDependencies } from './steps/dependencies.js';
import { run, runScript, ScriptError } from './support/commands.js';
import { fromRoot } from './support/project.js';

/** The files that git tracks or would track, at or below `paths`. */
async function sourceFiles(paths) {
  const listing = await run(
    ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', ...paths],
    'Linting needs a git checkout, to tell sources from outputs.',
  );
  const isFile = (file) => lstatSync(fromRoot(file), { throwIfNoEntry: false })?.isFile();
  return listing.split('\0').filter(isFile);
}

async function passes(name, files, fix) {
  const started = performance.now();
  const failures = (await TOOLS[name].check(files, fix)).filter(({ ok }) => !ok);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  for (const { output } of failures) console.log(output.trimEnd());
  console.log(`${name}: ${failures.length === 0 ? 'passed' : 'FAILED'} in ${seconds} s`);
  return failures.length === 0;
}

await runScript(async (args) => {
  const all = Object.keys(TOOLS);
  const fix = args.includes('--fix');
  const named = all.filter((name) => args.includes(name));
  const paths = args.filter((arg) => arg !== '--fix' && !all.includes(arg));
  const unknown = paths.find((path) => !existsSync(path));
  if (unknown !== undefined) {
    throw new ScriptError(`${unknown} is neither a path nor one of: ${all.join(', ')}.`);
  }

  await installDependencies();
  const files = await sourceFiles(paths);
  const jobs = (named.length > 0 ? named : all.filter((name) => !fix || TOOLS[name].fixes))
    .map((name) => [name, files.filter((file) => TOOLS[name].takes.test(file))])
    .filter(([, taken]) => taken.length > 0);
  if (jobs.length === 0) throw new ScriptError('None of these tools takes any of these files.');

  const failed = [];
  for (const [name, taken] of jobs) if (!(await passes(name, taken, fix))) failed.push(name);
  if (failed.length > 0) throw new ScriptError(`Lint failed: ${failed.join(', ')}`);
});
