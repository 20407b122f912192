/**
 * A logarithm that is almost always correctly rounded, as the C library's is. `Math.log` is often a
 * last bit away from both, which would show in normal deviates.
 */
const STEPS = 256;
const [LEAST, MOST] = [0.75, 1.5];

const FIXED_BITS = 100n;
/** High parts are multiples of 2^-40, so that sums of them are exact. */
const LOW_BITS = FIXED_BITS - 40n;

/** log(steps / STEPS) as a high and a low part, from the series of 2 atanh((x - 1) / (x + 1)). */
function splitLog(steps: number): [high: number, low: number] {
  const [above, below] = [BigInt(steps - STEPS), BigInt(steps + STEPS)];
  let sum = 0n;
  for (let power = ((2n * above) << FIXED_BITS) / below, n = 1n; power !== 0n; n += 2n) {
    sum += power / n;
    power = (power * above * above) / (below * below);
  }
  const high = (sum >> LOW_BITS) << LOW_BITS;
  const scale = 2 ** -Number(FIXED_BITS);
  return [Number(high) * scale, Number(sum - high) * scale];
}

const [LN2_HIGH, LN2_LOW] = splitLog(2 * STEPS);

let table: Float64Array | undefined;

function makeTable(): Float64Array {
  const parts = new Float64Array(2 * (MOST * STEPS + 1));
  for (let steps = LEAST * STEPS; steps <= MOST * STEPS; steps++)
    parts.set(splitLog(steps), 2 * steps);
  return parts;
}

const TINY_BITS = 24;

/** The natural logarithm of a number strictly between 0 and 1. */
export function logOfFraction(fraction: number): number {
  table ??= makeTable();
  let x = fraction;
  let halvings = 0;
  for (; x < 2 ** -TINY_BITS; halvings += TINY_BITS) x *= 2 ** TINY_BITS;
  // Leading zeros give the power of two that brings x into [LEAST, MOST) without a branch.
  const shift = Math.clz32((x * (2 ** 30 / LEAST)) | 0) - 1;
  x *= 1 << shift;
  halvings += shift;

  // x = centre * (1 + r), and r is kept in two parts: the first has few enough bits to multiply exactly.
  const steps = (x * STEPS + 0.5) | 0;
  const centre = steps / STEPS;
  const r = (x - centre) / centre;
  const rHigh = Math.fround(r);
  const rLow = (x - centre - rHigh * centre) / centre;
  const curve = r * r * (-1 / 2 + r * (1 / 3 + r * (-1 / 4 + r * (1 / 5 + r * (r / 7 - 1 / 6)))));

  const base = table[2 * steps] - halvings * LN2_HIGH;
  const high = base + rHigh;
  const roundedOff = base - high + rHigh;
  return high + (table[2 * steps + 1] - halvings * LN2_LOW + roundedOff + rLow + curve);
}
