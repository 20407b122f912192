/** Runs a program of maps and copies a part at a time, so that its temporaries stay small. */
import { type DType, rawBytes } from '../../dtype/dtype.js';
import { blocksOf, packedStrides } from '../../memory/layout.js';
import { allocating, Memory } from '../../memory/memory.js';
import { View } from '../../memory/view.js';
import type { Overflow } from '../../scalar/numeric-cast.js';
import { type Shape, sizeOf } from '../../support/shape.js';
import type { MapRequest, ReduceRequest } from '../types.js';
import { copy } from './copy.js';
import { map } from './maps/map.js';
import { reduce } from './reduce/reduce.js';
import { CHUNK } from './stream/stream.js';
import type { Work } from './stream/work.js';

/** The items of a place, read as `dtype` from byte `shift` on. */
export interface Slot {
  /** Counts through the inputs, the outputs and then the registers. */
  readonly place: number;
  readonly dtype: DType;
  readonly shift: number;
}

/** A request of `map`, or one transfer of `copy`. It has the number of a slot for each view, or -1 for none. */
export interface Instruction {
  readonly map: Pick<MapRequest, 'kernel' | 'dtype' | 'masksNonFinite' | 'underMask'> | null;
  readonly overflow: Overflow;
  readonly inputs: readonly number[];
  readonly masks: readonly number[];
  readonly where: number;
  readonly out: number;
  readonly outMask: number;
}

export class Program {
  constructor(
    readonly slots: readonly Slot[],
    /** The size of the items of each. An instruction writes all of a register before another reads it. */
    readonly registers: readonly number[],
    readonly instructions: readonly Instruction[],
  ) {}
}

/** A reduction of what a program leaves in two slots, which no memory ever holds whole. */
export interface Consumer extends Omit<ReduceRequest, 'input' | 'where'> {
  readonly data: number;
  readonly mask: number;
  /** Those that the data would have. */
  readonly strides: readonly number[];
}

export interface EvaluateRequest {
  readonly program: Program;
  readonly shape: Shape;
  readonly inputs: readonly View[];
  readonly outputs: readonly View[];
  readonly consumer: Consumer | null;
}

const PART = 8 * CHUNK;

function packed(dtype: DType, shape: Shape): View {
  const bytes = sizeOf(shape) * dtype.itemsize;
  const memory = Memory.over(allocating(bytes, () => new ArrayBuffer(bytes)));
  return new View(memory, dtype, shape, packedStrides(shape, dtype.itemsize), 0);
}

/** Gives the views of the slots. */
function* runPart(program: Program, views: readonly View[], spare: readonly View[]): Work<View[]> {
  const { shape, size } = views[0];
  const registers = spare.map((view) =>
    view.withLayout(shape, packedStrides(shape, view.dtype.itemsize)),
  );
  const places = [...views, ...registers];
  const slots = program.slots.map(({ place, dtype, shift }) =>
    places[place].withDType(dtype, shift),
  );
  for (const step of program.instructions) {
    const [inputs, masks] = [step.inputs, step.masks].map((list) => list.map((i) => slots[i]));
    const [where, data, mask] = [step.where, step.out, step.outMask].map((i) => slots[i] ?? null);
    if (step.map) yield* map({ ...step.map, inputs, masks, where, out: { data, mask } });
    else yield* copy([{ from: inputs[0], to: data, where }], size, step.overflow);
  }
  return slots;
}

/** Unlike the addon, it keeps all that a consumer reads. */
export function* evaluate({ program, shape, inputs, outputs, consumer }: EvaluateRequest): Work {
  const wanted = consumer ? [consumer.data, consumer.mask].filter((slot) => slot >= 0) : [];
  const kept = wanted.map((slot) => packed(program.slots[slot].dtype, shape));
  const spare = program.registers.map((bytes) =>
    packed(rawBytes(bytes), [Math.min(sizeOf(shape), PART)]),
  );
  const parts = [...inputs, ...outputs, ...kept].map((view) => blocksOf(view, PART));
  for (;;) {
    const views = parts.map((blocks) => blocks.next().value as View | undefined) as View[];
    if (views[0] === undefined) break;
    const targets = views.splice(views.length - kept.length);
    const slots = yield* runPart(program, views, spare);
    const transfers = targets.map((to, i) => ({ from: slots[wanted[i]], to, where: null }));
    yield* copy(transfers, views[0].size, 'default');
  }
  if (consumer)
    yield* reduce({ ...consumer, input: { data: kept[0], mask: kept.at(1) ?? null }, where: null });
}
