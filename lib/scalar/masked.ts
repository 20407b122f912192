/** The type of `ma.masked`, which stands for a masked element wherever one element is passed. */
class MaskedConstant {
  readonly #text = '--';

  /** '--'. */
  toString(): string {
    return this.#text;
  }

  /** NaN, so that arithmetic on a masked element never looks valid. */
  valueOf(): number {
    return Number.NaN;
  }

  /** Null, as in `tolist`. */
  toJSON(): null {
    return null;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return 'masked';
  }
}

/** The type of `ma.masked`. `ma.isMasked` narrows it away. */
export type Masked = MaskedConstant;

/**
 * A masked element. It prints `--`, is NaN as a number and `null` in JSON.
 *
 * @example
 * const a = ma.array([1, 2]);
 * a.set([0], ma.masked);
 * a.get(0) === ma.masked; // => true
 */
export const masked: Masked = new MaskedConstant();
Object.freeze(masked);
