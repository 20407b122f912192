/** The type of `ma.masked`, which stands for a masked element wherever one element is passed. */
class MaskedConstant {
  readonly #text = '--';

  toString(): string {
    return this.#text;
  }

  valueOf(): number {
    return Number.NaN;
  }

  toJSON(): null {
    return null;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return 'masked';
  }
}

export type Masked = MaskedConstant;

/** A masked element. It prints `--`, is NaN as a number and `null` in JSON. */
export const masked: Masked = new MaskedConstant();
Object.freeze(masked);
