/** Compiles cpp/ and binding/ into the addon, through cmake-js. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { relative } from 'node:path';

import { cpuCount, isInstalled, run, runAloud, ScriptError } from '../support/commands.js';
import { whenStale, whileLocked } from '../support/freshness.js';
import { fromRoot, packageCommand, ROOT } from '../support/project.js';

export const ADDON_SOURCES = ['cpp', 'binding', 'cmake', 'CMakeLists.txt'];

/** Each needs one of its programs. On Windows, cmake-js finds Visual Studio or says that it cannot. */
const PREREQUISITES = [
  { what: 'CMake 3.18 or later', programs: ['cmake'], onWindows: true },
  { what: 'a C++20 compiler', programs: ['g++', 'clang++'] },
  { what: 'a build tool', programs: ['ninja', 'make'] },
];

function checkPrerequisites() {
  const missing = PREREQUISITES.filter(
    ({ programs, onWindows }) =>
      (onWindows || process.platform !== 'win32') && !programs.some(isInstalled),
  );
  if (missing.length === 0) return;
  throw new ScriptError(
    [
      'The addon cannot be built, as the PATH lacks:',
      ...missing.map(({ what, programs }) => `  ${what} (${programs.join(' or ')})`),
      'Debian or Ubuntu: apt-get install cmake g++ make',
      'macOS: xcode-select --install, then brew install cmake',
    ].join('\n'),
  );
}

/** Like any CMake option, this one keeps its last value while the variable is unset. */
function optionsFromEnvironment() {
  const werror = process.env.NDMASK_WERROR;
  return werror ? [`--CDNDMASK_WERROR=${werror === '0' ? 'OFF' : 'ON'}`] : [];
}

function removeBuildFolder() {
  rmSync(fromRoot('build'), { recursive: true, force: true });
}

/** CMake refuses a build folder that was made elsewhere, as in a checkout that has been moved. */
function isConfiguredElsewhere() {
  const cache = fromRoot('build/CMakeCache.txt');
  if (!existsSync(cache)) return false;
  const home = /^CMAKE_HOME_DIRECTORY:INTERNAL=(.*)$/m.exec(readFileSync(cache, 'utf8'));
  return home === null || relative(home[1], ROOT) !== '';
}

async function configure() {
  checkPrerequisites();
  if (isConfiguredElsewhere()) removeBuildFolder();
  await run(
    [...packageCommand('cmake-js'), 'configure', ...optionsFromEnvironment()],
    'CMake could not configure the addon.',
  );
}

async function buildTarget(target) {
  await configure();
  const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(await cpuCount());
  await runAloud(
    [...packageCommand('cmake-js'), 'build', '-l', 'error', '--target', target, '--parallel', jobs],
    `The CMake target ${target} did not compile.`,
    // Lets ccache, where it is CMake's launcher, share its results between copies of the sources.
    { env: { ...process.env, CCACHE_BASEDIR: ROOT, CCACHE_NOHASHDIR: '1' } },
  );
}

export async function buildAddon() {
  const files = {
    inputs: [...ADDON_SOURCES, 'package-lock.json'],
    outputs: ['build/Release/ndmask.node', 'build/compile_commands.json'],
  };
  await whenStale('addon', { ...files, settings: optionsFromEnvironment() }, async () => {
    console.error('Compiling the addon, which takes a minute or two the first time');
    await buildTarget('ndmask');
  });
}

/** Builds a CMake target that the addon does not need, in the addon's folder. */
export const buildOptionalTarget = (target) => whileLocked('addon', () => buildTarget(target));
