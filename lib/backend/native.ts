import { type DType, swapUnitOf } from '../dtype/dtype.js';
import { allocate } from '../memory/allocator.js';
import type { Memory } from '../memory/memory.js';
import type { View } from '../memory/view.js';
import type { Overflow } from '../scalar/numeric-cast.js';
import { codecOf, type Numeric } from '../scalar/numeric-codec.js';
import { sizeOf, upTo } from '../support/shape.js';
import type { Addon } from './addon.js';
import { Descriptor } from './descriptor.js';
import { fallbackBackend } from './fallback-backend.js';
import { extentsOf, type ReduceGroupsRequest } from './fallback/groups/reduce.js';
import { originsOf, type SelectGroupsRequest } from './fallback/groups/select.js';
import { GROUP_KERNELS } from './fallback/groups/statistics.js';
import type { BinRequest } from './fallback/groups/bin.js';
import type { LabelRequest } from './fallback/groups/label.js';
import type { SegmentRequest } from './fallback/groups/segment.js';
import { WINDOW_KERNELS, type WindowRequest } from './fallback/windows/request.js';
import { FILL_METHODS, type FillGapsRequest } from './fallback/fill-gaps.js';
import type { EvaluateRequest, Instruction } from './fallback/evaluate.js';
import type { Backend } from './operations.js';
import { withWholeRows } from './rows.js';
import { SHORT_LINE } from './summation.js';
import type {
  BackendInfo,
  MapRequest,
  MaskedView,
  MatmulRequest,
  NumericLimits,
  PickRequest,
  ReduceRequest,
  ScanRequest,
  SearchRequest,
  SelectRequest,
  SimdLevel,
  SortRequest,
  Transfer,
} from './types.js';

/** Each transfer passes its memories as arguments, and the stack has room for only so many. */
const TRANSFERS_PER_CALL = 1024;

// In the order of the C++ enums.
const OVERFLOWS: readonly Overflow[] = ['default', 'saturate', 'spill'];
const UNDER_MASK: readonly MapRequest['underMask'][] = ['computed', 'firstInput', 'untouched'];
const COLLATIONS: Readonly<Partial<Record<string, number>>> = { U: 1, M: 2, m: 2 };

const collationOf = ({ kind }: DType): number => COLLATIONS[kind] ?? 0;

/** How the addon walks lines: as [outer][length][inner], with vectors across `inner`. */
interface Walk {
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
  readonly order: readonly number[] | undefined;
}

/** Moves inside the line those kept axes that are nearer in memory, and all if the line is short. */
function planWalk({ data, mask }: MaskedView, lineAxes: number): Walk {
  return walkOf(mask && data.strides.every((stride) => stride === 0) ? mask : data, lineAxes);
}

function walkOf({ shape, strides }: Pick<View, 'shape' | 'strides'>, lineAxes: number): Walk {
  const ndim = shape.length;
  const kept = ndim - lineAxes;
  let length = 1;
  let lineStride = Infinity;
  for (let axis = kept; axis < ndim; axis++) {
    length *= shape[axis];
    if (shape[axis] > 1) lineStride = Math.abs(strides[axis]);
  }
  if (kept === 0) return { outer: 1, length, inner: 1, order: undefined };
  let split = kept;
  while (
    split > 0 &&
    (length < SHORT_LINE || shape[split - 1] === 1 || Math.abs(strides[split - 1]) < lineStride)
  ) {
    split--;
  }
  const outer = sizeOf(shape.slice(0, split));
  if (split === kept) return { outer, length, inner: 1, order: undefined };
  const axes = upTo(ndim);
  const order = [...axes.slice(0, split), ...axes.slice(kept), ...axes.slice(split, kept)];
  return { outer, length, inner: sizeOf(shape.slice(split, kept)), order };
}

/** The backend that runs in C++. The addon keeps no settings: each call carries them. */
export class NativeBackend implements Backend {
  readonly info: BackendInfo;
  readonly addon: Addon;
  readonly #simdCode: number;
  readonly #descriptor: Descriptor;

  constructor(addon: Addon, simd: SimdLevel, threads: number) {
    this.info = Object.freeze({ name: 'native', simd, threads });
    this.addon = addon;
    this.#simdCode = addon.names.simd.indexOf(simd);
    this.#descriptor = new Descriptor(addon.names.types);
  }

  withThreads(threads: number): NativeBackend {
    return new NativeBackend(this.addon, this.addon.names.simd[this.#simdCode], threads);
  }

  withAddon(addon: Addon): NativeBackend {
    return new NativeBackend(addon, addon.names.simd[this.#simdCode], this.info.threads);
  }

  allocate(byteLength: number, zeroed: boolean): Memory {
    return allocate(this.addon, byteLength, zeroed);
  }

  limits(dtype: DType): NumericLimits {
    const limits = this.#descriptor.start().type(dtype).send(this.addon.limits);
    const element = ({ buffer, byteOffset }: Uint8Array): Numeric =>
      codecOf(dtype).read(new DataView(buffer), byteOffset);
    return {
      ...limits,
      lowest: element(limits.lowest),
      max: element(limits.max),
      min: element(limits.min),
      denormMin: element(limits.denormMin),
      epsilon: element(limits.epsilon),
    };
  }

  copy(transfers: readonly Transfer[], rows: number, overflow: Overflow): void {
    for (let first = 0; first < transfers.length; first += TRANSFERS_PER_CALL) {
      const batch = transfers.slice(first, first + TRANSFERS_PER_CALL);
      const call = this.#start()
        .number(OVERFLOWS.indexOf(overflow))
        .number(rows)
        .number(batch.length);
      for (const { from, to, where } of batch) call.view(from).view(to).view(where);
      call.send(this.addon.copy);
    }
  }

  map(request: MapRequest): void {
    this.#mapping(this.#start(), request)
      .list(request.inputs)
      .list(request.masks)
      .view(request.where)
      .masked(request.out)
      .number(request.watch?.input ?? 0)
      .view(request.watch?.extremes ?? null)
      .send(this.addon.map);
  }

  reduce(request: ReduceRequest): void {
    const walk = planWalk(request.input, request.lineAxes);
    this.#lines(
      this.#start(),
      this.addon.names.reductions.indexOf(request.kernel),
      request.dtype,
      walk,
    )
      .number(request.ddof)
      .masked(request.input, walk.order)
      .view(request.where, walk.order)
      .view(request.seeds)
      .masked(request.out)
      .send(this.addon.reduce);
  }

  reduceGroups(request: ReduceGroupsRequest): void {
    const { kernel, dtype, slabs, ddof, codes, values, weights, masks, centers, out } = request;
    const call = this.#start().number(GROUP_KERNELS.indexOf(kernel)).type(dtype);
    for (const number of [...extentsOf(request), slabs, ddof]) call.number(number);
    for (const view of [codes, values, weights, ...masks, centers]) call.view(view);
    call.masked(out).send(this.addon.reduceGroups);
  }

  selectGroups({ input: { data, mask }, order, bounds, ranks, out }: SelectGroupsRequest): void {
    const cells = sizeOf(ranks.shape.slice(0, -1));
    const call = this.#start().number(cells).view(order).view(bounds).view(ranks).view(out);
    for (const view of [data, mask]) {
      call.view(view && originsOf(view));
      if (view) call.axis(view, view.ndim - 1);
    }
    call.send(this.addon.selectGroups);
  }

  scan(request: ScanRequest): void {
    const walk = planWalk(request.input, request.lineAxes);
    this.#lines(this.#start(), this.addon.names.scans.indexOf(request.kernel), request.dtype, walk)
      .masked(request.input, walk.order)
      .view(request.out, walk.order)
      .send(this.addon.scan);
  }

  select({ input, lineAxes, ranks, out, outMask = null }: SelectRequest): void {
    const { outer, inner, order } = planWalk(input, lineAxes);
    const call = this.#start()
      .number(outer * inner)
      .number(inner)
      .masked(input);
    call.view(order ? input.data : null, order).view(order ? input.mask : null, order);
    call.view(ranks).view(out).view(outMask).send(this.addon.select);
  }

  // The values of object and string dtypes live in JavaScript, where only the fallback can reach.

  compress(input: MaskedView, out: View): void {
    if (out.dtype.hasobject) fallbackBackend.compress(input, out);
    else this.#start().masked(input).view(out).send(this.addon.compress);
  }

  fillGaps(request: FillGapsRequest): void {
    const { method, limit, outer, length, inner, source, order, bounds, x } = request;
    if (request.data.dtype.hasobject) {
      fallbackBackend.fillGaps(request);
      return;
    }
    const call = this.#start().number(FILL_METHODS.indexOf(method));
    for (const count of [limit, outer, length, inner]) call.number(count);
    call
      .masked(request)
      .view(source && source.data)
      .view(source && source.mask);
    call.view(order).view(bounds).view(x).send(this.addon.fillGaps);
  }

  nonzero(flags: View, out: View): void {
    this.#start().view(flags).view(out).send(this.addon.nonzero);
  }

  gather(request: PickRequest): void {
    this.#pick('gather', request);
  }

  scatter(request: PickRequest): void {
    this.#pick('scatter', request);
  }

  sort(request: SortRequest): void {
    const { data, ranks } = request;
    if (data.dtype.hasobject) {
      fallbackBackend.sort(request);
      return;
    }
    const call = this.#start()
      .number(collationOf(data.dtype))
      .number(request.isOneLine ? data.size : (data.shape.at(-1) ?? 1))
      .number(request.maskedFirst ? 1 : 0)
      .number(ranks ? 1 : 0);
    const distinct = new Set(ranks);
    for (const number of [distinct.size, ...distinct]) call.number(number);
    call.masked(request).view(request.outData).view(request.outMask).view(request.outIndices);
    call.send(this.addon.sort);
  }

  search(request: SearchRequest): void {
    const { sorted, keys, afterEquals, out } = request;
    if (keys.dtype.hasobject) {
      fallbackBackend.search(request);
      return;
    }
    const call = this.#start()
      .number(collationOf(keys.dtype))
      .number(afterEquals ? 1 : 0);
    call.view(sorted).view(keys).view(out).send(this.addon.search);
  }

  label(request: LabelRequest): void {
    const { columns, mask, span, codes, firsts, count } = request;
    if (columns.some(({ dtype }) => dtype.hasobject)) {
      fallbackBackend.label(request);
      return;
    }
    const call = this.#start().number(span).number(columns.length);
    for (const column of columns) call.number(collationOf(column.dtype)).view(column);
    call.view(mask).view(codes).view(firsts).view(count).send(this.addon.label);
  }

  bin({ input, edges, codes }: BinRequest): void {
    this.#start().masked(input).view(edges).view(codes).send(this.addon.bin);
  }

  segment({ codes, order, bounds }: SegmentRequest): void {
    this.#start().view(codes).view(order).view(bounds).send(this.addon.segment);
  }

  matmul({ dtype, a, b, aMask, bMask, out }: MatmulRequest): void {
    const call = this.#start()
      .type(dtype)
      .number(sizeOf(out.shape.slice(0, -2)));
    for (const extent of [...a.shape.slice(-2), b.shape[b.ndim - 1]]) call.number(extent);
    call.view(a).view(aMask).view(b).view(bMask).view(out).send(this.addon.matmul);
  }

  window(request: WindowRequest): void {
    const { kernel, dtype, outer, length, inner, hasNaT, before, after, minCount } = request;
    const walk = { outer, length, inner, order: undefined };
    const call = this.#lines(this.#start(), WINDOW_KERNELS.indexOf(kernel), dtype, walk);
    for (const number of [Number(hasNaT), before, after, minCount]) call.number(number);
    call.number(request.months).number(request.ddof).masked(request.input);
    call.view(request.order).view(request.bounds).view(request.spans).view(request.parameters);
    call.masked(request.out).send(this.addon.window);
  }

  evaluate({ program, shape, inputs, outputs, consumer }: EvaluateRequest): void {
    const { names } = this.addon;
    const walk = consumer && walkOf({ shape, strides: consumer.strides }, consumer.lineAxes);
    const views = [...inputs, ...outputs];
    const call = this.#start()
      .number(sizeOf(shape))
      .numbers(program.registers)
      .number(program.slots.length);
    for (const { place, dtype, shift } of program.slots) {
      call.number(Math.max(place - views.length + 1, 0));
      if (place < views.length) call.view(views[place].withDType(dtype, shift), walk?.order);
      else call.type(dtype).number(dtype.itemsize).number(swapUnitOf(dtype)).number(shift);
    }
    call.number(program.instructions.length);
    for (const step of program.instructions) {
      call
        .numbers(step.inputs)
        .numbers(step.masks)
        .number(step.where)
        .number(step.out)
        .number(step.outMask);
      call.number(step.map ? 1 : 0);
      if (step.map) this.#mapping(call, step.map);
      else call.number(OVERFLOWS.indexOf(step.overflow));
    }
    call.number(consumer ? 1 : 0);
    if (consumer && walk) {
      this.#lines(call, names.reductions.indexOf(consumer.kernel), consumer.dtype, walk);
      call
        .number(consumer.ddof)
        .number(consumer.data)
        .number(consumer.mask)
        .view(consumer.seeds)
        .masked(consumer.out);
    }
    call.send(this.addon.evaluate);
  }

  #mapping(call: Descriptor, map: NonNullable<Instruction['map']>): Descriptor {
    return call
      .number(this.addon.names.maps.indexOf(map.kernel))
      .type(map.dtype)
      .number(UNDER_MASK.indexOf(map.underMask))
      .number(map.masksNonFinite ? 1 : 0);
  }

  #pick(method: 'gather' | 'scatter', request: PickRequest): void {
    // An empty array has no place for the addon to check, and no index that is in range.
    if (request.items.dtype.hasobject || request.array.size === 0) {
      fallbackBackend[method](request);
      return;
    }
    const { array, indices, items } = withWholeRows(request);
    const call = this.#start()
      .list(indices)
      .view(items)
      .view(array.withAxes(upTo(items.ndim)));
    for (let axis = items.ndim; axis < array.ndim; axis++) call.axis(array, axis);
    call.send(this.addon[method]);
  }

  #start(): Descriptor {
    return this.#descriptor.start().number(this.#simdCode).number(this.info.threads);
  }

  #lines(
    call: Descriptor,
    kernel: number,
    dtype: DType,
    { outer, length, inner }: Walk,
  ): Descriptor {
    return call.number(kernel).type(dtype).number(outer).number(length).number(inner);
  }
}
