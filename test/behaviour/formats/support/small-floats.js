/** The floats of 8 and 16 bits, from their published definitions and without ndmask. */

const LAYOUTS = {
  float8_e4m3fn: { bits: 8, fraction: 3, bias: 7, largest: 0x7e },
  float8_e4m3fnuz: { bits: 8, fraction: 3, bias: 8, largest: 0x7f, hasOneZero: true },
  float8_e5m2: { bits: 8, fraction: 2, bias: 15, largest: 0x7b, hasInfinity: true },
  float8_e5m2fnuz: { bits: 8, fraction: 2, bias: 16, largest: 0x7f, hasOneZero: true },
  float8_e8m0fnu: { bits: 8, fraction: 0, bias: 127, largest: 0xfe, isUnsigned: true },
  bfloat16: { bits: 16, fraction: 7, bias: 127, largest: 0x7f7f, hasInfinity: true },
  float16: { bits: 16, fraction: 10, bias: 15, largest: 0x7bff, hasInfinity: true },
};

const powerOfTwo = (n) => (n < 0 ? 1 / powerOfTwo(-n) : Number(1n << BigInt(n)));

/** The float32 or float64 next to a positive x: above it for 1, below it for -1. */
function neighbour(x, step, source) {
  const [Floats, Patterns, one] =
    source === 'float32' ? [Float32Array, Int32Array, 1] : [Float64Array, BigInt64Array, 1n];
  const cell = Floats.of(x);
  new Patterns(cell.buffer)[0] += step > 0 ? one : -one;
  return cell[0];
}

class SmallFloat {
  constructor(name, layout) {
    Object.assign(this, layout, { name });
    /** The finite magnitudes, then the one that would come next if the format went on. */
    this.sizes = Array.from({ length: this.largest + 2 }, (_, code) => this.#size(code));
    this.max = this.sizes[this.largest];
    /** Every bit pattern in order, and the value of each. */
    const Patterns = this.bits === 8 ? Uint8Array : Uint16Array;
    this.patterns = Patterns.from({ length: 1 << this.bits }, (_, code) => code);
    this.values = Array.from(this.patterns, (code) => this.#value(code));
  }

  #size(code) {
    const unit = 1 << this.fraction;
    const [field, fraction] = [code >> this.fraction, code % unit];
    if (field === 0 && !this.isUnsigned) return (fraction / unit) * powerOfTwo(1 - this.bias);
    return (1 + fraction / unit) * powerOfTwo(field - this.bias);
  }

  #value(pattern) {
    const signBit = this.isUnsigned ? 1 << this.bits : 1 << (this.bits - 1);
    if (this.hasOneZero && pattern === signBit) return NaN;
    const [sign, code] = [pattern >= signBit ? -1 : 1, pattern % signBit];
    if (code <= this.largest) return sign * this.sizes[code];
    return this.hasInfinity && code === this.largest + 1 ? sign * Infinity : NaN;
  }

  /** The nearest value to x, found by search. `saturate` is the option of `astype`. */
  nearest(x, saturate = this.name === 'float8_e4m3fn') {
    if (Number.isNaN(x)) return NaN;
    const size = Math.abs(x);
    let [low, high] = [0, this.largest + 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.sizes[middle] <= size) low = middle;
      else high = middle;
    }
    const half = (this.sizes[low] + this.sizes[high]) / 2;
    // Without a fraction every significand is 1, which is odd.
    const isOdd = this.fraction === 0 || low % 2 === 1;
    const code = size > half || (size === half && isOdd) ? high : low;
    const beyond = saturate ? this.max : this.hasInfinity ? Infinity : NaN;
    const result = code > this.largest ? beyond : this.sizes[code];
    const keepsSign = !this.isUnsigned && !(this.hasOneZero && result === 0);
    return keepsSign && (x < 0 || Object.is(x, -0)) ? -result : result;
  }

  /** Each finite magnitude, the midpoint above it, and the floats of `source` on either side. */
  probes(source) {
    return this.sizes.slice(0, -1).flatMap((low, code) => {
      const middle = (low + this.sizes[code + 1]) / 2;
      return [low, neighbour(middle, -1, source), middle, neighbour(middle, 1, source)];
    });
  }
}

export const SMALL_FLOATS = Object.entries(LAYOUTS).map((entry) => new SmallFloat(...entry));
export const FLOAT_NAMES = [...Object.keys(LAYOUTS), 'float32', 'float64', 'longdouble'];

/** The first few places where two long lists differ: a diff of the whole would take minutes. */
export function mismatches(got, wanted, inputs = []) {
  if (got.length !== wanted.length) return [{ length: got.length, wanted: wanted.length }];
  const found = [];
  for (let i = 0; i < got.length && found.length < 5; i++) {
    if (!Object.is(got[i], wanted[i])) {
      found.push({ at: i, input: inputs[i], got: got[i], wanted: wanted[i] });
    }
  }
  return found;
}
