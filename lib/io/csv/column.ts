/**
 * Inference over a whole column without its text. The ways to read it stand in a line, and each
 * gives way to the next at the first cell that it cannot read. If that is past the first batch, the
 * column is stale: it goes on looking for the way that holds, and is filled by another pass.
 */
import { type DType, isNumeric } from '../../dtype/dtype.js';
import { isText } from '../../dtype/families.js';
import { BASE_UNITS } from '../../dtype/time-steps.js';
import { quote, rangeError, show } from '../../support/errors.js';
import type { Cells, Convention, Witness } from './cells.js';
import type { Grid } from './grid.js';
import type { Settings } from './options.js';
import { ElementCells, TextCells } from './text-cells.js';
import { TimeReader } from './times.js';
import { BoolCells, NumberCells, TimeCells } from './value-cells.js';

type Reading = () => Cells;

function readingsFor(wanted: DType | null, settings: Settings): Reading[] {
  const { marks, decimal, dayFirst } = settings;
  const numbers = (decimal ? [decimal] : (['.', ','] as const)).map(
    (mark) => () => new NumberCells(marks, mark, wanted),
  );
  const times = (dayFirst === undefined ? [true, false] : [dayFirst]).map(
    (order) => () => new TimeCells(marks, new TimeReader(order, dayFirst !== undefined), wanted),
  );
  const bool = (): Cells => new BoolCells(marks, wanted !== null);
  const text = (): Cells => new TextCells(settings, wanted);
  if (wanted === null) return [...numbers, ...times, bool, text];
  if (wanted.kind === 'b') return [bool];
  if (isText(wanted) || wanted.kind === 'O') return [text];
  if (isNumeric(wanted) && wanted.kind !== 'c' && wanted.type.id !== 'longdouble') return numbers;
  const isWithinNanoseconds =
    BASE_UNITS.indexOf(wanted.step?.unit ?? 'D') <= BASE_UNITS.indexOf('ns');
  const element = (): Cells => new ElementCells(settings, wanted);
  return wanted.kind === 'M' && isWithinNanoseconds ? [...times, element] : [element];
}

export class Column {
  cells: Cells;
  /** Whether `cells` lacks rows, so that the file must be read again. */
  isStale = false;

  readonly #readings: Reading[];
  /** The cell that stopped the reading which came farthest, and so is the likeliest to be at fault. */
  #culprit: (Witness & { readonly complaint: string | null }) | null = null;

  constructor(
    readonly name: string,
    /** The position in each row. */
    readonly index: number,
    readonly wanted: DType | null,
    settings: Settings,
  ) {
    this.#readings = readingsFor(wanted, settings);
    this.cells = this.#readings[0]();
  }

  append(grid: Grid): void {
    for (;;) {
      const { length, isVacant } = this.cells;
      const row = this.cells.append(grid, this.index);
      if (row < 0) return;
      const [line, cell] = [grid.lineOf(row), grid.cell(row, this.index)];
      if (line > (this.#culprit?.line ?? 0))
        this.#culprit = { line, cell, complaint: this.cells.complaint };
      this.#readings.shift();
      if (this.#readings.length === 0) {
        const complaint = this.#culprit?.complaint ?? `cannot be read as ${this.wanted?.name}`;
        throw this.error(
          this.#culprit as Witness,
          `${complaint}; change the dtype, or pass missing`,
        );
      }
      this.cells = this.#readings[0]();
      if (isVacant) this.cells.appendMasked(length);
      else this.isStale = true;
    }
  }

  /** Takes up the other choice of a convention, unless that is the one that has failed. */
  switchConvention(): boolean {
    const other = this.#readings.at(1)?.().convention;
    if (other?.option !== this.cells.convention?.option) return false;
    this.#readings.shift();
    return (this.isStale = true);
  }

  /** Falls back on text, which takes another pass. */
  readAsText(): void {
    this.#readings.splice(0, this.#readings.length - 1);
    this.isStale = true;
  }

  restart(): void {
    [this.cells, this.isStale] = [this.#readings[0](), false];
  }

  error({ line, cell }: Witness, problem: string): Error {
    return rangeError('FILE', `line ${line}, column ${quote(this.name)}: ${show(cell)} ${problem}`);
  }
}

const DOUBTS = {
  decimal: "may have a fraction or thousands; pass decimal: '.' or ',' to name the decimal mark",
  dayFirst: 'may have the day or the month first; pass dayFirst: true or false',
};

/** The choices of an option that some column of the file proves. */
function provenChoices(columns: readonly Column[], option: Convention['option']): Set<unknown> {
  const conventions = columns.map(({ cells }) => cells.convention);
  return new Set(
    conventions.flatMap((c) => (c?.option === option && c.isProven ? [c.choice] : [])),
  );
}

/**
 * After a pass that left no column stale: lets the file as a whole decide what single columns could
 * not, which may make them stale again. Throws if nothing decides.
 */
export function settle(columns: readonly Column[], delimiter: string, settings: Settings): void {
  const proven = {
    decimal: provenChoices(columns, 'decimal'),
    dayFirst: provenChoices(columns, 'dayFirst'),
  };
  for (const column of columns) {
    const { convention } = column.cells;
    if (!convention || settings[convention.option] !== undefined) continue;
    const { option, choice, isProven, doubt } = convention;
    const choices = proven[option];
    if (isProven) {
      // Beside 1.5 in a file of commas, "1,5" is a list.
      if (choice === ',' && delimiter === ',' && choices.has('.') && !column.wanted)
        column.readAsText();
    } else if (doubt && !(choices.size === 1 && choices.has(choice))) {
      // 1.234 is as it seems, unless there is a sign of decimal commas: semicolons are one.
      const isPoint = option === 'decimal' && doubt.cell.includes('.');
      if (
        isPoint &&
        choice === '.' &&
        (delimiter === ',' || (delimiter !== ';' && !choices.has(',')))
      )
        continue;
      if (choices.size !== 1 || isPoint || !column.switchConvention())
        throw column.error(doubt, DOUBTS[option]);
    }
  }
}
