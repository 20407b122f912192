/** Rows of one width, as the columns of a file read them. */
import { Buffer } from 'node:buffer';

import { HOST_IS_LITTLE_ENDIAN } from '../../dtype/dtype.js';

export type Row = readonly string[];

export interface Grid {
  readonly length: number;
  /** The line of the file on which a row starts. */
  lineOf(row: number): number;
  cell(row: number, column: number): string;
  slice(from: number, to: number): Grid;
}

/** A row may lack its last cells, which are then empty. */
export class RowGrid implements Grid {
  readonly length: number;

  constructor(
    private readonly rows: readonly Row[],
    private readonly lines: readonly number[],
  ) {
    this.length = rows.length;
  }

  lineOf(row: number): number {
    return this.lines[row];
  }

  cell(row: number, column: number): string {
    const cells = this.rows[row];
    return column < cells.length ? cells[column] : '';
  }

  slice(from: number, to: number): Grid {
    return new RowGrid(this.rows.slice(from, to), this.lines.slice(from, to));
  }
}

const LINE_FEED = 0x0a;

/** `charCodeAt` takes several times as long on a text that is a slice of another. */
function unitsOf(text: string): Uint16Array {
  const bytes = Buffer.allocUnsafeSlow(2 * text.length);
  bytes.write(text, 'utf16le');
  return new Uint16Array((HOST_IS_LITTLE_ENDIAN ? bytes : bytes.swap16()).buffer);
}

/** Lines without quotes, left as one text: making a string of each cell costs more than reading it. */
export class TextGrid implements Grid {
  readonly length: number;

  /** `starts` has the place of each cell, row after row, and then the end of the last line. */
  private constructor(
    private readonly text: string,
    readonly units: Uint16Array,
    private readonly starts: Int32Array,
    private readonly width: number,
    private readonly firstLine: number,
  ) {
    this.length = (starts.length - 1) / width;
  }

  /** Null unless every line of `text`, which ends with a line feed, has `width` cells. */
  static over(text: string, delimiter: string, width: number, firstLine: number): TextGrid | null {
    const units = unitsOf(text);
    const starts = new Int32Array(units.length + 1);
    const code = delimiter.charCodeAt(0);
    let cells = 0;
    let rowEnd = width;
    for (let at = 0; at < units.length; at++) {
      const unit = units[at];
      if (unit !== code && unit !== LINE_FEED) continue;
      starts[++cells] = at + 1;
      if (unit === code) continue;
      if (cells !== rowEnd) return null;
      rowEnd += width;
    }
    return new TextGrid(text, units, starts.subarray(0, cells + 1), width, firstLine);
  }

  lineOf(row: number): number {
    return this.firstLine + row;
  }

  startOf(row: number, column: number): number {
    return this.starts[row * this.width + column];
  }

  endOf(row: number, column: number): number {
    return this.startOf(row, column + 1) - 1;
  }

  cell(row: number, column: number): string {
    return this.text.slice(this.startOf(row, column), this.endOf(row, column));
  }

  row(row: number): Row {
    return Array.from({ length: this.width }, (_, column) => this.cell(row, column));
  }

  hasBlankRow(): boolean {
    for (let row = 0; row < this.length; row++)
      if (this.startOf(row + 1, 0) - this.startOf(row, 0) === this.width) return true;
    return false;
  }

  slice(from: number, to: number): TextGrid {
    const { text, units, starts, width } = this;
    return new TextGrid(
      text,
      units,
      starts.subarray(from * width, to * width + 1),
      width,
      this.lineOf(from),
    );
  }
}
