/** The platforms that a release holds a binary for. */
const target = (platform, arch, libc, triple) => ({ platform, arch, libc, triple });

export const OLDEST_GLIBC = '2.28';

/** node-gyp-build takes every system but Alpine to have glibc, and prebuildify tags them so. */
export const TARGETS = {
  'linux-x64-glibc': target('linux', 'x64', 'glibc', `x86_64-linux-gnu.${OLDEST_GLIBC}`),
  'linux-arm64-glibc': target('linux', 'arm64', 'glibc', `aarch64-linux-gnu.${OLDEST_GLIBC}`),
  'linux-x64-musl': target('linux', 'x64', 'musl', 'x86_64-linux-musl'),
  'linux-arm64-musl': target('linux', 'arm64', 'musl', 'aarch64-linux-musl'),
  'darwin-x64': target('darwin', 'x64', 'glibc', 'x86_64-macos.11.0'),
  'darwin-arm64': target('darwin', 'arm64', 'glibc', 'aarch64-macos.11.0'),
  'win32-x64': target('win32', 'x64', 'glibc', 'x86_64-windows-gnu'),
};

export function prebuildOf(name) {
  const { platform, arch, libc } = TARGETS[name];
  return `prebuilds/${platform}-${arch}/ndmask.${libc}.node`;
}

/** It stands for the package's root while prebuildify runs, and so holds a `build` folder. */
export const workFolderOf = (name) => `.cache/cross/${name}`;
