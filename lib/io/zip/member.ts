/** Reads one member of a zip file, and checks its checksum. */
import { rangeError } from '../../support/errors.js';
import type { Task } from '../../support/task.js';
import { corrupt } from '../corruption.js';
import { zlib } from '../dependencies.js';
import { Source } from '../source.js';
import { storedBytesOf, type ZipEntry } from './directory.js';
import { inflated } from './inflate.js';
import { DEFLATED, STORED } from './methods.js';

const SKIP_BYTES = 2 ** 20;

function* contentOf(archive: Source, entry: ZipEntry): Task<Source> {
  if (entry.isEncrypted) throw rangeError('FILE', 'it is encrypted');
  const stored = yield* storedBytesOf(archive, entry);
  if (entry.method === DEFLATED) return inflated(stored, entry.size);
  if (entry.method !== STORED)
    throw rangeError('FILE', `its zip method ${entry.method} is neither stored nor deflated`);
  if (entry.size !== stored.size) throw corrupt('its two sizes differ, yet it is not compressed');
  return stored;
}

/** `use` must read from the start, in order and without gaps. It may stop early. */
export function* withMember<T>(
  archive: Source,
  entry: ZipEntry,
  use: (member: Source) => Task<T>,
): Task<T> {
  const content = yield* contentOf(archive, entry);
  let [crc, end] = [0, 0];
  const member = new Source(content.size, function* (target, position) {
    yield* content.fill(target, position);
    [crc, end] = [zlib().crc32(target, crc), position + target.length];
  });
  const result = yield* use(member);
  while (end < member.size) yield* member.bytes(end, Math.min(SKIP_BYTES, member.size - end));
  if (crc !== entry.crc) throw corrupt('its bytes do not match their CRC-32');
  return result;
}
