/** `ndmask limits DTYPE` */
import { finfo } from '../limits/finfo.js';
import { iinfo } from '../limits/iinfo.js';
import type { LimitsOptions } from '../limits/info.js';
import { dtypeOfSubject, quantizedTypeOf } from '../limits/subject.js';
import { isInexact, isInteger } from '../dtype/dtype.js';
import { parseArguments, UsageError } from './arguments.js';
import { jsonText, tableText } from './terminal.js';

function limitsOf(name: string, options: LimitsOptions): object {
  if (quantizedTypeOf(name)) return iinfo(name, options);
  const dtype = dtypeOfSubject(name);
  if (isInteger(dtype)) return iinfo(name, options);
  if (isInexact(dtype)) return finfo(name, options);
  throw new UsageError(`expected a float, complex or integer dtype, got ${dtype.toString()}`);
}

export function limits(args: readonly string[]): string {
  const { subject, json, values } = parseArguments(args, 'DTYPE', ['convention']);
  let info: object;
  try {
    info = limitsOf(subject, { convention: values.get('convention')?.at(-1) } as LimitsOptions);
  } catch (error) {
    // All that it was given came from the command line.
    throw new UsageError((error as Error).message);
  }
  if (json) return jsonText(info);
  return tableText(Object.entries(info).map(([name, value]) => [name, String(value)]));
}
