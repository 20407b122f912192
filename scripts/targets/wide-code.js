/**
 * Finds AVX code that a CPU without it could reach. Of the copies of an inline function the linker
 * keeps any one, so a copy with wide instructions must have a name that only its kernel set uses.
 */
import { filesUnder } from '../support/project.js';
import { llvm, symbolsOf } from './llvm.js';

/** The namespaces of each set, ours and Highway's, as they stand in a mangled name. */
const NAMESPACES = { avx2: /4avx2|6N_AVX2/, avx512: /6avx512|6N_AVX3/ };

/** AVX and its successors, AVX-512's mask registers, POPCNT, and BMI1 and BMI2. */
const WIDE_INSTRUCTION =
  /^\s*\w+:\s+(v\w+|k\w+|(popcnt|andn|bextr|bls(i|msk|r)|bzhi|mulx|pdep|pext|(ror|sar|shl|shr)x)[wlq]?)\s/m;

/** These run as the addon loads, before the CPU has been asked. */
const INITIALIZER = /_GLOBAL__sub_I|__cxx_global_var_init/;

async function wideFunctions(object) {
  const listing = await llvm('objdump', '--disassemble', '--no-show-raw-insn', object);
  const [, ...namesAndCode] = listing.split(/^\w+ <(.+)>:$/m);
  return namesAndCode.filter((_, i) => i % 2 === 0 && WIDE_INSTRUCTION.test(namesAndCode[i + 1]));
}

/** `set` is the kernel set that the object belongs to, if it belongs to a wide one. */
export async function leaksOfObject(object, set) {
  const wide = await wideFunctions(object);
  if (!Object.hasOwn(NAMESPACES, set)) return wide;
  const shared = new Set(await symbolsOf(object, '--extern-only'));
  return wide.filter(
    (name) => INITIALIZER.test(name) || (shared.has(name) && !NAMESPACES[set].test(name)),
  );
}

/** One line for each leak in the objects of a CMake build folder. */
export async function leaksOfWideCode(buildFolder) {
  const objects = filesUnder(buildFolder).filter((file) => /\.dir\/.*\.(o|obj)$/.test(file));
  const leaks = objects.length > 0 ? [] : [`has no object files in ${buildFolder}`];
  for (const object of objects) {
    const names = await leaksOfObject(object, /\/kernels_(\w+)\.dir\//.exec(object)?.[1]);
    leaks.push(...names.map((name) => `may run wide instructions in ${name}, from ${object}`));
  }
  return leaks;
}
