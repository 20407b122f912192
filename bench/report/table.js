/** The report of one table: the times, then the targets. */
import { PEERS } from '../peers/index.js';
import { boldUnless, formatRatio, markdownTable, paragraphs, provenance } from './markdown.js';
import { verdictsOf, winnersOver } from './verdicts.js';

const labelOf = (peer) => PEERS[peer]?.label ?? 'other peers';

function formatTime({ median, spread, runs }, perMillisecond) {
  const decimals = [10, 100].filter((bound) => median * perMillisecond < bound).length;
  const format = (time) => (time * perMillisecond).toFixed(decimals);
  return runs > 1 ? `${format(median)} ± ${format(spread)}` : `${format(median)}, once`;
}

function formatVerdict({ peer, faster, within, ratio, isMet }) {
  if (ratio === undefined) return `${labelOf(peer)} not run`;
  const [figure, target] = faster
    ? [`${formatRatio(ratio)}x over ${labelOf(peer)}`, `≥ ${faster}`]
    : [`${formatRatio(ratio, Math.ceil)}x the time of ${labelOf(peer)}`, `≤ ${within}`];
  return boldUnless(isMet, `${figure} (${target}: ${isMet ? 'met' : 'missed'})`);
}

function targetsTable(rows) {
  const most = Math.max(...rows.map(({ targets }) => targets.length));
  const header = ['Case', 'Target', ...Array(most - 1).fill('And'), 'Loses to'];
  const cellsOf = (row) => {
    const verdicts = verdictsOf(row).map(formatVerdict);
    const padding = Array(most - verdicts.length).fill('');
    return [row.name, ...verdicts, ...padding, winnersOver(row.times).map(labelOf).join(', ')];
  };
  return markdownTable(header, rows.map(cellsOf));
}

export function reportTable({ input, peers: started, rows }, command) {
  const peers = started.filter(({ name }) => rows.some(({ times }) => name in times));
  const isQuick = rows.every(({ times }) => times.ndmask.median < 0.1);
  const [unit, perMillisecond] = isQuick ? ['Microseconds', 1000] : ['Milliseconds', 1];
  const timesOf = ({ name, times }) => [
    name,
    ...peers.map((peer) => (times[peer.name] ? formatTime(times[peer.name], perMillisecond) : '')),
  ];
  const judged = rows.flatMap(verdictsOf).filter(({ ratio }) => ratio !== undefined);
  return paragraphs(
    `${input.description}. ${unit} a call.`,
    markdownTable(['Case', ...peers.map(({ label }) => label)], rows.map(timesOf)),
    targetsTable(rows),
    `Targets met: ${judged.filter(({ isMet }) => isMet).length} of ${judged.length}.`,
    provenance(command, peers),
  );
}
