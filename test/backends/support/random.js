/** A seeded generator. Each case is built from its name, so a failure's message reproduces it. */
export class Random {
  #state = 0x811c9dc5;

  constructor(seed) {
    for (const character of seed) {
      this.#state = Math.imul(this.#state ^ character.codePointAt(0), 0x01000193);
    }
  }

  /** A number in [0, 1): a counter, passed through MurmurHash3's finaliser. */
  fraction() {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** An integer from `least` to `most`, both included. */
  integer(least, most) {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  pick(items) {
    return items[this.integer(0, items.length - 1)];
  }

  shuffled(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.integer(0, rest.length - 1), 1)[0]);
  }

  bytes(length) {
    return Uint8Array.from({ length }, () => this.integer(0, 255));
  }
}
