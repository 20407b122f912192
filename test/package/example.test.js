import { execFileSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';

import { beforeAll, describe, expect, test } from 'vitest';

import { fromRoot, readJson } from '../../scripts/support/project.js';

const numpy = readJson('test/fixtures/birdstrikes.json');

const parseCell = (text) => (text.startsWith("'") ? text.slice(1, -1) : Number(text));

/** Reads back what console.table printed under a title, as { row: { column: value } }. */
function tableUnder(title, output) {
  const [header, ...rows] = output
    .split('\n\n')
    .find((paragraph) => paragraph.startsWith(title))
    .split('\n')
    .filter((line) => line.startsWith('│'))
    .map((line) => line.split(/ *│ */).slice(1, -1));
  const parseRow = (cells) =>
    Object.fromEntries(
      cells.flatMap((text, i) => (i && text ? [[header[i], parseCell(text)]] : [])),
    );
  return Object.fromEntries(rows.map((cells) => [cells[0], parseRow(cells)]));
}

describe.each(['native', 'fallback'])('the birdstrikes example on the %s backend', (name) => {
  let output;
  beforeAll(() => {
    const env = { ...process.env, NDMASK_BACKEND: name };
    output = stripVTControlCharacters(
      execFileSync(process.execPath, [fromRoot('examples/birdstrikes.js')], { env }).toString(),
    );
  });

  test("lays records out in NumPy's number of bytes", () => {
    const { size, itemsize, nbytes } = numpy.records;
    expect(output).toContain(`${size} records of ${itemsize} bytes, ${nbytes} bytes in all`);
  });

  test.each(Object.entries(numpy.statistics))("prints NumPy's statistics of %s", (field, row) => {
    const rounded = { mean: Number(row.mean.toFixed(2)), std: Number(row.std.toFixed(2)) };
    expect(tableUnder('Statistics', output)[field]).toEqual({ ...row, ...rounded });
  });

  test.each(Object.entries(numpy.byPhase))(
    "prints NumPy's speeds in the phase %s",
    (phase, row) => {
      const { valid, median, max } = row;
      expect(tableUnder('Speed by phase', output)[phase]).toEqual({ valid, median, max });
    },
  );

  test("prints NumPy's limits", () => {
    expect(tableUnder('Limits', output)).toEqual(numpy.limits);
  });

  test('names the backend', () => {
    expect(output).toMatch(new RegExp(`Backend: {\\s+name: '${name}'`));
  });
});
