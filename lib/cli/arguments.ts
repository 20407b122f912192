import { parseArgs } from 'node:util';

import { show } from '../support/errors.js';
import { nearest } from '../support/options.js';

/** A fault in the command line, and not in a file. */
export class UsageError extends Error {}

export interface Arguments {
  /** The one positional argument. */
  readonly subject: string;
  readonly json: boolean;
  /** Every value of each flag that was given, by the flag's name without dashes. */
  readonly values: ReadonlyMap<string, readonly string[]>;
}

/** Every command takes one subject, `--json`, and some `flags` that have a value. */
export function parseArguments(
  args: readonly string[],
  subject: string,
  flags: readonly string[],
): Arguments {
  const options = Object.fromEntries(flags.map((flag) => [flag, { type: 'string' } as const]));
  // Strict parsing refuses a value that starts with a dash, such as -9999.
  const { positionals, tokens } = parseArgs({
    args: [...args],
    options,
    strict: false,
    tokens: true,
  });
  const values = new Map<string, string[]>();
  let json = false;
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    if (name === 'json') {
      if (value !== undefined) throw new UsageError('--json takes no value');
      json = true;
    } else if (!flags.includes(name)) {
      const hint = `did you mean --${nearest(name, ['json', ...flags])}?`;
      throw new UsageError(`unknown option ${show(rawName)}; ${hint}`);
    } else if (value === undefined || (!inlineValue && value.startsWith('--'))) {
      throw new UsageError(`${rawName} needs a value`);
    } else {
      values.set(name, [...(values.get(name) ?? []), value]);
    }
  }
  if (positionals.length === 1) return { subject: positionals[0], json, values };
  const got = positionals.length === 0 ? 'none' : show(positionals);
  throw new UsageError(`expected one ${subject}, got ${got}`);
}
