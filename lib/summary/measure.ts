/**
 * Tallies an array in one pass over its memory: every kernel runs on one slab before any moves on
 * to the next. Nothing here reads what a kernel wrote, so the calls may be queued and run later.
 */
import { currentBackend, stepwise } from '../backend/current.js';
import type { ReduceKernel } from '../backend/fallback/reduce/reducers.js';
import type { MaskedView } from '../backend/types.js';
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { broadcastView, packedStrides } from '../memory/layout.js';
import type { Memory } from '../memory/memory.js';
import { View } from '../memory/view.js';
import { scalarView, unwrittenView } from '../operand/allocate.js';
import { foldInto, keptAxes } from '../operand/kernels.js';
import type { Operand } from '../operand/operand.js';
import { asCounts } from '../operand/routing.js';
import { transfer } from '../operand/transfer.js';
import { sizeOf, unravel, upTo } from '../support/shape.js';
import { Slabs } from './slabs.js';
import {
  centerOf,
  combined,
  type Tallies,
  type Tally,
  tallyOf,
  unwrittenTally,
  withAxesKept,
} from './tally.js';

/** The elements of one field in a slab, and the records in one. They fix the last bits of results. */
const SLAB_ELEMENTS = 2 ** 20;
const SLAB_RECORDS = 2 ** 18;

/** `data` less `center`, packed in `scratch`. */
function deviations(data: View, center: View, scratch: Memory): View {
  const { dtype } = center;
  const out = new View(scratch, dtype, data.shape, packedStrides(data.shape, dtype.itemsize), 0);
  currentBackend().map({
    kernel: 'subtract',
    dtype,
    inputs: [data, broadcastView(center, data.shape)],
    masks: [],
    masksNonFinite: false,
    underMask: 'computed',
    where: null,
    out: { data: out, mask: null },
  });
  return out;
}

function tallySlab(into: Tally, slab: MaskedView, axes: readonly number[], scratch: Memory): void {
  const { data, mask } = slab;
  const fold = (kernel: ReduceKernel, from: View, out?: View, dtype?: DType): void => {
    if (out === undefined) return;
    const settings = { kernel, dtype: dtype ?? out.dtype, axes };
    foldInto({ data: out, mask: null }, { data: from, mask }, settings);
  };
  if (mask) fold('sum', broadcastView(scalarView(NUMERIC.int64, 1), data.shape), into.count);
  else transfer(into.count, scalarView(NUMERIC.int64, data.size / into.count.size));
  fold('min', data, into.min);
  fold('max', data, into.max);
  fold('sum', data, into.sum);
  fold('sum', data, into.low);
  if (!into.sum || !into.variance) return;
  const centered = deviations(data, withAxesKept(centerOf(into.sum, into.count), axes), scratch);
  fold('mean', centered, into.residual);
  fold('var', centered, into.variance, centered.dtype);
}

/** The tally of each slab of one innermost field, or of an array without fields. */
class SlabTallies {
  readonly #input: Operand;
  readonly #axes: readonly number[];
  readonly #slabs: Slabs;
  readonly #parts: Tally;

  constructor(input: Operand, axes: readonly number[], slabs: Slabs) {
    [this.#input, this.#axes, this.#slabs] = [input, axes, slabs];
    // Empty lines all have the same tally, so one stands for them all.
    const shape = input.shape.map((extent, axis) => {
      if (input.data.size === 0) return axes.includes(axis) ? 0 : 1;
      return axes.includes(axis) ? (slabs.grid[axis] ?? 1) : extent;
    });
    this.#parts = unwrittenTally(input.dtype.native, shape);
  }

  /** The bytes that the deviations of one slab take. */
  get scratchBytes(): number {
    const { extents } = this.#slabs;
    const size = sizeOf(extents) * sizeOf(this.#input.shape.slice(extents.length));
    return Math.min(size, this.#input.data.size) * (this.#parts.residual?.dtype.itemsize ?? 0);
  }

  add(place: readonly number[], scratch: Memory): void {
    if (this.#input.data.size === 0) return;
    const [axes, slabs, parts] = [this.#axes, this.#slabs, this.#parts];
    const { data, mask } = this.#input.map((view) => slabs.cut(view, place)).live;
    const kept = keptAxes(data.ndim, axes);
    const into = tallyOf(parts.dtype, (name) =>
      slabs.cut(parts[name] as View, place, axes).withAxes(kept),
    );
    tallySlab(into, { data: asCounts(data), mask }, axes, scratch);
  }

  total(): Tally {
    const { data } = this.#input;
    const whole = combined(this.#parts, this.#axes);
    if (data.size > 0) return whole;
    const { shape } = data.withAxes(keptAxes(data.ndim, this.#axes));
    return tallyOf(whole.dtype, (name) => broadcastView(whole[name] as View, shape));
  }
}

function innermostFields(operand: Operand): Operand[] {
  return operand.dtype.names?.flatMap((name) => innermostFields(operand.field(name))) ?? [operand];
}

/** `axes` rise. Null stands for all, with those of subarray fields. */
export function measure(input: Operand, axes: readonly number[] | null): Tallies {
  const { ndim } = input.data;
  const fields = innermostFields(input);
  const widest = fields.reduce((most, { shape }) => Math.max(most, sizeOf(shape.slice(ndim))), 1);
  const limit = Math.min(SLAB_ELEMENTS / widest, input.dtype.names ? SLAB_RECORDS : Infinity);
  // Without bytes there is nothing to keep in the cache, however many elements there are.
  const hasBytes = input.data.size * input.dtype.itemsize > 0;
  const slabs = new Slabs(input.shape, axes ?? upTo(ndim), hasBytes ? limit : Infinity);
  const tallies = fields.map(
    (field) => new SlabTallies(field, axes ?? upTo(field.data.ndim), slabs),
  );
  const bytes = tallies.reduce((most, { scratchBytes }) => Math.max(most, scratchBytes), 0);
  const scratch = unwrittenView(NUMERIC.uint8, [bytes]).memory;
  stepwise(sizeOf(slabs.grid) * tallies.length, (step) => {
    const place = unravel(Math.floor(step / tallies.length), slabs.grid);
    tallies[step % tallies.length].add(place, scratch);
  });

  let next = 0;
  const gather = ({ base, members }: DType): Tallies => {
    if (members) return new Map(members.map(({ name, dtype }) => [name, gather(dtype)]));
    return base.members || base.subdtype ? gather(base) : tallies[next++].total();
  };
  return gather(input.dtype);
}
