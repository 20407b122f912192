/** Columns of bools, numbers and times. */
import { integerRange } from '../../dtype/casting.js';
import { type DType, isInteger, NUMERIC } from '../../dtype/dtype.js';
import { timeDType } from '../../dtype/families.js';
import { stepOf } from '../../dtype/time-steps.js';
import { finfo } from '../../limits/finfo.js';
import type { View } from '../../memory/view.js';
import { scalarView } from '../../operand/allocate.js';
import { firstMisfit } from '../../operand/misfit.js';
import { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { NAT } from '../../scalar/time.js';
import { Cells, type Convention, viewOver } from './cells.js';
import type { Marks } from './marks.js';
import { type DecimalMark, isTwoFaced, NumberReader } from './numbers.js';
import { type TimeReader, UNITS } from './times.js';

export class BoolCells extends Cells {
  readonly dtype = NUMERIC.bool;
  readonly #truths: readonly string[];
  readonly #falsehoods: readonly string[];

  /** Only in a column that is known to hold bools do 1 and 'no' stand for them. */
  constructor(marks: Marks, isKnown: boolean) {
    super(marks);
    this.#truths = isKnown ? ['true', '1', 'yes', 't', 'y'] : ['true'];
    this.#falsehoods = isKnown ? ['false', '0', 'no', 'f', 'n'] : ['false'];
  }

  protected read(cell: string, at: number): boolean {
    const word = cell.trim().toLowerCase();
    if (!this.#truths.includes(word)) return this.#falsehoods.includes(word);
    this.values[at] = 1;
    return true;
  }
}

/** An IPv4 address that could pass for a number with its thousands grouped. */
const ADDRESS = /^(?:1?\d?\d|2[0-4]\d|25[0-5])(?:\.(?:1\d\d|2[0-4]\d|25[0-5])){3}$/;

export class NumberCells extends Cells {
  override readonly convention: Convention;
  readonly #reader: NumberReader;
  readonly #range: readonly [bigint, bigint];
  readonly #least: number;
  readonly #most: number;
  #areIntegers = true;
  #exceedsRange = false;
  #hasSentinel = false;
  /** The length of every cell while all are grouped, as in 555 010 999; else -1. */
  #groupedLength = 0;
  #areAddresses = true;

  constructor(
    marks: Marks,
    mark: DecimalMark,
    private readonly wanted: DType | null,
  ) {
    super(marks);
    this.#reader = new NumberReader(mark);
    this.#range = integerRange(wanted && isInteger(wanted) ? wanted : NUMERIC.int64);
    const limits = wanted && !isInteger(wanted) ? finfo(wanted) : null;
    [this.#least, this.#most] = (limits ? [limits.min, limits.max] : this.#range).map(Number);
    this.convention = { option: 'decimal', choice: mark, isProven: false, doubt: null };
  }

  get dtype(): DType {
    const hasIntegers = this.#areIntegers && this.hasValues;
    return this.wanted ?? (hasIntegers ? NUMERIC.int64 : NUMERIC.float64);
  }

  /** Integers too long for int64 are identifiers, and so are phone numbers and IP addresses. */
  override get isConvincing(): boolean {
    const areCodes =
      this.#exceedsRange || this.#groupedLength > 10 || (this.#areAddresses && this.hasValues);
    return (super.isConvincing || this.#hasSentinel) && !(this.#areIntegers && areCodes);
  }

  protected read(cell: string, at: number, line: number): boolean {
    const reader = this.#reader;
    if (!reader.read(cell)) return false;
    const { value } = reader;
    const isSafe = Math.abs(value) <= Number.MAX_SAFE_INTEGER;
    if (
      this.marks.areCustom &&
      (isSafe || !reader.isInteger) &&
      this.marks.numbers.includes(value)
    ) {
      this.hide(at);
      [this.isVacant, this.#hasSentinel] = [false, true];
      return true;
    }
    if (reader.isCode && this.wanted === null) return false;
    if (!isSafe && !this.#keepDigits(at)) return false;
    if (this.wanted !== null && !this.#fits(value, this.wanted)) return false;
    this.values[at] = value;
    if (!reader.isInteger) this.#areIntegers = false;
    if (!this.convention.isProven && (reader.isGrouped || !reader.isInteger))
      this.#weigh(cell, line);
    this.#areAddresses &&= ADDRESS.test(cell);
    if (this.#groupedLength >= 0) {
      const isAlike = reader.isGrouped && [0, cell.length].includes(this.#groupedLength);
      this.#groupedLength = isAlike && !cell.includes(',') ? cell.length : -1;
    }
    return true;
  }

  /** Takes the plain numbers from whose spelling there is nothing more to learn. */
  protected override readInPlace(
    text: Uint16Array,
    start: number,
    end: number,
    at: number,
  ): boolean {
    const reader = this.#reader;
    if (this.#groupedLength >= 0 || this.#areAddresses) return false;
    if (!reader.readShort(text, start, end) || reader.isCode) return false;
    if (!reader.isInteger && (this.#areIntegers || !this.convention.isProven)) return false;
    if (this.wanted !== null && !this.#fits(reader.value, this.wanted)) return false;
    this.values[at] = reader.value;
    return true;
  }

  override writeTo(target: View): void {
    if (this.rests.length === 0 || !isInteger(target.dtype)) super.writeTo(target);
    else transfer(target, viewOver(this.exactly(1n, 1), target.dtype.native, this.length));
  }

  /** Floats may round, but not overflow; integers must be exact. */
  #fits(value: number, dtype: DType): boolean {
    const isWithin = value >= this.#least && value <= this.#most;
    if (isInteger(dtype)) return isWithin && Number.isInteger(value);
    return isWithin || !firstMisfit(new Operand(scalarView(NUMERIC.float64, value)), dtype);
  }

  /** Notes what rounding took from a large integer. Returns false if the dtype cannot have it. */
  #keepDigits(at: number): boolean {
    const { value, digits, isInteger: isWhole } = this.#reader;
    const exact = isWhole ? BigInt(digits) : null;
    if (exact !== null && exact >= this.#range[0] && exact <= this.#range[1]) {
      this.setRest(at, Number(exact - BigInt(value)));
      return true;
    }
    this.#exceedsRange = true;
    return this.wanted === null || !isInteger(this.wanted);
  }

  #weigh(cell: string, line: number): void {
    if (isTwoFaced(cell.trim())) this.convention.doubt ??= { line, cell };
    else if (/[.,]/.test(cell)) this.convention.isProven = true;
  }
}

/** The seconds in each of UNITS. */
const UNIT_SECONDS = [86_400, 3600, 60, 1, 1e-3, 1e-6, 1e-9];
/** How far from 1970 nanoseconds reach in 64 bits. */
const NANOSECOND_REACH = 9_223_372_035;

export class TimeCells extends Cells {
  override readonly convention: Convention;
  #unit = 0;
  #farthest = 0;
  readonly #notTimes: number[] = [];

  constructor(
    marks: Marks,
    private readonly reader: TimeReader,
    private readonly wanted: DType | null,
  ) {
    super(marks);
    this.convention = { option: 'dayFirst', choice: reader.dayFirst, isProven: false, doubt: null };
  }

  get dtype(): DType {
    return this.wanted?.step ? this.wanted : this.#ownDType;
  }

  get #ownDType(): DType {
    return timeDType('M', stepOf(UNITS[this.#unit]));
  }

  protected read(cell: string, at: number, line: number): boolean {
    const { reader, convention } = this;
    if (!reader.read(cell)) return cell === 'NaT' && this.#notTimes.push(at) > 0;
    this.values[at] = reader.seconds;
    if (reader.nanoseconds > 0) this.setRest(at, reader.nanoseconds);
    if (reader.order === 'proven') convention.isProven = true;
    else if (reader.order === 'doubtful') convention.doubt ??= { line, cell };
    this.#unit = Math.max(this.#unit, reader.unit);
    this.#farthest = Math.max(this.#farthest, Math.abs(reader.seconds));
    const isFine = UNITS[this.#unit] === 'ns' || this.wanted?.step?.unit === 'ns';
    return !isFine || this.#farthest <= NANOSECOND_REACH;
  }

  override clear(): void {
    super.clear();
    this.#notTimes.length = 0;
  }

  override writeTo(target: View): void {
    const seconds = UNIT_SECONDS[this.#unit];
    let counts: BigInt64Array;
    if (seconds < 1) {
      counts = this.exactly(BigInt(Math.round(1 / seconds)), Math.round(1e9 * seconds));
    } else {
      for (let i = 0; i < this.length; i++) this.values[i] /= seconds;
      counts = new BigInt64Array(this.length);
      super.writeTo(viewOver(counts, NUMERIC.int64, this.length));
    }
    for (const at of this.#notTimes) counts[at] = NAT;
    transfer(target, viewOver(counts, this.#ownDType, this.length));
  }
}
