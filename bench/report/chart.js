/** Bars of speed over numpy.ma, in colours that read on a light page and on a dark one. */
import { hasNumpyTarget } from '../cases.js';
import { PEERS } from '../peers/index.js';
import { fastestOther, speedUp } from './verdicts.js';

const [WIDTH, LEFT, RIGHT, TOP, ROW, BAR] = [720, 110, 130, 56, 32, 12];
const [BLUE, GREY, INK] = ['#2f81f7', '#9aa4af', '#768390'];

const text = (x, y, content, attributes = '') =>
  `<text x="${x.toFixed(1)}" y="${y}"${attributes}>${content}</text>`;
const bar = (x, y, width, fill) =>
  `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${BAR}" rx="2" fill="${fill}"/>`;

function barsOf({ times }) {
  const ours = speedUp(times, 'numpy');
  const other = fastestOther(times);
  const bars = [{ speed: ours, fill: BLUE, label: '' }];
  if (!other) return bars;
  return [...bars, { speed: ours / speedUp(times, other), fill: GREY, label: PEERS[other].label }];
}

export function drawChart({ input, rows: all }) {
  const rows = all.filter((row) => row.axis === null && hasNumpyTarget(row));
  const longest = Math.max(...rows.flatMap(barsOf).map(({ speed }) => speed));
  const height = TOP + ROW * rows.length;
  const drawRow = (row, i) => [
    text(LEFT - 8, TOP + ROW * i + BAR + 4, row.operation, ' text-anchor="end"'),
    ...barsOf(row).flatMap(({ speed, fill, label }, place) => {
      const y = TOP + ROW * i + (BAR + 1) * place;
      const width = ((WIDTH - LEFT - RIGHT) * speed) / longest;
      const caption = `${speed.toFixed(1)}x ${label}`.trim();
      return [
        bar(LEFT, y, width, fill),
        text(LEFT + width + 5, y + 10, caption, ' font-size="11"'),
      ];
    }),
  ];
  const title = `Speed over numpy.ma: ${input.description}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" ` +
      `viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13" fill="${INK}">`,
    `<title>${title}</title>`,
    text(LEFT, 16, title, ' font-weight="bold"'),
    bar(LEFT, 28, BAR, BLUE),
    text(LEFT + 18, 39, 'ndmask'),
    bar(LEFT + 90, 28, BAR, GREY),
    text(LEFT + 108, 39, 'the fastest other peer'),
    ...rows.flatMap(drawRow),
    '</svg>\n',
  ].join('\n');
}
