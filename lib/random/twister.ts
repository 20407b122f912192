/** MT19937, the generator of Matsumoto and Nishimura, seeded as NumPy's `RandomState` seeds it. */
const WORDS = 624;
const REACH = 397;

/** All ones, from the highest set bit of `word` down. */
export function maskOver(word: number): number {
  return word === 0 ? 0 : -1 >>> Math.clz32(word);
}

function twisted(word: number, next: number, far: number): number {
  const joined = (word & 0x80000000) | (next & 0x7fffffff);
  return far ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
}

function spread(word: number, factor: number): number {
  return Math.imul(word ^ (word >>> 30), factor);
}

export class Twister {
  /** Normal deviates come in pairs, and this is the one that has not been used. */
  spareNormal: number | null = null;

  readonly #state = new Int32Array(WORDS);
  #position = WORDS;

  /** A list of one word gives another stream than that word alone. */
  constructor(seed: number | Uint32Array) {
    const state = this.#state;
    state[0] = typeof seed === 'number' ? seed : 19650218;
    for (let i = 1; i < WORDS; i++) state[i] = spread(state[i - 1], 1812433253) + i;
    if (typeof seed !== 'number') this.#mixIn(seed);
  }

  /** The next 32 bits, as a signed integer, which V8 need not box. */
  bits(): number {
    if (this.#position === WORDS) this.#refill();
    let word = this.#state[this.#position++];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return word ^ (word >>> 18);
  }

  /** A multiple of 2^-53 in [0, 1). */
  fraction(): number {
    return ((this.bits() >>> 5) * 2 ** 26 + (this.bits() >>> 6)) * 2 ** -53;
  }

  /** An integer from 0 to `most`, which is below 2^32. With no choice, it draws nothing. */
  atMost(most: number): number {
    if (most === 0) return 0;
    const mask = maskOver(most);
    for (;;) {
      const value = (this.bits() & mask) >>> 0;
      if (value <= most) return value;
    }
  }

  #mixIn(key: Uint32Array): void {
    const state = this.#state;
    let at = 1;
    const stir = (factor: number, addend: number): void => {
      state[at] = (state[at] ^ spread(state[at - 1], factor)) + addend;
      if (++at === WORDS) [state[0], at] = [state[WORDS - 1], 1];
    };
    for (let i = 0; i < Math.max(WORDS, key.length); i++)
      stir(1664525, key[i % key.length] + (i % key.length));
    for (let i = 1; i < WORDS; i++) stir(1566083941, -at);
    state[0] = 0x80000000;
  }

  #refill(): void {
    const state = this.#state;
    let i = 0;
    for (; i < WORDS - REACH; i++) state[i] = twisted(state[i], state[i + 1], state[i + REACH]);
    for (; i < WORDS - 1; i++) state[i] = twisted(state[i], state[i + 1], state[i + REACH - WORDS]);
    state[i] = twisted(state[i], state[0], state[REACH - 1]);
    this.#position = 0;
  }
}
