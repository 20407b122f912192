/** Each tool has the files it takes, and `check(files, fix)`, which gives its commands' results. */
import { pythonProgram, pythonWith } from '../python-env.js';
import { attempt } from '../support/commands.js';
import { packageCommand } from '../support/project.js';
import { runClangTidy } from './clang-tidy.js';

const fromPyPI = async (program) => pythonProgram(await pythonWith('lint'), program);

async function inTurn(...commands) {
  const results = [];
  for (const command of commands) results.push(await attempt(command));
  return results;
}

function oxlint(files, fix) {
  const command = [...packageCommand('oxlint'), '--config=oxlint.config.js', '--format=unix'];
  command.push('--deny-warnings', '--report-unused-disable-directives', ...(fix ? ['--fix'] : []));
  const typed = files.filter((file) => file.startsWith('lib/'));
  const plain = files.filter((file) => !file.startsWith('lib/'));
  return inTurn(
    ...(typed.length > 0 ? [[...command, '--type-aware', ...typed]] : []),
    ...(plain.length > 0 ? [[...command, ...plain]] : []),
  );
}

function prettier(files, fix) {
  const flags = [fix ? '--write' : '--check', '--ignore-unknown', '--log-level=warn'];
  return inTurn([...packageCommand('prettier'), ...flags, ...files]);
}

async function clangFormat(files, fix) {
  const flags = fix ? ['-i'] : ['--dry-run', '--Werror'];
  return inTurn([await fromPyPI('clang-format'), ...flags, ...files]);
}

async function ruff(files, fix) {
  const program = await fromPyPI('ruff');
  const lint = [program, 'check', '--output-format=concise', ...(fix ? ['--fix'] : []), ...files];
  const format = [program, 'format', ...(fix ? [] : ['--check']), ...files];
  // The formatter tidies what the linter's fixes leave, and mends long lines that it would report.
  return fix ? inTurn(format, lint, format) : inTurn(lint, format);
}

const tsc = () => inTurn([...packageCommand('typescript', 'tsc'), '--noEmit']);

const clangTidy = async (files) => runClangTidy(await fromPyPI('clang-tidy'), files);

/** In running order: prettier formats what oxlint has fixed, and the slowest comes last. */
export const TOOLS = {
  oxlint: { takes: /\.[cm]?[jt]s$/, fixes: true, check: oxlint },
  prettier: { takes: /./, fixes: true, check: prettier },
  tsc: { takes: /^lib\//, fixes: false, check: tsc },
  ruff: { takes: /\.py$/, fixes: true, check: ruff },
  'clang-format': { takes: /\.(cc|h)$/, fixes: true, check: clangFormat },
  // Headers are checked through the sources that include them. Only a cross build compiles cmake/.
  'clang-tidy': { takes: /^(?!cmake\/).*\.cc$/, fixes: false, check: clangTidy },
};
