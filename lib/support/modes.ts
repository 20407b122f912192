/** Lets one signature type a function and its twin in `ndmask/promises`. */

export type Mode = 'now' | 'promised';

/** The option that every function of `ndmask/promises` adds to those of its twin. */
export interface JobOptions {
  /** Stops the job, which then rejects with an `AbortError`. */
  readonly signal?: AbortSignal | null;
}

/** The options `O`, and those of a job if it is one. */
export type With<M extends Mode, O> = O & { now: unknown; promised: JobOptions }[M];

export type Outcome<M extends Mode, Result> = M extends 'promised' ? Promise<Result> : Result;
