/** Finds the addon's binary, and checks what would crash the process that loaded it. */
import { createRequire } from 'node:module';

import { fs } from '../support/builtins.js';
import { packageRoot } from '../support/package-root.js';

/** The header of a 64-bit little-endian ELF file, and where it describes the table of sections. */
const ELF = { magic: '\x7fELF\x02\x01', length: 64, tableAt: 40, entrySizeAt: 58, countAt: 60 };

/** Linux maps a truncated library and dies of SIGBUS, where macOS and Windows refuse it. */
function checkWhole(path: string): void {
  const header = Buffer.alloc(ELF.length);
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.readSync(descriptor, header);
  } finally {
    fs.closeSync(descriptor);
  }
  if (!header.toString('latin1').startsWith(ELF.magic)) return;
  // Linkers put this table last.
  const tableSize = header.readUInt16LE(ELF.entrySizeAt) * header.readUInt16LE(ELF.countAt);
  const end = Number(header.readBigUInt64LE(ELF.tableAt)) + tableSize;
  const { size } = fs.statSync(path);
  if (size < end) throw new Error(`${path} is truncated, at ${size} of ${end} bytes`);
}

/** Loads a local build if there is one, and otherwise the prebuilt binary for this platform. */
export function loadBinary(): unknown {
  const root = packageRoot();
  // A binary found near an application's bundle would be some other package's.
  if (root === null) throw new Error('its code was bundled or moved away from its binaries');
  const load = createRequire(import.meta.url);
  const path = (load('node-gyp-build') as { resolve: (root: string) => string }).resolve(root);
  checkWhole(path);
  return load(path);
}
