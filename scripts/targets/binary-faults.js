/** What would keep a binary from loading on a plain system of its target, or does not belong in it. */
import { statSync } from 'node:fs';

import { found, llvm, symbolsOf } from './llvm.js';
import { OLDEST_GLIBC } from './targets.js';

const LARGEST_BYTES = 5e6;
const ENTRY = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];
const ARCHITECTURES = { x64: 'x86_64', arm64: 'aarch64' };

const LINUX_LIBRARIES = {
  glibc: /^(lib(c|m|dl|pthread|rt)\.so\.\d|ld-linux-[\w-]+\.so\.\d)$/,
  musl: /^libc\.so$/,
};

/** Zig's linker gives every library for macOS these two names for the address of its header. */
const HEADER_NAMES = ['_mh_dylib_header', '__dso_handle'];

async function readElf(file, { libc }) {
  const headers = await llvm('objdump', '--private-headers', file);
  const sections = await llvm('objdump', '--section-headers', file);
  return {
    exports: await symbolsOf(file, '--dynamic'),
    libraries: found(headers, /^\s*NEEDED\s+(\S+)/gm),
    systemLibrary: LINUX_LIBRARIES[libc],
    glibcVersions: found(headers, /\bGLIBC_(\S+)/g),
    isStripped: !/\.(symtab|debug_)/.test(sections),
  };
}

async function readMachO(file) {
  const exports = found(
    await llvm('objdump', '--macho', '--exports-trie', file),
    /^0x\w+\s+_(\S+)/gm,
  );
  const commands = await llvm('objdump', '--macho', '--private-headers', file);
  // On arm64 the linker names the jump to each import, whatever it is told.
  const symbols = (await symbolsOf(file, '--debug-syms')).filter(
    (name) => !name.endsWith('__thunk'),
  );
  return {
    exports: exports.filter((name) => !HEADER_NAMES.includes(name)),
    libraries: found(commands, /LC_LOAD_(?:WEAK_)?DYLIB\n.*\n\s*name (\S+)/g),
    systemLibrary: /^\/usr\/lib\/libSystem\.B\.dylib$/,
    isStripped: symbols.length <= exports.length,
  };
}

async function readPortableExecutable(file) {
  const tables = await llvm('readobj', '--coff-exports', '--coff-imports', file);
  const debugging = await llvm('readobj', '--coff-debug-directory', file);
  return {
    exports: found(tables, /^Export \{\n.*\n\s*Name: (\S+)/gm),
    libraries: found(tables, /^Import \{\n\s*Name: (\S+)/gm),
    systemLibrary: /^(api-ms-win-[\w-]+|kernel32|ntdll|advapi32)\.dll$/i,
    isStripped: (await symbolsOf(file)).length === 0 && !debugging.includes('CodeView'),
  };
}

const READERS = { linux: readElf, darwin: readMachO, win32: readPortableExecutable };

/** A version that is not a number, such as GLIBC_ABI_DT_RELR, sorts after all that are. */
const isTooNew = (version) => version.localeCompare(OLDEST_GLIBC, 'en', { numeric: true }) > 0;

/** One line for each fault. */
export async function faultsOfBinary(file, target) {
  const binary = await READERS[target.platform](file, target);
  const { exports, libraries, systemLibrary, glibcVersions = [], isStripped } = binary;
  const [arch] = found(await llvm('readobj', '--file-headers', file), /^Arch: (\S+)/gm);
  const { size } = statSync(file);
  return [
    arch !== ARCHITECTURES[target.arch] && `is for ${arch}`,
    size >= LARGEST_BYTES && `has ${size} bytes`,
    !isStripped && 'is not stripped',
    ...ENTRY.map((name) => !exports.includes(name) && `does not export ${name}`),
    ...exports.map((name) => !ENTRY.includes(name) && `exports ${name}`),
    ...libraries.map((name) => !systemLibrary.test(name) && `needs ${name}`),
    ...[...new Set(glibcVersions)].map((version) => isTooNew(version) && `needs glibc ${version}`),
  ].filter((fault) => fault !== false);
}
