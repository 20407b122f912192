/** The checks of a release binary pass a good one, and name what is wrong with a bad one. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

import { describe, expect, test } from 'vitest';

import { faultsOfBinary } from '../../scripts/targets/binary-faults.js';
import { TARGETS } from '../../scripts/targets/targets.js';
import { leaksOfObject } from '../../scripts/targets/wide-code.js';
import { installedZig } from '../../scripts/targets/zig.js';
import { folderWith } from '../backends/support/folders.js';

const ZIG = await installedZig();
const GLIBC = TARGETS['linux-x64-glibc'];

const exported = (name, body = '') => `EXPORT void ${name}(void) { ${body} }\n`;
const ENTRY = exported('napi_register_module_v1') + exported('node_api_module_get_api_version_v1');

function compile(command, name, source) {
  const folder = folderWith({ [name]: source });
  const [program, ...flags] = command;
  execFileSync(program, [...flags, name, '-o', 'output'], { cwd: folder });
  return join(folder, 'output');
}

function library({ platform, triple }, source, flags = ['-s']) {
  const visible = platform === 'win32' ? 'dllexport' : 'visibility("default")';
  const command = [ZIG, 'cc', '-target', triple, '-O1', '-shared', '-fvisibility=hidden', ...flags];
  if (platform === 'darwin' && flags.includes('-s')) command.push('-Wl,-x');
  return compile(command, 'addon.c', `#define EXPORT __attribute__((${visible}))\n${source}`);
}

describe.each(['linux-x64-glibc', 'darwin-arm64', 'win32-x64'])('a binary for %s', (name) => {
  const target = TARGETS[name];
  const faultsOf = (source, flags) => faultsOfBinary(library(target, source, flags), target);

  test('passes if it is stripped and exports the entry alone', async () => {
    expect(await faultsOf(ENTRY)).toEqual([]);
  });

  test('fails for other exports', async () => {
    expect(await faultsOf(exported('napi_register_module_v1') + exported('helper'))).toEqual([
      'does not export node_api_module_get_api_version_v1',
      'exports helper',
    ]);
  });

  test('fails for its symbols', async () => {
    expect(await faultsOf(ENTRY, ['-g'])).toContain('is not stripped');
  });

  test('fails for its size', async () => {
    const large = '__attribute__((used, retain)) const char table[5000000] = {1};\n';
    expect(await faultsOf(large + ENTRY)).toEqual([expect.stringMatching(/^has 5\d{6} bytes$/)]);
  });
});

test('a binary fails for another CPU', async () => {
  const file = library(TARGETS['linux-arm64-glibc'], ENTRY);
  expect(await faultsOfBinary(file, GLIBC)).toEqual(['is for aarch64']);
});

test('a binary fails for a newer glibc', async () => {
  const source = `int gettid(void);\n${ENTRY.replace('{ ', '{ gettid();')}`;
  const file = library({ ...GLIBC, triple: 'x86_64-linux-gnu.2.31' }, source);
  expect(await faultsOfBinary(file, GLIBC)).toEqual(['needs glibc 2.30']);
});

test('a binary fails for a shared libstdc++', async () => {
  const file = compile(['g++', '-shared', '-fPIC'], 'addon.cc', 'int* f() { return new int; }');
  expect(await faultsOfBinary(file, GLIBC)).toContain('needs libstdc++.so.6');
});

describe.each(['linux-x64-glibc', 'darwin-x64', 'win32-x64'])('AVX code for %s', (name) => {
  const command = [ZIG, 'c++', '-target', TARGETS[name].triple, '-mcpu=haswell', '-O1', '-c'];
  const leaksOf = (source, set) => leaksOfObject(compile(command, 'kernel.cc', source), set);
  const HALF = '[[gnu::used]] inline double half(double x) { return x / 2; }';
  const leakIn = (symbol) => [expect.stringContaining(symbol)];

  test('may be in the namespace of its set, and in no other', async () => {
    expect(await leaksOf(`namespace avx2 { ${HALF} }`, 'avx2')).toEqual([]);
    expect(await leaksOf(`namespace avx2 { ${HALF} }`, 'avx512')).toEqual(leakIn('half'));
    expect(await leaksOf(HALF, 'avx2')).toEqual(leakIn('half'));
  });

  test('may not be in the baseline', async () => {
    expect(await leaksOf(`namespace baseline { ${HALF} }`, 'baseline')).toEqual(leakIn('half'));
  });

  test('may not run as the addon loads', async () => {
    const source = 'namespace avx2 { double read(); double half = read() / 2; }';
    expect(await leaksOf(source, 'avx2')).toEqual(leakIn('_GLOBAL__sub_I'));
  });
});
