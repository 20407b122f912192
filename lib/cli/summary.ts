/** One summary for each array, or for each innermost field of records. */
import type { DType } from '../dtype/dtype.js';
import { isTime } from '../dtype/families.js';
import { partsOf } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { test } from '../operand/kernels.js';
import { unionOf } from '../operand/masks.js';
import { Operand } from '../operand/operand.js';
import { isNaT } from '../operand/times/nat.js';
import type { Shape } from '../support/shape.js';
import type { Contents } from './contents.js';
import { type Key, type Series, Splitter } from './groups.js';
import { withoutMissing } from './missing.js';
import { countOf, Gatherer, type Statistics } from './statistics.js';

export interface Summary extends Statistics {
  /** Only with `--by`. Null for an array that the keys do not fit. */
  readonly by?: Key | null;
  readonly name: string;
  readonly dtype: DType;
  readonly shape: Shape;
  readonly valid: number;
  readonly masked: number;
  /** Valid elements that the statistics leave out. NaT counts as NaN. */
  readonly nan: number;
  readonly inf: number;
}

function nonFiniteFlags(data: View): [nan: View | null, inf: View | null] {
  const { dtype } = data;
  if (dtype.kind === 'f')
    return [test('isnan', dtype.native, data), test('isinf', dtype.native, data)];
  return [isTime(dtype) ? isNaT(data) : null, null];
}

type Counts = Omit<Summary, keyof Statistics>;

/** The counts of a chunk, and the values that the statistics take, or null if there are none. */
function sifted({ name, dtype, values }: Series): [Counts, Operand | null] {
  const { data, shape, liveMask } = values;
  const valid = countOf(values);
  const flags = nonFiniteFlags(data);
  const [nan, inf] = flags.map((found) => (found ? countOf(values, found) : 0));
  const finite = nan + inf > 0 ? new Operand(data, unionOf(liveMask, ...flags)) : values;
  const counts = { name, dtype, shape, valid, masked: data.size - valid, nan, inf };
  return [counts, valid > nan + inf ? finite : null];
}

function added(before: Counts, next: Counts): Counts {
  return {
    ...before,
    shape: before.shape.with(0, before.shape[0] + next.shape[0]),
    valid: before.valid + next.valid,
    masked: before.masked + next.masked,
    nan: before.nan + next.nan,
    inf: before.inf + next.inf,
  };
}

function seriesOf(name: string, operand: Operand, missing: readonly string[]): Series[] {
  const { dtype } = operand;
  const nameOf = (part: string): string => (name === '' ? part : `${name}.${part}`);
  if (dtype.names?.length)
    return dtype.names.flatMap((field) => seriesOf(nameOf(field), operand.field(field), missing));
  // Records without fields have no flags either.
  const values = dtype.names ? new Operand(operand.data) : withoutMissing(operand, missing);
  if (dtype.kind !== 'c') return [{ name, dtype, values }];
  return partsOf(values.data).map((part, i) => ({
    name: nameOf(i === 0 ? 'real' : 'imag'),
    dtype,
    values: new Operand(part, values.mask),
  }));
}

interface Row {
  counts: Counts;
  readonly gatherer: Gatherer;
}

export function summariesOf(
  contents: Contents,
  missing: readonly string[],
  by: readonly string[],
): Summary[] {
  const splitter = new Splitter(by, (): Row[] => []);
  const pass = (
    visit: (rows: Row[], row: number, counts: Counts, finite: Operand | null) => void,
  ): void =>
    contents((chunk) => {
      const all = chunk.flatMap(([name, operand]) => seriesOf(name, operand, missing));
      splitter.split(all, (rows, parts) => {
        for (const [row, series] of parts.entries()) visit(rows, row, ...sifted(series));
      });
    });
  pass((rows, row, counts, finite) => {
    if (row === rows.length) rows.push({ counts, gatherer: new Gatherer() });
    else rows[row].counts = added(rows[row].counts, counts);
    if (finite) rows[row].gatherer.survey(finite);
  });
  pass((rows, row, _, finite) => {
    if (finite) rows[row].gatherer.bin(finite);
  });
  return splitter.entries().flatMap(([key, rows]) =>
    rows.map(({ counts, gatherer }) => ({
      ...(by.length > 0 && { by: key }),
      ...counts,
      ...gatherer.statistics,
    })),
  );
}
