/** The options with which the functions of `rec` describe a record. */
import type { DType } from '../../dtype/dtype.js';
import { dtype as parse, optionalDType, toDType } from '../../dtype/parse.js';
import type { DTypeLike } from '../../dtype/spec.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkBoolean } from '../../support/options.js';
import type { ShapeLike } from '../../support/shape.js';
import { requireFields } from '../columns.js';

export interface LayoutOptions {
  /** A structured dtype. It takes the place of all the options below but `shape`. */
  readonly dtype?: DTypeLike | null;
  /** The dtype of each field, as a list or with commas between them. */
  readonly formats?: string | readonly DTypeLike[] | null;
  /** As a list or with commas between them. Fields without one are 'f0', 'f1' and so on. */
  readonly names?: string | readonly string[] | null;
  readonly titles?: readonly (string | null)[] | null;
  /** Pad the fields as a C compiler would. */
  readonly aligned?: boolean;
  /** For every field: '<' or 'little', '>' or 'big', '=' or 'native'. */
  readonly byteorder?: string | null;
  /** The shape of the result. */
  readonly shape?: ShapeLike | null;
}

const PARTS = ['formats', 'names', 'titles', 'aligned', 'byteorder'] as const;
export const LAYOUT_OPTIONS = ['dtype', 'shape', ...PARTS] as const;

/** The first option that describes a part of a layout. */
export function givenPart(options: LayoutOptions): string | undefined {
  return PARTS.find((key) => (options[key] ?? false) !== false);
}

function listIn<T>(option: string, value: readonly T[] | null | undefined): readonly T[] {
  const list: unknown = value ?? [];
  if (Array.isArray(list)) return list as T[];
  throw typeError('ARGUMENT', `${option} must be a list, got ${show(value)}`);
}

export function namesIn({ names }: LayoutOptions): readonly string[] {
  if (typeof names !== 'string') return listIn('names', names);
  return names.split(',').map((name) => name.trim());
}

function formatsIn(formats: string | readonly DTypeLike[]): readonly DTypeLike[] {
  if (typeof formats !== 'string') return listIn('formats', formats);
  const parsed = toDType(formats);
  return parsed.members?.map(({ dtype }) => dtype) ?? [parsed];
}

/** Fields of these dtypes, under the names that the options give. */
export function layoutOf(formats: readonly DTypeLike[], options: LayoutOptions): DType {
  const [names, titles] = [namesIn(options), listIn('titles', options.titles)];
  for (const [option, { length }] of Object.entries({ names, titles })) {
    if (length > formats.length)
      throw rangeError('FIELD', `there are ${length} ${option} for ${formats.length} fields`);
  }
  const fields: unknown = Array.from(formats, (format, i) => [[titles[i], names[i] ?? ''], format]);
  const align = checkBoolean('aligned', options.aligned, false);
  return parse(fields as DTypeLike, { align }).newbyteorder(options.byteorder ?? '|');
}

/** The dtype that the options spell, or null if they leave it to the values. */
export function statedLayout(caller: string, options: LayoutOptions): DType | null {
  const [dtype, { formats = null }] = [optionalDType(options.dtype), options];
  if (dtype === null) return formats === null ? null : layoutOf(formatsIn(formats), options);
  const part = givenPart(options);
  if (part) throw typeError('OPTION', `${caller}: pass dtype or ${part}, not both`);
  requireFields(caller, dtype);
  return dtype;
}
