/** The addon as binding/ exports it. */
import { loadBinary } from './addon-file.js';
import type { NumericLimits, Operation, SimdLevel } from './types.js';

/** The numbers of a request, then the memory of each view in it: see descriptor.ts. */
export type Call<Result = void> = (numbers: Float64Array, ...memories: DataView[]) => Result;

type ElementLimit = 'lowest' | 'max' | 'min' | 'denormMin' | 'epsilon';

export interface RunningJob {
  /** Settles once no thread uses the job's memory any more. */
  readonly done: Promise<void>;
  readonly cancel: () => void;
}

export interface Addon extends Readonly<Record<Operation, Call>> {
  /** Requests name each of these by its index. `simd` lists what this CPU runs, narrowest first. */
  readonly names: Readonly<Record<'types' | 'maps' | 'reductions' | 'scans', readonly string[]>> & {
    readonly simd: readonly SimdLevel[];
  };
  /** Each operation again, run on other threads. Its buffers must not be resizable. */
  readonly jobs: Readonly<Record<Operation, Call<RunningJob>>>;
  /** Whether a job keeps the bytes of an ArrayBuffer that is detached meanwhile. */
  readonly pinsOutlastDetaching: boolean;
  readonly limits: Call<Omit<NumericLimits, ElementLimit> & Record<ElementLimit, Uint8Array>>;
  readonly adviseHugePages: (memory: DataView) => void;
  readonly adviseWriting: (memory: DataView) => void;
}

export const loadAddon = (): Addon => loadBinary() as Addon;
