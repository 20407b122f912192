/** The benchmark's result, as Markdown that docs/benchmarks.md can take as it is. */
import { availableParallelism, cpus, totalmem } from 'node:os';

import { RUNS } from './measure.js';
import { LIMIT, REFERENCE, SUBJECT } from './peers/index.js';

const speedUp = ({ times }) => times.get(REFERENCE).median / times.get(SUBJECT).median;
const meetsTarget = (row) => speedUp(row) >= row.target;

function formatTime({ median, spread }) {
  const decimals = median < 10 ? 2 : 1;
  return `${median.toFixed(decimals)} ± ${spread.toFixed(decimals)}`;
}

function cellsOf(row) {
  const { name, times, target } = row;
  return [
    name,
    ...[...times.values()].map(formatTime),
    // Rounded down, so that a near miss does not read as the target.
    `${(Math.floor(10 * speedUp(row)) / 10).toFixed(1)}x`,
    `${(times.get(SUBJECT).median / times.get(LIMIT).median).toFixed(2)}x`,
    `${target}x ${meetsTarget(row) ? 'met' : 'MISSED'}`,
  ];
}

function markdownTable(header, rows) {
  const widths = header.map((_, i) => Math.max(...[header, ...rows].map((row) => row[i].length)));
  const pad = (text, i) => (i === 0 ? text.padEnd(widths[i]) : text.padStart(widths[i]));
  const rule = widths.map((width, i) => (i === 0 ? '' : ':').padStart(width, '-'));
  return [header, rule, ...rows].map((cells) => `| ${cells.map(pad).join(' | ')} |`);
}

function hardware() {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const system = `${process.platform}-${process.arch}`;
  return `${cpus()[0]?.model.trim()}, ${availableParallelism()} CPUs, ${memory}, ${system}`;
}

export function report({ shape, maskedShare }, peers, rows) {
  const header = ['Case', ...peers.keys(), `Speed / ${REFERENCE}`, `Time / ${LIMIT}`, 'Target'];
  return [
    `${shape.join(' x ')} float64, ${100 * maskedShare}% masked at random.`,
    `Milliseconds: the median of ${RUNS} runs ± half the interquartile range.`,
    '',
    ...markdownTable(header, rows.map(cellsOf)),
    '',
    `The target holds in ${rows.filter(meetsTarget).length} of ${rows.length} cases.`,
    '',
    `- Hardware: ${hardware()}`,
    ...[...peers].map(([name, { description }]) => `- ${name}: ${description}`),
  ].join('\n');
}
