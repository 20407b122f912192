/**
 * Turns steps of elementwise work into one program, by running them once on stand-ins for their
 * inputs and noting the kernels that they call. So a program has the dtypes, masks and bits of its
 * steps, and no step needs to know of programs.
 */
import { chosenBackend, outsideJobs, type StandIn, withBackend } from '../backend/current.js';
import { type Instruction, Program, type Slot } from '../backend/fallback/evaluate.js';
import { perOperation, viewsIn } from '../backend/operations.js';
import type { MapRequest, MaskedView } from '../backend/types.js';
import { type DType, isNumeric } from '../dtype/dtype.js';
import { isTime } from '../dtype/families.js';
import { axesInOrder } from '../memory/layout.js';
import { Memory } from '../memory/memory.js';
import { View } from '../memory/view.js';
import type { Operand, Target } from './operand.js';
import { type Masking, maskingFor } from './result.js';

/** Where an input of a program comes from: the data or the mask of an operand, or a constant. */
export type Source = { readonly operand: number; readonly part: 'data' | 'mask' } | View;

export interface Trace {
  readonly program: Program;
  readonly sources: readonly Source[];
  readonly dtype: DType;
  readonly masking: Masking;
  /** The layout that the steps give their result, from the outermost axis. */
  readonly axes: readonly number[];
  /** The slots of the result's data and mask. */
  readonly result: readonly [number, number];
}

/** Where the result goes: to new memory, to a consumer, or to the caller's `out`. */
export type Destination = 'new' | 'consumed' | Target;

/** No element is larger, so any more is an array. */
const LARGEST_ITEM = 32;

/** Memory that JavaScript cannot read or write without an error, which ends the trace. */
export const noMemory = (): Memory => Memory.over(new ArrayBuffer(0));

const UNTRACEABLE = new Error('the steps need elements, or do more than map and copy them');

type Call = Pick<Instruction, 'map' | 'overflow'> &
  Pick<MapRequest, 'inputs' | 'masks' | 'where' | 'out'>;

const readBy = ({ inputs, masks, where }: Call): View[] => [
  ...inputs,
  ...masks,
  ...(where ? [where] : []),
];
const partsOf = ({ data, mask }: MaskedView): View[] => (mask ? [data, mask] : [data]);
const writtenBy = ({ out }: Call): View[] => partsOf(out);

/** Notes the calls whose results vary from element to element, and runs those on constants at once. */
class Tracer {
  readonly calls: Call[] = [];
  readonly varying = new Set<Memory>();
  /** What the steps have allocated, and must write whole before they read it. */
  readonly temporaries = new Set<Memory>();
  readonly #real = chosenBackend();

  readonly backend: StandIn = {
    ...perOperation((operation) => (...args: unknown[]) => {
      if (this.#varies(viewsIn(args))) throw UNTRACEABLE;
      Reflect.apply(this.#real[operation], this.#real, args);
    }),
    info: this.#real.info,
    limits: (dtype) => this.#real.limits(dtype),
    outside: (act) => act(),
    deferred: (byteLength) => Memory.deferred(byteLength),
    stepwise() {
      throw UNTRACEABLE;
    },
    allocate: (byteLength, zeroed) => {
      if (zeroed && byteLength > LARGEST_ITEM) throw UNTRACEABLE;
      const memory =
        byteLength > LARGEST_ITEM ? noMemory() : this.#real.allocate(byteLength, zeroed);
      if (!zeroed) this.temporaries.add(memory);
      return memory;
    },
    map: (request) => {
      const { kernel, dtype, masksNonFinite, underMask, inputs, masks, where, out } = request;
      const map = { kernel, dtype, masksNonFinite, underMask };
      if (!this.#noted([{ map, overflow: 'default', inputs, masks, where, out }]))
        this.#real.map(request);
    },
    copy: (transfers, rows, overflow) => {
      const calls = transfers.map(({ from, to, where }) => ({
        map: null,
        overflow,
        inputs: [from],
        masks: [],
        where,
        out: { data: to, mask: null },
      }));
      if (!this.#noted(calls)) this.#real.copy(transfers, rows, overflow);
    },
  };

  #varies(views: readonly View[]): boolean {
    return views.some(({ memory }) => memory.byteLength === 0 || this.varying.has(memory));
  }

  #noted(calls: readonly Call[]): boolean {
    const written = calls.flatMap(writtenBy);
    if (
      !this.#varies([...calls.flatMap(readBy), ...written]) &&
      written.every(({ size }) => size === 1)
    )
      return false;
    for (const { memory } of written) this.varying.add(memory);
    this.calls.push(...calls);
    return true;
  }
}

/** Gives each temporary a register, which another takes over after its last use. */
function assignRegisters(
  calls: readonly Call[],
  isTemporary: (memory: Memory) => boolean,
  kept: readonly Memory[],
): [sizes: number[], registers: Map<Memory, number>] {
  const used = calls.map((call) =>
    [...readBy(call), ...writtenBy(call)].filter(({ memory }) => isTemporary(memory)),
  );
  const lastUse = new Map(
    used.flatMap((views, at) => views.map(({ memory }) => [memory, at] as const)),
  );
  const [sizes, busyUntil, registers] = [[] as number[], [] as number[], new Map<Memory, number>()];
  used.forEach((views, at) => {
    for (const { memory, dtype, offset } of views) {
      if (registers.has(memory)) continue;
      // A register has one item for each element, so its first use must write them whole.
      const isWhole =
        calls[at].where === null && writtenBy(calls[at]).some((view) => view.memory === memory);
      if (!isWhole || offset !== 0 || dtype.itemsize > LARGEST_ITEM) throw UNTRACEABLE;
      const free = sizes.findIndex((size, i) => size === dtype.itemsize && busyUntil[i] < at);
      const register = free < 0 ? sizes.push(dtype.itemsize) - 1 : free;
      busyUntil[register] = kept.includes(memory) ? Infinity : (lastUse.get(memory) as number);
      registers.set(memory, register);
    }
  });
  return [sizes, registers];
}

function assemble(
  { calls, varying, temporaries }: Tracer,
  standIns: readonly Operand[],
  result: Operand,
  destination: Destination,
): Trace {
  const sources: Source[] = [];
  const origins: View[] = [];
  const placeOf = new Map<Memory | View, number>();
  const enter = (key: Memory | View, origin: View): void =>
    void placeOf.set(key, origins.push(origin) - 1);
  standIns.forEach((standIn, operand) => {
    for (const part of ['data', 'mask'] as const) {
      const view = standIn.live[part];
      if (view === null) continue;
      sources.push({ operand, part });
      enter(view.memory, view);
    }
  });
  for (const view of calls.flatMap(readBy)) {
    if (placeOf.has(view.memory) || varying.has(view.memory)) continue;
    if (view.strides.some((stride, axis) => stride !== 0 && view.shape[axis] > 1))
      throw UNTRACEABLE;
    sources.push(view.withAxes([]));
    enter(view, view);
  }
  const final = partsOf(result.live);
  if (destination !== 'consumed') for (const view of final) enter(view.memory, view);
  const isTemporary = (memory: Memory): boolean => varying.has(memory) && !placeOf.has(memory);
  if ([...varying].some((memory) => isTemporary(memory) && !temporaries.has(memory)))
    throw UNTRACEABLE;
  const [sizes, registers] = assignRegisters(
    calls,
    isTemporary,
    final.map(({ memory }) => memory),
  );

  const slots: Slot[] = [];
  const slotOf = (view: View | null): number => {
    if (view === null) return -1;
    const { memory, dtype, offset } = view;
    const place =
      placeOf.get(view) ??
      placeOf.get(memory) ??
      origins.length + (registers.get(memory) as number);
    const shift = offset - (origins[place]?.offset ?? 0);
    const known = slots.findIndex(
      (slot) => slot.place === place && slot.shift === shift && slot.dtype === dtype,
    );
    return known < 0 ? slots.push({ place, dtype, shift }) - 1 : known;
  };
  const instructions = calls.map(({ map, overflow, inputs, masks, where, out }) => ({
    map,
    overflow,
    inputs: inputs.map(slotOf),
    masks: masks.map(slotOf),
    where: slotOf(where),
    out: slotOf(out.data),
    outMask: slotOf(out.mask),
  }));
  return {
    result: [slotOf(result.data), slotOf(result.liveMask)],
    program: new Program(slots, sizes, instructions),
    sources,
    dtype: result.dtype,
    masking: maskingFor([result]),
    axes: axesInOrder(result.data, 'K'),
  };
}

function standInFor(operand: Operand): Operand {
  const like = ({ dtype, shape, strides, offset }: View): View =>
    new View(noMemory(), dtype, shape, strides, offset);
  return operand.rebuild(like);
}

/**
 * `steps` must give a new operand, or with a target, write to that. Null if they cannot run as one
 * program, which includes that they throw.
 */
export function trace(
  operands: readonly Operand[],
  destination: Destination,
  steps: (standIns: Operand[], out: Target | null) => Operand,
): Trace | null {
  if (!operands.every(({ dtype }) => isNumeric(dtype) || isTime(dtype))) return null;
  const tracer = new Tracer();
  const run = (): Trace => {
    const standIns = operands.map(standInFor);
    const out =
      typeof destination === 'string'
        ? null
        : { ...destination, operand: standInFor(destination.operand) };
    for (const { memory } of out ? partsOf(out.operand.live) : []) tracer.varying.add(memory);
    return assemble(tracer, standIns, steps(standIns, out), destination);
  };
  try {
    return outsideJobs(() => withBackend(tracer.backend, run));
  } catch {
    return null;
  }
}
