/** The shortest digits of a float that is narrower than a double, without bigints. */
import type { FloatFormat } from '../dtype/formats.js';
import { type Decimal, decimalOf } from './decimal.js';

/** In units of the last digit. With at most ten digits, rounding errors are far below it. */
const DOUBT = 1e-5;

/**
 * As `shortestDigits`, for a finite x above 0 of a format with at most 23 bits of mantissa. It gives
 * null where doubles cannot settle the answer: at a tie, or at the edge of what reads back as x.
 */
export function narrowDigits(format: FloatFormat, x: number): Decimal | null {
  const exponent = Math.max(Math.floor(Math.log2(x) + 1e-10), format.minExponent);
  const gap = 2 ** (exponent - format.mantissaBits);
  const gapBelow = x === 2 ** exponent && exponent > format.minExponent ? gap / 2 : gap;
  // At most one multiple of a place wider than the gap fits, so no coarser place need be tried.
  const first = Math.min(Math.floor(Math.log10(gap)) + 1, Math.floor(Math.log10(x)));
  for (let place = first; ; place--) {
    const unit = 10 ** place;
    const units = Math.floor(x / unit);
    const down = x / unit - units;
    const [roomBelow, roomAbove] = [gapBelow / unit / 2 - down, gap / unit / 2 - (1 - down)];
    if (Math.abs(roomBelow) < DOUBT || Math.abs(roomAbove) < DOUBT) return null;
    if (roomBelow < 0 && roomAbove < 0) continue;
    if (roomBelow < 0 || roomAbove < 0) return decimalOf(roomBelow < 0 ? units + 1 : units, place);
    return Math.abs(down - 0.5) < DOUBT ? null : decimalOf(units + Math.round(down), place);
  }
}
