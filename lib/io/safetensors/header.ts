/** The header of a safetensors file: its length, then JSON that places each tensor. */
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import type { NumericName } from '../../dtype/names.js';
import { latin1Text } from '../../scalar/text.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { isPlainObject } from '../../support/options.js';
import { checkSize, roundUp, type Shape, sizeOf } from '../../support/shape.js';
import type { Task } from '../../support/task.js';
import { forEachJsonMark } from '../../support/untrusted.js';
import { blamingHeader, corrupt, isCountList, utf8Header } from '../corruption.js';
import { type Limits, requireWithin } from '../limits.js';
import type { Source } from '../source.js';

/** The format's name for each dtype. Tensors are written in this order, which aligns them all. */
const CODES: ReadonlyMap<string, NumericName> = new Map([
  ['U64', 'uint64'],
  ['I64', 'int64'],
  ['F64', 'float64'],
  ['C64', 'complex64'],
  ['F32', 'float32'],
  ['U32', 'uint32'],
  ['I32', 'int32'],
  ['BF16', 'bfloat16'],
  ['F16', 'float16'],
  ['U16', 'uint16'],
  ['I16', 'int16'],
  ['F8_E5M2FNUZ', 'float8_e5m2fnuz'],
  ['F8_E4M3FNUZ', 'float8_e4m3fnuz'],
  ['F8_E8M0', 'float8_e8m0fnu'],
  ['F8_E4M3', 'float8_e4m3fn'],
  ['F8_E5M2', 'float8_e5m2'],
  ['I8', 'int8'],
  ['U8', 'uint8'],
  ['BOOL', 'bool'],
]);

export const CODE_ORDER = [...CODES.keys()];
export const METADATA_KEY = '__metadata__';
const LENGTH_BYTES = 8;

export type Metadata = Record<string, string>;

export interface TensorEntry {
  readonly code: string;
  readonly shape: Shape;
  /** Bytes from the end of the header. */
  readonly start: number;
  readonly end: number;
}

export interface SafetensorsHeader {
  readonly tensors: Map<string, TensorEntry>;
  readonly metadata: Metadata;
  readonly dataOffset: number;
}

export function isMetadata(value: unknown): value is Metadata {
  return isPlainObject(value) && Object.values(value).every((item) => typeof item === 'string');
}

export function codeOf(dtype: DType): string {
  const code = CODE_ORDER.find((each) => CODES.get(each) === dtype.type.id);
  if (code) return code;
  throw typeError('DTYPE', `safetensors has no type for ${dtype.toString()}; use savez`);
}

/** The dtype of a tensor, once its shape is known to fill its bytes. */
export function dtypeOfTensor({ code, shape, start, end }: TensorEntry): DType {
  const id = CODES.get(code);
  if (id === undefined)
    throw rangeError('FILE', `there is no dtype for ${show(code)}; pass names to read the others`);
  const dtype = NUMERIC[id].newbyteorder('<');
  blamingHeader(() => checkSize(shape, dtype.itemsize));
  if (sizeOf(shape) * dtype.itemsize === end - start) return dtype;
  throw corrupt(`shape ${show(shape)} of ${code} does not take ${end - start} bytes`);
}

function entryOf(name: string, value: unknown): TensorEntry {
  const { dtype: code, shape, data_offsets: range } = isPlainObject(value) ? value : {};
  if (typeof code === 'string' && isCountList(shape) && isCountList(range) && range.length === 2)
    return { code, shape, start: range[0], end: range[1] };
  throw corrupt(`tensor ${show(name)} lacks a valid dtype, shape or data_offsets`);
}

/** The format allows no gap and no overlap, so that a file cannot be two things at once. */
function requireTiling({ tensors, dataOffset }: SafetensorsHeader, source: Source): void {
  const placed = [...tensors].sort(([, a], [, b]) => a.start - b.start || a.end - b.end);
  let filled = 0;
  for (const [name, { start, end }] of placed) {
    if (start !== filled || end < start)
      throw corrupt(`tensor ${show(name)} is at ${start} to ${end}, but must start at ${filled}`);
    source.require(dataOffset + start, end - start, `tensor ${show(name)}`);
    filled = end;
  }
  const extra = source.size - dataOffset - filled;
  if (extra > 0) throw corrupt(`${extra} bytes belong to no tensor`);
}

const notJson = (cause?: unknown): Error => corrupt('the header is not JSON', cause);

function parseObject(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text) as Record<string, unknown>;
  } catch (cause) {
    throw notJson(cause);
  }
}

/** A tensor has about ten. Keys that the format does not know are passed over, and may add some. */
const MOST_MARKS = 2 ** 16;

const STRING_START = /\s*"/y;

function isBeforeString(json: string, at: number): boolean {
  STRING_START.lastIndex = at + 1;
  return STRING_START.test(json);
}

/** Parses the members of the header one by one, so that `visit` can refuse the first that is wrong. */
function forEachMember(json: string, visit: (name: string, value: unknown) => void): void {
  let [depth, start, marks, isMetadataNext] = [0, 1, 0, false];
  forEachJsonMark(json, (mark, at) => {
    const opens = mark === '{' || mark === '[';
    if (depth === 0 && at > 0) throw notJson();
    if (depth === 1 && (mark === ',' || mark === '}')) {
      const member = Object.entries(parseObject(`{${json.slice(start, at)}}`)).at(0);
      if (member) visit(...member);
      else if (mark === ',' || start > 1) throw notJson();
      [start, marks] = [at + 1, 0];
    } else if (depth === 1 && mark === ':') {
      isMetadataNext = json.slice(start, at).includes(`"${METADATA_KEY}"`);
    } else if (
      !(isMetadataNext && depth === 2 && !opens && isBeforeString(json, at)) &&
      ++marks > MOST_MARKS
    ) {
      throw corrupt(`${show(json.slice(start, at))} is neither a tensor nor metadata`);
    }
    if (opens) depth++;
    else if (mark === '}' || mark === ']') depth--;
  });
  if (depth > 0 || /[^ \t\r\n]/.test(json.slice(start))) throw notJson();
}

export function* readSafetensorsHeader(source: Source, limits: Limits): Task<SafetensorsHeader> {
  const start = yield* source.bytes(0, LENGTH_BYTES + 1, 'the header');
  if (start.toString('latin1', LENGTH_BYTES) !== '{')
    throw rangeError('FILE', `not a safetensors file: it starts with ${show(latin1Text(start))}`);
  const length = Number(start.readBigUInt64LE());
  source.require(LENGTH_BYTES, length, 'the header');
  requireWithin(limits, 'maxHeaderSize', length, 'the size of the header');
  const tensors = new Map<string, TensorEntry>();
  let metadata: Metadata = {};
  forEachMember(utf8Header(yield* source.bytes(LENGTH_BYTES, length)), (name, value) => {
    if (name !== METADATA_KEY) tensors.set(name, entryOf(name, value));
    else if (value === null || isMetadata(value)) metadata = value ?? {};
    else throw corrupt('the metadata is not an object of strings');
  });
  const header = { tensors, metadata, dataOffset: LENGTH_BYTES + length };
  requireTiling(header, source);
  return header;
}

export function safetensorsHeaderBytes(
  tensors: ReadonlyMap<string, TensorEntry>,
  metadata: Metadata | null,
): Buffer {
  const entries = Array.from(tensors, ([name, { code, shape, start, end }]): [string, object] => [
    name,
    { dtype: code, shape, data_offsets: [start, end] },
  ]);
  if (metadata) entries.unshift([METADATA_KEY, metadata]);
  const json = JSON.stringify(Object.fromEntries(entries));
  const length = roundUp(Buffer.byteLength(json), LENGTH_BYTES);
  const header = Buffer.alloc(LENGTH_BYTES + length, ' ');
  header.writeBigUInt64LE(BigInt(length));
  header.write(json, LENGTH_BYTES);
  return header;
}
