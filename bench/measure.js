/** Checks that the peers agree on a case, and times them on it. */
import { ScriptError } from '../scripts/support/commands.js';

/** Peers add in different orders. One element of 10 million left out moves a mean by about 1e-7. */
const RELATIVE_TOLERANCE = 1e-11;

const ROUNDS = 7;
const RUNS_PER_ROUND = 3;
export const RUNS = ROUNDS * RUNS_PER_ROUND;

const isClose = (actual, expected) =>
  Math.abs(actual - expected) <= RELATIVE_TOLERANCE * Math.abs(expected);

export async function checkResults(peers, benchCase, referenceName) {
  const reference = await peers.get(referenceName).result(benchCase);
  for (const [name, peer] of peers) {
    const expected = peer.expected ?? reference;
    const actual = await peer.result(benchCase);
    const refuse = (problem) => new ScriptError(`${benchCase.name}: ${name} gives ${problem}`);
    if (actual.length !== expected.length) {
      throw refuse(`${actual.length} results instead of ${expected.length}`);
    }
    const wrong = expected.findIndex((value, i) => !isClose(actual[i], value));
    if (wrong >= 0) throw refuse(`${actual[wrong]} instead of ${expected[wrong]} at ${wrong}`);
  }
}

function summarize(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const quantile = (share) => sorted[Math.round(share * (sorted.length - 1))];
  return { median: quantile(0.5), spread: (quantile(0.75) - quantile(0.25)) / 2 };
}

/** Peers take turns, so that a slow spell of the machine falls on all of them. */
export async function timePeers(peers, benchCase) {
  const times = new Map([...peers.keys()].map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, peer] of peers) {
      await peer.time(benchCase); // Untimed, as the previous peer has just filled the caches.
      for (let run = 0; run < RUNS_PER_ROUND; run++) {
        times.get(name).push(await peer.time(benchCase));
      }
    }
  }
  return new Map([...times].map(([name, runs]) => [name, summarize(runs)]));
}
