import { elementAt, offsetAt, writeScalar } from '../../array/elements.js';
import type { ArrayInput } from '../../array/inputs.js';
import type { ArrayOf, Kind } from '../../array/kinds.js';
import { toValues } from '../../compute/selection/calls.js';
import { assignAt } from '../../compute/selection/indexing.js';
import type { DType } from '../../dtype/dtype.js';
import type { DTypeTag } from '../../dtype/names.js';
import { packedStrides } from '../../memory/layout.js';
import { flagView } from '../../operand/allocate.js';
import { assign } from '../../operand/assign.js';
import { checkIndex, indexView } from '../../operand/slicing.js';
import { transfer } from '../../operand/transfer.js';
import { rangeError, show } from '../../support/errors.js';
import { refuseOptions } from '../../support/options.js';
import { checkIntegers, type Shape, sizeOf, unravel, upTo } from '../../support/shape.js';
import { type Lane, lanesFor } from './lanes.js';
import type { IterationFlag, IterationSettings } from './nditer-options.js';
import type { Route } from './route.js';
import { advance } from './walks.js';

/**
 * A walk through the elements of several arrays at once, as `nditer` makes it. Each step gives a
 * `Value`: an element of each operand, or with 'external_loop' a view of a run of them.
 */
export class NDIterator<out Value = unknown> {
  /** The shape that the operands broadcast to. */
  readonly shape: Shape;

  readonly #lanes: readonly Lane[];
  readonly #route: Route;
  readonly #flags: readonly IterationFlag[];
  readonly #givesRuns: boolean;
  /** The lengths of the axes that the steps go along, the slowest first. */
  readonly #steps: Shape;
  #indices: number[] = [];
  #step = 0;
  #range: readonly [number, number];
  /** Whether `next` has given the current step. */
  #isGiven = false;
  /** Whether the copies of written operands may hold something that the operands do not. */
  #isPending = false;

  /** @internal */
  constructor(settings: IterationSettings) {
    ({ lanes: this.#lanes, route: this.#route } = lanesFor(settings));
    this.shape = Object.freeze(this.#route.shape.slice());
    this.#flags = settings.flags;
    this.#givesRuns = settings.flags.includes('external_loop');
    const { shape } = this.#lanes[0].walked.operand;
    this.#steps = this.#givesRuns ? shape.slice(0, -1) : shape;
    this.#range = [0, this.#stepCount];
    this.#moveTo(0);
  }

  /** The operands, with the new array in place of each null. */
  get operands(): ArrayOf<Kind, DTypeTag>[] {
    return this.#lanes.map(({ array }) => array as ArrayOf<Kind, DTypeTag>);
  }

  /** The dtypes of the values. */
  get dtypes(): DType[] {
    return this.#lanes.map(({ working }) => working.dtype);
  }

  /** The number of operands. */
  get nop(): number {
    return this.#lanes.length;
  }

  /** The length of `shape`. */
  get ndim(): number {
    return this.shape.length;
  }

  /** The number of elements in `shape`. */
  get itersize(): number {
    return sizeOf(this.shape);
  }

  /** Whether the walk has gone past its last step. */
  get finished(): boolean {
    return this.#step >= this.#range[1];
  }

  /** What the current step gives: for several operands, a list. */
  get value(): Value {
    this.#requireStep();
    const lanes = this.#lanes;
    return (
      lanes.length === 1 ? this.#read(lanes[0]) : lanes.map((lane) => this.#read(lane))
    ) as Value;
  }

  /** The number of the current step. Set it to jump. */
  get iterindex(): number {
    return this.#step;
  }

  set iterindex(step: number) {
    const [start, stop] = this.#range;
    if (!Number.isInteger(step) || step < start || step >= stop)
      throw rangeError(
        'INDEX',
        `iterindex must be from ${start} to ${stop - 1}, got ${show(step)}`,
      );
    this.#moveTo(step);
  }

  /** The first step to take and the one after the last. Setting it starts the walk again. */
  get iterrange(): [start: number, stop: number] {
    return [...this.#range];
  }

  set iterrange(range: readonly [start: number, stop: number]) {
    const [start, stop, ...more] = checkIntegers('iterrange', range);
    if (more.length > 0 || !(start >= 0 && start <= stop && stop <= this.#stepCount)) {
      const expected = `a start and a stop from 0 to ${this.#stepCount}`;
      throw rangeError('INDEX', `iterrange must be ${expected}, got ${show(range)}`);
    }
    this.#range = [start, stop];
    this.reset();
  }

  /** The indices in `shape` of the current step. Set them to jump. */
  get multiIndex(): number[] {
    this.#requireElements();
    this.#requireStep();
    const indices = this.#indices.slice();
    this.#route.axes.forEach((axis, i) => (indices[axis] = this.#turned(axis, this.#indices[i])));
    return indices;
  }

  set multiIndex(given: readonly number[]) {
    this.#requireElements();
    const indices = checkIntegers('multiIndex', given);
    if (indices.length !== this.ndim)
      throw rangeError('INDEX', `multiIndex needs ${this.ndim} indices, got ${indices.length}`);
    this.iterindex = this.#route.axes.reduce((step, axis) => {
      const extent = this.shape[axis];
      return step * extent + this.#turned(axis, checkIndex(indices[axis], extent, axis));
    }, 0);
  }

  /** The position of the current step in C order, or with 'f_index' in Fortran order. Set it to jump. */
  get index(): number {
    const axes = upTo(this.ndim);
    const strides = packedStrides(this.shape, 1, this.#isFortran ? axes.reverse() : axes);
    return this.multiIndex.reduce((position, index, axis) => position + index * strides[axis], 0);
  }

  set index(given: number) {
    const position = checkIndex(given, this.itersize, 0);
    this.multiIndex = this.#isFortran
      ? unravel(position, this.shape.toReversed()).reverse()
      : unravel(position, this.shape);
  }

  /** Writes to operand number `operand` at the current step. It needs 'readwrite' or 'writeonly'. */
  set(operand: number, value: ArrayInput): void {
    refuseOptions('set', arguments[2]);
    this.#requireStep();
    const lane = Number.isInteger(operand) ? this.#lanes.at(operand) : undefined;
    if (lane === undefined)
      throw rangeError('INDEX', `there is no operand ${show(operand)} among ${this.nop}`);
    if (!lane.writes)
      throw rangeError(
        'READ_ONLY',
        `operand ${operand} needs 'readwrite' in opFlags to be written`,
      );
    const target = lane.walked.target();
    if (!writeScalar(target, this.#indices, value))
      assignAt(target, this.#indices, toValues('set', value, lane.walked));
    this.#visit(lane);
  }

  /** Takes one step, and tells whether there was one to take. */
  iternext(): boolean {
    refuseOptions('iternext', arguments[0]);
    if (!this.finished) {
      this.#step++;
      advance(this.#indices, this.#steps);
    }
    this.#isGiven = false;
    if (this.finished) this.close();
    return !this.finished;
  }

  /** Goes back to the first step, and sees what the written operands hold by now. */
  reset(): void {
    refuseOptions('reset', arguments[0]);
    this.close();
    for (const { array, working, reads, visited } of this.#lanes)
      if (reads && visited) assign({ operand: working.operand, hardMask: false }, array.operand);
    this.#moveTo(this.#range[0]);
  }

  /** Casts back the operands that were written as another dtype. The end of a loop does so too. */
  close(): void {
    refuseOptions('close', arguments[0]);
    if (!this.#isPending) return;
    for (const { array, working, visited } of this.#lanes) {
      if (visited === null) continue;
      assign(array.target(), working.operand, visited.working);
      transfer(visited.working, flagView(false));
    }
    this.#isPending = false;
  }

  /** The next step, for `for...of`. */
  next(): IteratorResult<Value, undefined> {
    if (this.#isGiven) this.iternext();
    this.#isGiven = true;
    return this.finished ? { done: true, value: undefined } : { done: false, value: this.value };
  }

  /** Calls `close`, as a loop does when it ends early. */
  return(): IteratorResult<Value, undefined> {
    this.close();
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }

  get #stepCount(): number {
    return this.itersize === 0 ? 0 : sizeOf(this.#steps);
  }

  get #isFortran(): boolean {
    return this.#flags.includes('f_index');
  }

  #moveTo(step: number): void {
    [this.#step, this.#indices, this.#isGiven] = [step, unravel(step, this.#steps), false];
  }

  /** An index as the walk counts it, from one as the arrays do, or the other way round. */
  #turned(axis: number, index: number): number {
    return this.#route.reversed.includes(axis) ? this.shape[axis] - 1 - index : index;
  }

  #visit({ visited }: Lane): void {
    if (visited === null) return;
    const { walked } = visited;
    if (this.#givesRuns) transfer(indexView(walked, this.#indices), flagView(true));
    else walked.memory.bytes.setUint8(offsetAt(walked, this.#indices), 1);
    this.#isPending = true;
  }

  #read(lane: Lane): unknown {
    const { walked } = lane;
    // Runs and records are views, which the caller may write to.
    this.#visit(lane);
    if (!this.#givesRuns) return elementAt(walked, this.#indices);
    return walked.derive(walked.operand.map((view) => indexView(view, this.#indices)));
  }

  #requireStep(): void {
    if (this.finished) throw rangeError('INDEX', 'the iterator is past its end');
  }

  #requireElements(): void {
    if (this.#givesRuns) throw rangeError('ARGUMENT', "a step of 'external_loop' has no index");
  }
}
