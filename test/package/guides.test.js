/** Runs the programs of the guides on real data, and compares them with pandas and xarray. */
import { readFileSync } from 'node:fs';

import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';

import { downloadSamples, OfflineError, SAMPLES } from '../../scripts/steps/samples.js';
import { fromRoot, readJson } from '../../scripts/support/project.js';
import { findBlocks, runBlocks } from './docs/blocks.js';

const programsOf = (page) => findBlocks(readFileSync(fromRoot(page), 'utf8'));
const [telemetry] = programsOf('docs/telemetry.md');
const [winters, months] = programsOf('docs/rasters.md');
const pandas = readJson('test/fixtures/telemetry.json');
const xarray = readJson('test/fixtures/rasters.json');

/** The problems with a program's claims, and with the arrays that `results` names. */
async function problemsOf(program, results, expected, files = []) {
  const code = `${program.code}
    import { deepEqual } from 'node:assert/strict';
    for (const [name, wanted] of Object.entries(${JSON.stringify(expected)})) {
      const got = ma.array((${results})[name]).astype('float64').ravel().tolist();
      const isClose = (x, i) => x !== null && wanted[i] !== null && Math.abs(x - wanted[i]) < 1e-9;
      deepEqual({ [name]: got.map((x, i) => (isClose(x, i) ? wanted[i] : x)) }, { [name]: wanted });
    }`;
  const [problems] = await runBlocks([{ ...program, code }], files);
  return problems;
}

let offline;
beforeAll(async () => {
  try {
    await downloadSamples();
  } catch (error) {
    if (!(error instanceof OfflineError) || process.env.CI) throw error;
    offline = error.message;
    console.warn(`The guide to rasters is not tested. ${offline}`);
  }
}, 120_000);

afterEach(() => vi.unstubAllEnvs());

describe.each(['native', 'fallback'])('on the %s backend', (backend) => {
  const files = SAMPLES.map(({ path }) => path);

  test("the guide to telemetry gives pandas' results", async () => {
    vi.stubEnv('NDMASK_BACKEND', backend);
    const results = `{
      ...answer,
      filledCounts: byTag.count(filled),
      filledMeans: byTag.mean(filled),
      smoothCounts: byTag.count(smooth),
      smoothMeans: byTag.mean(smooth),
      track: track.field('smooth'),
    }`;
    expect(await problemsOf(telemetry, results, pandas.expected)).toEqual([]);
  });

  test("the zonal statistics and trends of rasters are xarray's", async ({ skip }) => {
    skip(offline !== undefined, offline);
    vi.stubEnv('NDMASK_BACKEND', backend);
    expect(
      await problemsOf(winters, '{ zonalMean, zonalMax, trend }', xarray.winters, files),
    ).toEqual([]);
  });

  test("the climatology and anomalies of rasters are xarray's", async ({ skip }) => {
    skip(offline !== undefined, offline);
    vi.stubEnv('NDMASK_BACKEND', backend);
    const results = `{
      climatology: climatology.index(':', '::9', '::36'),
      anomalies: anomalies.index('::5', '::9', '::36'),
      warmth,
    }`;
    expect(await problemsOf(months, results, xarray.months, files)).toEqual([]);
  });
});

test('a result that differs is reported', async () => {
  const problems = await problemsOf(telemetry, 'answer', { days: [0, 0, 0, 0] });
  expect(problems).toEqual([expect.stringContaining('ERR_ASSERTION')]);
});
