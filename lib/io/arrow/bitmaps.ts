/** Arrow packs flags eight to a byte, lowest bit first. Here each flag has a byte of its own. */
import { memoryOf, viewOver } from '../../array/buffers.js';
import { take } from '../../compute/selection/take.js';
import { NUMERIC, rawBytes } from '../../dtype/dtype.js';
import { packedStrides } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView, zeroedView } from '../../operand/allocate.js';
import { compute } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { copyOf, transfer } from '../../operand/transfer.js';

const { bool, int64, uint8 } = NUMERIC;
const WORD = NUMERIC.uint64.newbyteorder('<');

/** For each value of a byte, its eight flags as one item. */
function flagTable(setBitMeans: boolean): Operand {
  const flags = Uint8Array.from({ length: 256 * 8 }, (_, i) =>
    Number((((i >> 3) >> (i & 7)) & 1) === Number(setBitMeans)),
  );
  return new Operand(viewOver(memoryOf(flags), rawBytes(8), [256], 0));
}

const [SET_BITS, CLEAR_BITS] = [flagTable(true), flagTable(false)];

/** New flags for `count` bits from bit `start` on: true for those that are set, or for the others. */
export function unpackBits(
  bitmap: ArrayBufferView,
  start: number,
  count: number,
  wanted: 'set' | 'clear',
): View {
  const skipped = start % 8;
  const length = Math.ceil((skipped + count) / 8);
  const bytes = viewOver(memoryOf(bitmap), uint8, [length], (start - skipped) / 8);
  const table = wanted === 'set' ? SET_BITS : CLEAR_BITS;
  const { data } = take(table, new Operand(copyOf(bytes, int64)), 0);
  return data.withDType(bool).withLayout([count], [1], skipped);
}

/** Multiplying by this moves the lowest bit of each byte of a word into the word's top byte. */
const GATHERING_FACTOR = 0x01_02_04_08_10_20_40_80n;

/** The flags in C order as a bitmap, padded with zeros to whole words as Arrow asks. */
export function packBits(flags: View): Uint8Array {
  const byteLength = 8 * Math.ceil(flags.size / 64);
  const words = zeroedView(WORD, [byteLength]);
  transfer(words.withDType(uint8).withLayout(flags.shape, packedStrides(flags.shape, 1)), flags);
  const products = compute(
    'multiply',
    WORD.native,
    WORD,
    words,
    scalarView(WORD, GATHERING_FACTOR),
  );
  return copyOf(products.withDType(uint8, 7)).memory.slice(0, byteLength);
}
