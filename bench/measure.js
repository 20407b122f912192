/** Checks that the peers agree on a case, and times them on it. All times are in milliseconds. */
import { ScriptError } from '../scripts/support/commands.js';

/** Peers add in different orders. One element of 10 million left out moves a mean by about 1e-7. */
const TOLERANCE = 1e-10;
/** A step of the result's format: two right answers can round to either side of a tie. */
const NARROW_TOLERANCES = { float32: 2 ** -23, float16: 2 ** -10 };

/** The machine's speed changes within a second, so peers take turns in short rounds. */
const ROUNDS = 15;
/** Each idiom is tried for this share of the budget. */
const TRIAL = 0.2;
/** Quicker calls are timed in batches, so that reading the clock does not count. */
const SHORTEST_SAMPLE = 0.5;
/** A turn starts with so many untimed calls, unless one takes longer than this and than TRIAL. */
const [WARM_UP_CALLS, ALWAYS_WARMED] = [3, 30];
/** A slow peer may overrun its budget so many times to get a median at all. */
const [FEWEST_SAMPLES, OVERRUN] = [3, 8];

function compare(label, actual, expected, { input, to }) {
  const tolerance = to ? 0 : (NARROW_TOLERANCES[input.dtype] ?? TOLERANCE);
  const isClose = (value, i) => Math.abs(actual[i] - value) <= tolerance * Math.abs(value);
  const wrong = expected.findIndex((value, i) => !isClose(value, i));
  if (wrong < 0) return;
  throw new ScriptError(
    `${label}: item ${wrong} of the fingerprint is ${actual[wrong]}, not ${expected[wrong]}.`,
  );
}

function summarize(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  function quantile(share) {
    const at = share * (sorted.length - 1);
    return sorted[Math.floor(at)] * (1 - (at % 1)) + sorted[Math.ceil(at)] * (at % 1);
  }
  const spread = (quantile(0.75) - quantile(0.25)) / 2;
  return { median: quantile(0.5), spread, runs: sorted.length };
}

/** Times calls for about `duration`, at least once, and sizes its batches by `estimate`. */
async function sample(ask, idiom, estimate, duration) {
  const samples = [];
  let spent = 0;
  do {
    const calls = Math.ceil(SHORTEST_SAMPLE / Math.max(samples.at(-1) ?? estimate, 1e-5));
    const elapsed = await ask('time', idiom, calls);
    samples.push(elapsed / calls);
    spent += elapsed;
  } while (spent < duration);
  return { samples, spent };
}

/** Checks and warms each idiom that the peer has for the case, and gives the fastest, if any. */
async function audition(peer, ask, benchCase, budget, verify) {
  const count = await ask('prepare', peer.task(benchCase));
  let best;
  for (let idiom = 0; idiom < count; idiom++) {
    const { milliseconds, fingerprint, extraBytes } = await ask('check', idiom);
    if (!peer.isLimit && peer.name !== benchCase.unchecked) verify(fingerprint);
    // A long call gains nothing from a second try, and counts as a sample.
    const isWarm = milliseconds > budget && !peer.compiles;
    const trial = isWarm
      ? { samples: [milliseconds], spent: milliseconds }
      : await sample(ask, idiom, milliseconds, TRIAL * budget);
    const estimate = summarize(trial.samples).median;
    if (best && best.estimate <= estimate) continue;
    const taken = isWarm || estimate > OVERRUN * budget ? trial : { samples: [], spent: 0 };
    best = { peer, idiom, estimate, extraBytes, ...taken };
  }
  return best;
}

async function takeTurn(entry, ask, budget, rounds) {
  const { idiom, estimate } = entry;
  // Untimed, as the previous peer has filled the caches, and allocators have let their memory go.
  if (estimate < Math.max(TRIAL * budget, ALWAYS_WARMED))
    await ask('time', idiom, Math.max(WARM_UP_CALLS, Math.ceil(SHORTEST_SAMPLE / estimate)));
  const { samples, spent } = await sample(ask, idiom, estimate, budget / rounds);
  entry.samples.push(...samples);
  entry.spent += spent;
}

/**
 * Gives each peer's time by its name. Each gets about `budget` of timed calls, and they take turns,
 * so that a slow spell of the machine falls on all of them.
 */
export async function measure([ndmask, ...others], benchCase, budget, rounds = ROUNDS) {
  let expected;
  const entries = [];
  for (const peer of [...others, ndmask]) {
    const verify = (actual) =>
      compare(`${benchCase.name}, ${peer.label}`, actual, (expected ??= actual), benchCase);
    const entry = await peer.turn((ask) => audition(peer, ask, benchCase, budget, verify));
    if (entry) entries.push(entry);
  }
  const wantsTurn = ({ samples, spent }) =>
    spent < (samples.length < FEWEST_SAMPLES ? OVERRUN * budget : budget);
  for (let round = 1; entries.some(wantsTurn); round++) {
    // A peer whose calls outlast a round sits some out, so that its runs are spread over them all.
    const isDue = ({ spent, estimate }) =>
      spent < (round / rounds) * Math.max(budget, FEWEST_SAMPLES * estimate);
    for (const entry of entries.filter(wantsTurn).filter(isDue)) {
      await entry.peer.turn((ask) => takeTurn(entry, ask, budget, rounds));
    }
  }
  return Object.fromEntries(
    entries.map(({ peer, samples, extraBytes }) => [
      peer.name,
      { ...summarize(samples), extraBytes },
    ]),
  );
}
