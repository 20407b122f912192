/** The benchmark's result, as Markdown that docs/benchmarks.md can take as it is. */
import { availableParallelism, cpus, totalmem } from 'node:os';

import { RUNS } from './measure.js';

const ratio = ({ times }, a, b) => times.get(a).median / times.get(b).median;
const meetsTargets = (row) =>
  Object.entries(row.targets).every(([peer, least]) => ratio(row, peer, 'ndmask') >= least);

function formatTime({ median, spread }) {
  const decimals = median < 10 ? 2 : 1;
  return `${median.toFixed(decimals)} ± ${spread.toFixed(decimals)}`;
}

function cellsOf(row, limit) {
  const { name, times, targets } = row;
  // Rounded down, so that a near miss does not read as the target.
  const speedUp = (peer) => `${(Math.floor(10 * ratio(row, peer, 'ndmask')) / 10).toFixed(1)}x`;
  return [
    name,
    ...[...times.values()].map(formatTime),
    ...Object.keys(targets).map(speedUp),
    ...(limit ? [`${ratio(row, 'ndmask', limit).toFixed(2)}x`] : []),
    `${Object.values(targets).join('x, ')}x ${meetsTargets(row) ? 'met' : 'MISSED'}`,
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

export function report({ heading, limit }, peers, rows) {
  const speeds = Object.keys(rows[0].targets).map((peer) => `Speed / ${peer}`);
  const header = [
    'Case',
    ...peers.keys(),
    ...speeds,
    ...(limit ? [`Time / ${limit}`] : []),
    'Target',
  ];
  return [
    heading,
    `Milliseconds: the median of ${RUNS} runs ± half the interquartile range.`,
    '',
    ...markdownTable(
      header,
      rows.map((row) => cellsOf(row, limit)),
    ),
    '',
    `The target holds in ${rows.filter(meetsTargets).length} of ${rows.length} cases.`,
    '',
    `- Hardware: ${hardware()}`,
    ...[...peers].map(([name, { description }]) => `- ${name}: ${description}`),
  ].join('\n');
}
