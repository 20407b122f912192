/** Puts figures into the docs. */
import { readFileSync, writeFileSync } from 'node:fs';

import { format, resolveConfig } from 'prettier';

import { ScriptError } from '../../scripts/support/commands.js';
import { fromRoot } from '../../scripts/support/project.js';
import { drawChart } from './chart.js';

const PAGE = fromRoot('docs/performance.md');
const CHART = 'performance.svg';

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->`, and nothing else. */
export async function writeSection(name, markdown) {
  const page = readFileSync(PAGE, 'utf8');
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new ScriptError(`${PAGE} lacks ${open} and ${close}.`);
  const text = `${page.slice(0, start)}${open}\n\n${markdown}\n\n${page.slice(end)}`;
  writeFileSync(PAGE, await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}

export async function writeChart(result) {
  writeFileSync(fromRoot('docs', CHART), drawChart(result));
  await writeSection('chart', `![Speed over numpy.ma, from the table below](${CHART})`);
}
