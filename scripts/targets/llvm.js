/** LLVM's tools read the binaries of every platform. */
import { run } from '../support/commands.js';

export function llvm(tool, ...args) {
  return run([`llvm-${tool}`, ...args], `llvm-${tool} failed. On Debian: apt-get install llvm`);
}

export async function symbolsOf(file, ...flags) {
  const listing = await llvm('nm', '--just-symbol-name', '--defined-only', ...flags, file);
  return listing.split('\n').filter((name) => name !== '');
}

/** The first group of every match. */
export const found = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);
