/** Holds the times of a case against its targets. */
import { PEERS } from '../peers/index.js';

const rivalsIn = (times) =>
  Object.keys(times)
    .filter((name) => name !== 'ndmask' && !PEERS[name].isLimit)
    .toSorted((a, b) => times[a].median - times[b].median);

export const fastestOther = (times) => rivalsIn(times).find((name) => name !== 'numpy');

export const speedUp = (times, peer) => times[peer].median / times.ndmask.median;

export const winnersOver = (times) => rivalsIn(times).filter((name) => speedUp(times, name) < 1);

/** Each target with the `peer` that it meant, and its `ratio` and `isMet` if that peer ran. */
export const verdictsOf = ({ targets, times }) =>
  targets.map((target) => {
    const peer = target.peer === 'others' ? fastestOther(times) : target.peer;
    if (!(peer in times)) return target;
    const ratio = target.faster ? speedUp(times, peer) : 1 / speedUp(times, peer);
    const isMet = target.faster ? ratio >= target.faster : ratio <= target.within;
    return { ...target, peer, ratio, isMet };
  });
