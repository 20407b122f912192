/** `npm run test:sanitizers`: the suite under ASan and UBSan, and the pool under TSan. Needs GCC. */
import { cpuCount, run, runAloud, runScript } from './support/commands.js';
import { fromRoot } from './support/project.js';

const FOLDER = '.cache/sanitized';
const HIGHWAY_TARGETS = { avx2: 'HWY_AVX2', avx512: 'HWY_AVX3' };

async function build() {
  // Wide vectors are the likeliest to overrun a buffer, and each further set takes minutes.
  const { backend } = await import('../dist/index.js');
  const options = {
    CMAKE_BUILD_TYPE: 'Sanitized',
    CMAKE_CXX_COMPILER: 'g++',
    CMAKE_LIBRARY_OUTPUT_DIRECTORY: fromRoot(FOLDER, 'build/Release'),
    NDMASK_ONLY_TARGET: HIGHWAY_TARGETS[backend().simd] ?? '',
  };
  const flags = Object.entries(options).map(([name, value]) => `-D${name}=${value}`);
  await run(['cmake', '-S', '.', '-B', `${FOLDER}/build`, ...flags], 'CMake could not configure.');
  const jobs = String(await cpuCount());
  await run(
    ['cmake', '--build', `${FOLDER}/build`, '--parallel', jobs, '--target', 'ndmask', 'test_pool'],
    'The sanitized build failed.',
  );
}

async function library(name) {
  return (await run(['g++', `-print-file-name=${name}`], 'g++ did not run.')).trim();
}

await runScript(async (filters) => {
  console.error('Compiling with sanitizers');
  await build();
  await runAloud([fromRoot(FOLDER, 'build/test_pool')], 'The pool failed under TSan.');
  const env = {
    ...process.env,
    // node-gyp-build looks for the addon here.
    NDMASK_PREBUILD: fromRoot(FOLDER),
    NDMASK_SANITIZED: '1',
    // Node was built without the sanitizer, whose runtime must come first, and must find C++'s.
    LD_PRELOAD: `${await library('libasan.so')} ${await library('libstdc++.so')}`,
    ASAN_OPTIONS:
      'detect_leaks=0:allocator_may_return_null=1:malloc_context_size=0:quarantine_size_mb=32',
  };
  const projects = ['--project', 'native', '--project', 'backends'];
  const vitest = [
    process.execPath,
    'node_modules/vitest/vitest.mjs',
    'run',
    ...projects,
    ...filters,
  ];
  await runAloud(vitest, 'The suite failed under ASan and UBSan.', { env });
});
