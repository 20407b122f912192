/** Pieces of Markdown that read well in a terminal too. */
import { availableParallelism, cpus, totalmem } from 'node:os';

export const paragraphs = (...parts) => parts.join('\n\n');

export const boldUnless = (isGood, text) => (isGood ? text : `**${text}**`);

/** Rounded against ndmask, so that a near miss does not read as the target. */
export function formatRatio(ratio, round = Math.floor) {
  const decimals = [10, 100].filter((bound) => ratio < bound).length;
  return (round(ratio * 10 ** decimals) / 10 ** decimals).toFixed(decimals);
}

export function markdownTable(header, rows) {
  const all = [header, ...rows];
  const widths = header.map((_, i) => Math.max(3, ...all.map((row) => row[i].length)));
  const pad = (text, i) => (i === 0 ? text.padEnd(widths[i]) : text.padStart(widths[i]));
  const rule = widths.map((width, i) => (i === 0 ? '' : ':').padStart(width, '-'));
  return [header, rule, ...rows].map((cells) => `| ${cells.map(pad).join(' | ')} |`).join('\n');
}

/** The command, the hardware and the versions behind some figures. */
export function provenance(command, peers) {
  const hardware = [
    `${availableParallelism()} CPUs of ${cpus()[0]?.model.trim()}`,
    `${Math.round(totalmem() / 2 ** 30)} GiB`,
    `${process.platform}-${process.arch}`,
    `Node ${process.versions.node}`,
  ];
  const versions = peers.map(({ description }) => description);
  return `\`${command}\` on ${hardware.join(', ')}.\nPeers: ${versions.join('; ')}.`;
}
