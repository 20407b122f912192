/** What a file may ask of a reader. Each limit is far above real files, and is an option too. */
import { rangeError } from '../support/errors.js';
import { checkCount } from '../support/options.js';

export interface LimitOptions {
  /** The most bytes of a header, or of the list of members of an .npz. The default is 2^25. */
  readonly maxHeaderSize?: number;
  /** How deep the brackets of an .npy header may nest. The default is 200, and the most 1000. */
  readonly maxNesting?: number;
  /** The most bytes that the members of an .npz may inflate to, in all. The default is 2^33. */
  readonly maxDecompressedSize?: number;
}

export type Limits = Required<LimitOptions>;

const DEFAULTS: Limits = { maxHeaderSize: 2 ** 25, maxNesting: 200, maxDecompressedSize: 2 ** 33 };

/** A header must fit in a string, and its nesting on the call stack. */
const CEILINGS: Limits = { maxHeaderSize: 2 ** 28, maxNesting: 1000, maxDecompressedSize: 2 ** 53 };

export const LIMIT_NAMES = Object.keys(DEFAULTS) as readonly (keyof Limits)[];

export function checkLimits(options: LimitOptions): Limits {
  const limits = { ...DEFAULTS };
  for (const name of LIMIT_NAMES) {
    const given = options[name] ?? DEFAULTS[name];
    limits[name] = Math.min(given === Infinity ? given : checkCount(name, given), CEILINGS[name]);
  }
  return limits;
}

const remedy = (limits: Limits, name: keyof Limits): string =>
  limits[name] < CEILINGS[name] ? `; raise ${name} if you trust the file` : '';

/** `what` says what was measured, as in 'the size of the header'. */
export function requireWithin(
  limits: Limits,
  name: keyof Limits,
  amount: number,
  what: string,
): void {
  const limit = limits[name];
  if (amount <= limit) return;
  throw rangeError(
    'LIMIT',
    `${what} is ${amount}, over the limit of ${limit}${remedy(limits, name)}`,
  );
}

/**
 * The items that the .npy headers of one file may have. An item takes far more time and heap than
 * its text, which in turn deflates a thousandfold, so the bytes of a header are no bound.
 */
export class HeaderBudget {
  readonly #eachHeader: number;
  #leftInHeader = 0;
  #leftInFile: number;

  constructor(
    readonly limits: Limits,
    fileSize: number,
  ) {
    const bytes = Math.max(limits.maxHeaderSize, DEFAULTS.maxHeaderSize);
    [this.#eachHeader, this.#leftInFile] = [bytes / 8, bytes / 32 + 2 * fileSize];
  }

  startHeader(): void {
    this.#leftInHeader = this.#eachHeader;
  }

  spend(items: number): void {
    if ((this.#leftInHeader -= items) >= 0 && (this.#leftInFile -= items) >= 0) return;
    const problem = 'the header has too many items for a file of this size';
    throw rangeError('LIMIT', problem + remedy(this.limits, 'maxHeaderSize'));
  }
}
