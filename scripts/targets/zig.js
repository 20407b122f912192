/** Compiles the addon for any target with Zig, through cmake-js. */
import { dirname, join } from 'node:path';

import { pythonWith } from '../python-env.js';
import { cpuCount, run, runAloud } from '../support/commands.js';
import { fromRoot, packageCommand } from '../support/project.js';
import { TARGETS, workFolderOf } from './targets.js';

export async function installedZig() {
  // NDMASK_PYTHON names an interpreter for the tests, whose Zig may be missing or of any version.
  delete process.env.NDMASK_PYTHON;
  const python = await pythonWith('ziglang');
  const module = await run(
    [python, '-c', 'import ziglang; print(ziglang.__file__)'],
    'ziglang is not installed.',
  );
  return join(dirname(module.trim()), 'zig');
}

export async function compileWithZig(name) {
  const options = {
    CMAKE_TOOLCHAIN_FILE: fromRoot('cmake/zig.cmake'),
    NDMASK_ZIG: await installedZig(),
    NDMASK_ZIG_TARGET: TARGETS[name].triple,
  };
  const cmakeJs = [...packageCommand('cmake-js'), '--out', fromRoot(workFolderOf(name), 'build')];
  const flags = Object.entries(options).map(([option, value]) => `--CD${option}=${value}`);
  await run([...cmakeJs, 'configure', ...flags], `CMake could not configure ${name}.`);
  const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(await cpuCount());
  await runAloud(
    [...cmakeJs, 'build', '-l', 'error', '--target', 'ndmask', '--parallel', jobs],
    `${name} did not compile.`,
  );
}
