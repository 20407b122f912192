/**
 * The list of members at the end of a zip file. fflate reads it only from one buffer of the whole
 * file, which ends at 4 GiB, and does not give the checksums.
 */
import { isUtf8 } from 'node:buffer';

import { rangeError } from '../../support/errors.js';
import type { Task } from '../../support/task.js';
import { corrupt } from '../corruption.js';
import { type Limits, requireWithin } from '../limits.js';
import type { Source } from '../source.js';

export interface ZipEntry {
  readonly name: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly storedSize: number;
  readonly headerOffset: number;
}

/** The records of the format: how each starts, and its length without the parts that vary. */
const LOCAL = { signature: 0x04_03_4b_50, length: 30 };
const ENTRY = { signature: 0x02_01_4b_50, length: 46 };
const END = { signature: 0x06_05_4b_50, length: 22 };
const END64 = { signature: 0x06_06_4b_50, length: 56 };
const LOCATOR64 = { signature: 0x07_06_4b_50, length: 20 };

const LONGEST_COMMENT = 0xff_ff;
const SEE_ZIP64 = 0xff_ff_ff_ff;
const ZIP64_EXTRA = 1;

const uint64At = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function isAt(bytes: Buffer, at: number, record: typeof END): boolean {
  const fits = at >= 0 && at + record.length <= bytes.length;
  return fits && bytes.readUInt32LE(at) === record.signature;
}

/** An archive of nothing has only its last record. */
export function startsAsZip(start: Buffer): boolean {
  return start.length >= 4 && [LOCAL.signature, END.signature].includes(start.readUInt32LE(0));
}

interface Extent {
  readonly count: number;
  readonly length: number;
  readonly offset: number;
}

function* findDirectory(source: Source): Task<Extent> {
  const length = Math.min(source.size, LOCATOR64.length + END.length + LONGEST_COMMENT);
  const tail = yield* source.bytes(source.size - length, length);
  let at = length - END.length;
  while (at >= 0 && !isAt(tail, at, END)) at--;
  if (at < 0) throw rangeError('FILE', 'truncated or corrupt: the zip file has no list of members');
  const extent = {
    count: tail.readUInt16LE(at + 10),
    length: tail.readUInt32LE(at + 12),
    offset: tail.readUInt32LE(at + 16),
  };
  // Where the list reaches this record, what looks like a locator is the end of a name.
  const leavesRoom = extent.offset + extent.length !== source.size - length + at;
  if (!leavesRoom || !isAt(tail, at - LOCATOR64.length, LOCATOR64)) return extent;
  const end = yield* source.bytes(uint64At(tail, at - 12), END64.length, 'the ZIP64 record');
  if (!isAt(end, 0, END64)) throw corrupt('the ZIP64 record is missing');
  return { count: uint64At(end, 32), length: uint64At(end, 40), offset: uint64At(end, 48) };
}

/** Numbers that do not fit 32 bits are marked, and follow in their order in an extra field. */
function withZip64(numbers: readonly number[], extras: Buffer): number[] {
  let field = extras.subarray(0, 0);
  for (let at = 0; at + 4 <= extras.length; at += 4 + extras.readUInt16LE(at + 2)) {
    if (extras.readUInt16LE(at) === ZIP64_EXTRA)
      field = extras.subarray(at + 4, at + 4 + extras.readUInt16LE(at + 2));
  }
  let next = 0;
  return numbers.map((number) =>
    number === SEE_ZIP64 && 8 * next + 8 <= field.length ? uint64At(field, 8 * next++) : number,
  );
}

/** Many programs write UTF-8 without the flag that says so. */
const nameIn = (bytes: Buffer): string => bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');

function entriesIn(list: Buffer): ZipEntry[] {
  const entries: ZipEntry[] = [];
  for (let at = 0; at < list.length;) {
    if (!isAt(list, at, ENTRY)) throw corrupt('the list of members is damaged');
    const nameEnd = at + ENTRY.length + list.readUInt16LE(at + 28);
    const extrasEnd = nameEnd + list.readUInt16LE(at + 30);
    const [size, storedSize, headerOffset] = withZip64(
      [24, 20, 42].map((field) => list.readUInt32LE(at + field)),
      list.subarray(nameEnd, extrasEnd),
    );
    entries.push({
      name: nameIn(list.subarray(at + ENTRY.length, nameEnd)),
      isEncrypted: (list[at + 8] & 1) === 1,
      method: list.readUInt16LE(at + 10),
      crc: list.readUInt32LE(at + 16),
      size,
      storedSize,
      headerOffset,
    });
    at = extrasEnd + list.readUInt16LE(at + 32);
  }
  return entries;
}

export function* readZipDirectory(source: Source, limits: Limits): Task<ZipEntry[]> {
  const { count, length, offset } = yield* findDirectory(source);
  source.require(offset, length, 'the list of members');
  requireWithin(limits, 'maxHeaderSize', length, 'the size of the list of members');
  const entries = entriesIn(yield* source.bytes(offset, length));
  // Writers without ZIP64 let the count wrap around.
  if ((entries.length - count) % 2 ** 16 !== 0 || (count === 0 && offset > 0 && length === 0))
    throw corrupt(`the list has ${entries.length} members, which the rest of the file belies`);
  // Members that share their bytes would multiply a small file without any compression.
  if (entries.reduce((sum, entry) => sum + entry.storedSize, 0) > offset)
    throw corrupt('the members claim more bytes than the file holds');
  return entries;
}

/** The bytes of a member as they lie in the file. */
export function* storedBytesOf(source: Source, entry: ZipEntry): Task<Source> {
  const header = yield* source.bytes(entry.headerOffset, LOCAL.length, 'a member');
  if (!isAt(header, 0, LOCAL)) throw corrupt('the header of a member is missing');
  const [nameAt, nameLength] = [entry.headerOffset + LOCAL.length, header.readUInt16LE(26)];
  // No checksum covers the name, but it is there twice.
  if (nameIn(yield* source.bytes(nameAt, nameLength, 'a member')) !== entry.name)
    throw corrupt('a member has another name in its header than in the list');
  return source.part(nameAt + nameLength + header.readUInt16LE(28), entry.storedSize, 'a member');
}
