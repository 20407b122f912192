/** The report of the variants: a grid of ratios, then one of memory. */
import { MOST_EXTRA_BYTES } from '../cases.js';
import { boldUnless, formatRatio, markdownTable, paragraphs, provenance } from './markdown.js';
import { verdictsOf } from './verdicts.js';

/** A row for each case, and a column for each `[heading, cellOf(index)]`. */
const grid = (cases, columns) =>
  markdownTable(
    ['Case', ...columns.map(([heading]) => heading)],
    cases.map(({ name }, i) => [name, ...columns.map(([, cellOf]) => cellOf(i))]),
  );

function formatSpeedUp(row) {
  const [{ ratio, isMet }] = verdictsOf(row);
  return ratio === undefined ? '' : boldUnless(isMet, formatRatio(ratio));
}

function formatMemory(bytes) {
  if (bytes === null) return '';
  return boldUnless(bytes <= MOST_EXTRA_BYTES, String(Math.max(0, Math.round(bytes / 1e6))));
}

export function reportCliffs(results, command) {
  const variants = Object.entries(results);
  const [[, { rows: cases, peers }]] = variants;
  const columns = (format) => variants.map(([name, { rows }]) => [name, (i) => format(rows[i])]);
  const verdicts = variants.flatMap(([, { rows }]) => rows.flatMap(verdictsOf));
  const losses = verdicts.filter(({ isMet }) => isMet === false).length;
  return paragraphs(
    `Speed over numpy.ma. ndmask is slower in ${losses} of ${verdicts.length} cells, in bold.`,
    grid(cases, columns(formatSpeedUp)),
    `Peak memory beyond the result in MB, in bold above ${MOST_EXTRA_BYTES / 1e6}.`,
    grid(
      cases,
      columns(({ times }) => formatMemory(times.ndmask.extraBytes)),
    ),
    provenance(command, peers),
  );
}
