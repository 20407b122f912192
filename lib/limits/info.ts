/** What the results of `finfo` and `iinfo` have in common. */
import { typeError } from '../support/errors.js';
import { checkChoice, checkOptions, refuseOptions } from '../support/options.js';

/** Whose answer to give where PyTorch and NumPy differ. */
export type Convention = 'torch' | 'numpy';

/** The options of `finfo` and `iinfo`. */
export interface LimitsOptions<C extends Convention = Convention> {
  /** 'torch', the default, follows C and PyTorch. 'numpy' follows NumPy and ml_dtypes. */
  readonly convention?: C;
}

export function checkConvention(caller: string, options: LimitsOptions | undefined): Convention {
  const { convention } = checkOptions(caller, options, ['convention']);
  return checkChoice('convention', convention, ['torch', 'numpy'], 'torch');
}

export function wrongKind(caller: string, expected: string, got: string, hint = ''): TypeError {
  return typeError('DTYPE', `${caller}: expected ${expected}, got ${got}${hint && `; ${hint}`}`);
}

/** Python's two ways to write an object. */
export interface Texts {
  readonly str: string;
  readonly repr: string;
}

/** Freezes `fields`, having given them their texts. Those of longdouble are slow, so they wait. */
export function frozenInfo<Fields extends object>(fields: Fields, texts: () => Texts): Fields {
  const toJSON = (): object =>
    Object.fromEntries(
      Object.entries(fields).map(([name, value]: [string, unknown]) => [
        name,
        typeof value === 'bigint' ? value.toString() : value,
      ]),
    );
  const toString = (extra?: unknown): string => {
    refuseOptions('toString', extra);
    return texts().str;
  };
  Object.defineProperties(fields, {
    toString: { value: toString },
    toJSON: { value: toJSON },
    [Symbol.for('nodejs.util.inspect.custom')]: { value: (): string => texts().repr },
  });
  return Object.freeze(fields);
}

/** The value under `key`, which is made on first use. */
export function cached<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}
