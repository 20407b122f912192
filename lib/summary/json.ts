/** Summaries as JSON. */
import { NUMERIC } from '../dtype/dtype.js';
import { toDType } from '../dtype/parse.js';
import type { View } from '../memory/view.js';
import { scalarView } from '../operand/allocate.js';
import { anyTrue, test } from '../operand/kernels.js';
import { isPlainObject } from '../support/options.js';
import { checkShape, type Shape } from '../support/shape.js';
import { decoding, expect, forEachJsonMark, MAX_DEPTH } from '../support/untrusted.js';
import { decodeKeys, encodeKeys } from './json-keys.js';
import { decodeNumbers, encodeNumbers, isShortText, spellingOf } from './json-numbers.js';
import { isTally, type PartName, partsFor, type Tallies, type Tally, tallyOf } from './tally.js';

const FORMAT = 'ndmask.summary';
/** A reader that knows no keys would merge groups by position, so keys have a version of their own. */
const [VERSION, VERSION_WITH_KEYS] = [1, 2];

/** What `Summary.toJSON` gives. Only `Summary.fromJSON` should read `tallies`. */
export interface SummaryJSON {
  /** Tells a summary from other JSON. */
  readonly format: typeof FORMAT;
  /** The version of the format. */
  readonly version: number;
  /** Null if the summary was made without `axis` or `by`. */
  readonly shape: Shape | null;
  /** The running totals, with their numbers as text. */
  readonly tallies: object;
  /** The keys and their axis, if the summary was made with `by`. */
  readonly by?: object;
}

export interface Keyed {
  /** Distinct and ascending, one for each index of `axis`. */
  readonly keys: View;
  readonly axis: number;
}

export interface Contents {
  readonly shape: Shape | null;
  readonly tallies: Tallies;
  readonly by: Keyed | null;
}

function encode(tallies: Tallies): object {
  if (!isTally(tallies))
    return { fields: Array.from(tallies, ([name, field]) => [name, encode(field)]) };
  const { dtype, count } = tallies;
  const parts = (Object.keys(partsFor(dtype)) as PartName[]).map((name): [string, string[]] => [
    name,
    encodeNumbers(tallies[name] as View),
  ]);
  return { dtype: spellingOf(dtype), shape: [...count.shape], ...Object.fromEntries(parts) };
}

export function toJSON({ shape, tallies, by }: Contents): SummaryJSON {
  return {
    format: FORMAT,
    version: by ? VERSION_WITH_KEYS : VERSION,
    shape: shape && [...shape],
    tallies: encode(tallies),
    ...(by && { by: { axis: by.axis, keys: encodeKeys(by.keys) } }),
  };
}

function checkConsistent({ count, min, max, sum, low, variance }: Tally): void {
  const zero = scalarView(NUMERIC.int64, 0);
  const isBelow = (a: View, b: View): boolean => anyTrue(test('less', a.dtype, a, b));
  if (isBelow(count, zero)) throw new Error('a count is negative');
  if (variance && isBelow(variance, zero)) throw new Error('a variance is negative');
  if (min && max && isBelow(max, min)) throw new Error('a maximum is below its minimum');
  if (sum && low && anyTrue(test('notFinite', sum.dtype, sum)))
    throw new Error('a sum of integers is not finite');
}

function decodeTally(json: Record<string, unknown>, outer: Shape | null, depth: number): Tally {
  expect(isShortText(json.dtype), 'a dtype', json.dtype);
  expect(Array.isArray(json.shape), 'a shape', json.shape);
  const [dtype, shape] = [toDType(json.dtype).native, checkShape(json.shape)];
  expect(!dtype.members && !dtype.subdtype, 'the dtype of one value', json.dtype);
  // Only a subarray field adds axes to those of the summary.
  const mayAddAxes = outer !== null && depth > 0;
  const fits =
    (mayAddAxes || shape.length === (outer?.length ?? 0)) &&
    (outer ?? []).every((extent, axis) => extent === shape[axis]);
  expect(fits, 'the shape of the summary', shape);
  const tally = tallyOf(dtype, (name, type) => decodeNumbers(name, json[name], type, shape));
  checkConsistent(tally);
  return tally;
}

function decode(json: unknown, outer: Shape | null, depth: number): Tallies {
  expect(isPlainObject(json) && depth <= MAX_DEPTH, 'tallies', json);
  const { fields } = json;
  if (fields === undefined) return decodeTally(json, outer, depth);
  expect(Array.isArray(fields), 'a list of fields', fields);
  const decoded = new Map<string, Tallies>();
  for (const field of fields as unknown[]) {
    expect(Array.isArray(field), 'a name and its tallies', field);
    const [name, tallies] = field as unknown[];
    expect(typeof name === 'string' && !decoded.has(name), 'the name of another field', name);
    decoded.set(name, decode(tallies, outer, depth + 1));
  }
  return decoded;
}

function decodeBy(json: unknown, shape: Shape | null): Keyed {
  expect(isPlainObject(json), 'keys and their axis', json);
  const { axis } = json;
  const count = typeof axis === 'number' ? shape?.[axis] : undefined;
  expect(count !== undefined, 'an axis of the summary', axis);
  return { axis: axis as number, keys: decodeKeys(json.keys, count) };
}

/** The characters that come with each of these marks in the tersest tally. */
const LEAST_CHARACTERS: Partial<Record<string, number>> = { '{': 16, '[': 6, ':': 3 };
/** For records that hold only records, which are terser. */
const SPARE_CHARACTERS = 2 ** 22;
/** A level of fields is an object, a list and a pair. */
const DEEPEST = 3 * MAX_DEPTH + 64;
const MOST_KEYS = 2 ** 12;

/** Refuses text with more structure than a summary has, before that can fill the heap. */
function parse(text: string): unknown {
  const keys: number[] = [];
  let least = -SPARE_CHARACTERS;
  forEachJsonMark(text, (mark, at) => {
    if (mark === '{' || mark === '[') keys.push(0);
    else if (mark === '}' || mark === ']') keys.pop();
    least += LEAST_CHARACTERS[mark] ?? 0;
    const isCrowded = mark === ':' && ++keys[keys.length - 1] > MOST_KEYS;
    if (isCrowded || least > at || keys.length > DEEPEST)
      throw new Error(`at character ${at}, it has more lists, objects or keys than tallies need`);
  });
  return JSON.parse(text);
}

export function fromJSON(given: unknown): Contents {
  return decoding('the JSON of a Summary', () => {
    const json: unknown = typeof given === 'string' ? parse(given) : given;
    expect(isPlainObject(json), 'an object', json);
    expect(json.format === FORMAT, `format '${FORMAT}'`, json.format);
    const hasKeys = json.by !== undefined;
    const version = hasKeys ? VERSION_WITH_KEYS : VERSION;
    expect(json.version === version, `version ${version}`, json.version);
    expect(json.shape === null || Array.isArray(json.shape), 'a shape or null', json.shape);
    const shape = json.shape === null ? null : checkShape(json.shape);
    const tallies = decode(json.tallies, shape, 0);
    return { shape, tallies, by: hasKeys ? decodeBy(json.by, shape) : null };
  });
}
