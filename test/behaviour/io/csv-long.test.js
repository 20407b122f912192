// Long stretches without quotes take a path of their own. Papa Parse, which splits the same file
// once a word in each row is quoted, says what they must give.
import fc from 'fast-check';
import { readChunks, readCsvSync } from 'ndmask';
import { expect, test } from 'vitest';

const ROWS = 9000;

/** What stands in one row among the regular ones. `word` is its last cell. */
const ODD_ROWS = [
  ...['', 'NA', '-0', '+5', '007', '1e3', '.5', '5.', '-', '1.2.3', '1.234', ' 7 ', 'é', 'ı'],
  ...['1234567890123456789', '0.1234567890123456789', '+4930901820', '300', '-9999', '2020-01-02'],
]
  .flatMap((cell) => [(word) => [cell, '1.5', word], (word) => ['1', cell, word]])
  .concat(
    () => [''],
    () => ['', '', ''],
    () => ['# a remark'],
    () => ['1', '2'],
    (word) => ['1', '2', word, '4'],
    (word) => ['Total', '2', word],
  );

const OPTIONS = [
  {},
  { skipFooter: 0 },
  { skipFooter: 3 },
  { skipFooter: 5000 },
  { blankRows: 'skip' },
  { blankRows: 'mask' },
  { ragged: 'pad' },
  { ragged: 'skip' },
  { missing: [-9999] },
  { comment: '#' },
  { dtype: { id: 'i1', level: 'f4', word: 'U9' } },
];

function fileOf({ odd, delimiter, lineEnd }, word) {
  const rows = Array.from({ length: ROWS }, (_, i) => [i % 100, (i % 997) / 4 - 50, word]);
  for (const [at, make] of odd) rows[at] = make(word);
  const lines = [['id', 'level', 'word'], ...rows].map((row) => row.join(delimiter) + lineEnd);
  return Buffer.from(lines.join(''));
}

function outcome(file, options) {
  try {
    const table = readCsvSync(file, options);
    return [String(table.dtype), Buffer.from(table.filled().tobytes()).toString('base64')];
  } catch (error) {
    if (!error.code) throw error;
    return error.message;
  }
}

test('unquoted rows read as quoted ones do, errors included', () => {
  const place = fc.oneof(fc.integer({ min: 100, max: ROWS - 1 }), fc.constant(ROWS - 1));
  const files = fc.record({
    odd: fc.array(fc.tuple(place, fc.constantFrom(...ODD_ROWS)), { maxLength: 3 }),
    delimiter: fc.constantFrom(',', '\t', '|'),
    lineEnd: fc.constantFrom('\n', '\r\n'),
  });
  const agree = (file, options) => {
    expect(outcome(fileOf(file, 'barometer'), options)).toEqual(
      outcome(fileOf(file, '"barometer"'), options),
    );
  };
  fc.assert(fc.property(files, fc.constantFrom(...OPTIONS), agree), { seed: 1, numRuns: 60 });
});

test('a range of rows is found among unquoted ones', async () => {
  const file = fileOf({ odd: [], delimiter: ',', lineEnd: '\n' }, 'barometer');
  const levels = [];
  for await (const chunk of readChunks(file, { format: 'csv', rows: 700, start: 3000, stop: 8000 }))
    levels.push(...chunk.field('level').tolist());
  expect(levels).toEqual(Array.from({ length: 5000 }, (_, i) => ((i + 3000) % 997) / 4 - 50));
});
