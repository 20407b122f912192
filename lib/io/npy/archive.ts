/** Named arrays as an .npz file: a zip file of .npy files. */
import { viewOver } from '../../array/buffers.js';
import { NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { latin1Text } from '../../scalar/text.js';
import { locate, rangeError, show } from '../../support/errors.js';
import type { Task } from '../../support/task.js';
import { HeaderBudget, requireWithin } from '../limits.js';
import { chosen } from '../named-arrays.js';
import { Source } from '../source.js';
import { readZipDirectory, storedBytesOf } from '../zip/directory.js';
import { withMember } from '../zip/member.js';
import { STORED } from '../zip/methods.js';
import type { ZipMember } from '../zip/write.js';
import { npyChunks, type NpySettings, readNpy } from './file.js';
import { NPY_MAGIC } from './header.js';

const SUFFIX = '.npy';
const LONGEST_NAME = 0xff_ff - SUFFIX.length;

/** Folders, and what the Finder adds when it zips one, but for names that an array may have. */
const NO_CONTENT = /\/$|^__MACOSX\/(?![^]*\.npy$)/;
const FINDER_FOLDER = '__MACOSX/';

/** The array of a member if it turns out to hold one, and otherwise the member, unread. */
function* readUnknown(member: Source, settings: NpySettings): Task<View | Source> {
  const head = yield* member.bytes(0, Math.min(member.size, NPY_MAGIC.length));
  // A member can be read only once.
  const whole = new Source(member.size, function* (target, position) {
    const seen = head.subarray(position, position + target.length);
    target.set(seen);
    if (seen.length < target.length)
      yield* member.fill(target.subarray(seen.length), position + seen.length);
  });
  return latin1Text(head) === NPY_MAGIC ? yield* readNpy(whole, settings) : whole;
}

function* readOther(member: Source, settings: NpySettings): Task<View> {
  const found = yield* readUnknown(member, settings);
  if (!(found instanceof Source)) return found;
  return viewOver(yield* found.memory(0, found.size), NUMERIC.uint8, [found.size], 0);
}

/** The arrays that `names` lists, or all. Of two members of one name the later counts. */
export function* readNpz(
  source: Source,
  { limits, rawAs }: NpySettings,
  names: readonly string[] | null,
): Task<Map<string, View>> {
  const settings = { limits, rawAs, budget: new HeaderBudget(limits, source.size) };
  const all = yield* readZipDirectory(source, limits);
  const listed = all
    .filter(({ name }) => !NO_CONTENT.test(name))
    .map((entry) => [entry.name.replace(/\.npy$/, ''), entry] as const);
  const byName = new Map(listed);
  const kept = new Set(byName.values());
  // Damage to a name can make an array look like a folder or a repeat, and so lose it unseen.
  for (const entry of all) if (!kept.has(entry)) yield* storedBytesOf(source, entry);
  const entries = chosen(byName, names);
  const total = [...entries.values()]
    .filter(({ method }) => method !== STORED)
    .reduce((sum, { size }) => sum + size, 0);
  requireWithin(limits, 'maxDecompressedSize', total, 'the decompressed size');
  const arrays = new Map<string, View>();
  for (const [name, entry] of entries) {
    // The Finder names its notes on `a.npy` after it, so only their bytes tell them from an array.
    const mayBeNotes = names === null && name.startsWith(FINDER_FOLDER);
    const read = mayBeNotes ? readUnknown : entry.name.endsWith(SUFFIX) ? readNpy : readOther;
    try {
      const found = yield* withMember<View | Source>(source, entry, (member) =>
        read(member, settings),
      );
      if (!(found instanceof Source)) arrays.set(name, found);
    } catch (error) {
      throw locate(error, `member ${show(entry.name)}`);
    }
  }
  return arrays;
}

export function npzMember(name: string, data: View): ZipMember {
  // Python cuts the name of a member at a zero.
  if (name.includes('\0') || Buffer.byteLength(name) > LONGEST_NAME)
    throw rangeError('ARGUMENT', `a name has at most ${LONGEST_NAME} bytes, and none of them zero`);
  return { name: name + SUFFIX, chunks: npyChunks(data) };
}
