/** The header of an .npy file: a magic string, a version, a length and a Python dict. */
import type { DType } from '../../dtype/dtype.js';
import { latin1Text } from '../../scalar/text.js';
import { rangeError, show } from '../../support/errors.js';
import { checkSize, type Shape, sizeOf, tupleText } from '../../support/shape.js';
import type { Task } from '../../support/task.js';
import { blamingHeader, corrupt, isCountList, utf8Header } from '../corruption.js';
import { type HeaderBudget, requireWithin } from '../limits.js';
import type { Source } from '../source.js';
import { DescrReader, descrText } from './descr.js';
import { LiteralReader } from './literal.js';

export const NPY_MAGIC = '\u0093NUMPY';

export interface NpyLayout {
  readonly dtype: DType;
  readonly shape: Shape;
  readonly isFortran: boolean;
}

export interface NpyHeader extends NpyLayout {
  /** Where the elements start. The source is known to hold them all. */
  readonly dataOffset: number;
  readonly dataLength: number;
}

/** The bytes of the magic string and the version. */
const PREFIX_BYTES = NPY_MAGIC.length + 2;
const KEYS = ['descr', 'fortran_order', 'shape'];

const lengthBytesOf = (version: number): number => (version === 1 ? 2 : 4);

const wrongKeys = (): Error =>
  corrupt(`the header must be a dict with the keys ${KEYS.join(', ')}`);

function layoutOf(literals: LiteralReader, rawAs: DType | null): NpyLayout {
  if (literals.peek() !== '{') throw wrongKeys();
  const dict = new Map<string, unknown>();
  literals.each(() => {
    const key = literals.key();
    if (typeof key !== 'string' || !KEYS.includes(key)) throw wrongKeys();
    dict.set(key, key === 'descr' ? new DescrReader(literals).dtype(rawAs) : literals.value());
  });
  literals.end();
  if (dict.size !== KEYS.length) throw wrongKeys();
  const [dtype, isFortran, shape] = KEYS.map((key) => dict.get(key)) as [DType, unknown, unknown];
  if (typeof isFortran !== 'boolean') throw corrupt(`fortran_order is ${show(isFortran)}`);
  if (!isCountList(shape)) throw corrupt(`the shape is ${show(shape)}`);
  checkSize(shape, dtype.itemsize);
  checkSize([...shape, ...dtype.shape], dtype.base.itemsize);
  return { dtype, shape, isFortran };
}

/** Reads forward only, and no further than the header. For `rawAs`, see `DescrReader`. */
export function* readNpyHeader(
  source: Source,
  budget: HeaderBudget,
  rawAs: DType | null = null,
): Task<NpyHeader> {
  const prefix = yield* source.bytes(0, PREFIX_BYTES, 'the header');
  if (!latin1Text(prefix).startsWith(NPY_MAGIC)) throw corrupt('it does not start as .npy does');
  const [version, minor] = prefix.subarray(NPY_MAGIC.length);
  if (version < 1 || version > 3 || minor !== 0)
    throw rangeError('FILE', `.npy version ${version}.${minor} is none of 1.0, 2.0 and 3.0`);
  const width = lengthBytesOf(version);
  const length = (yield* source.bytes(PREFIX_BYTES, width, 'the header')).readUIntLE(0, width);
  const start = PREFIX_BYTES + width;
  source.require(start, length, 'the header');
  requireWithin(budget.limits, 'maxHeaderSize', length, 'the size of the header');
  const bytes = yield* source.bytes(start, length);
  const text = version === 3 ? utf8Header(bytes) : latin1Text(bytes);
  budget.startHeader();
  const layout = blamingHeader(() => layoutOf(new LiteralReader(text, budget), rawAs));
  const [dataOffset, dataLength] = [start + length, sizeOf(layout.shape) * layout.dtype.itemsize];
  source.require(dataOffset, dataLength, `an array of shape ${show(layout.shape)}`);
  return { ...layout, dataOffset, dataLength };
}

const DATA_ALIGNMENT = 64;
/** NumPy leaves room for this many digits, so that a program can append rows in place. */
const GROWTH_DIGITS = 21;

function framed(text: Buffer, version: number): Buffer | null {
  const width = lengthBytesOf(version);
  const start = PREFIX_BYTES + width;
  const end = (Math.floor((start + text.length + 1) / DATA_ALIGNMENT) + 1) * DATA_ALIGNMENT;
  if (end - start >= 256 ** width) return null;
  const header = Buffer.alloc(end, ' ');
  header.write(NPY_MAGIC, 'latin1');
  header.set([version, 0], NPY_MAGIC.length);
  header.writeUIntLE(end - start, PREFIX_BYTES, width);
  header.set(text, start);
  header.write('\n', end - 1);
  return header;
}

/** The header in the oldest version that can hold it, byte for byte as NumPy writes it. */
export function npyHeaderBytes({ dtype, shape, isFortran }: NpyLayout): Buffer {
  const values = [descrText(dtype), isFortran ? 'True' : 'False', tupleText(shape)];
  const growing = shape.at(isFortran ? -1 : 0);
  const room = growing === undefined ? 0 : GROWTH_DIGITS - String(growing).length;
  const text = `{${KEYS.map((key, i) => `'${key}': ${values[i]}, `).join('')}}${' '.repeat(room)}`;
  const latin1 = Buffer.from(text, 'latin1');
  if (latin1Text(latin1) !== text) return framed(Buffer.from(text), 3) as Buffer;
  return (framed(latin1, 1) ?? framed(latin1, 2)) as Buffer;
}
