import { pickAlong } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { unwrittenView } from '../operand/allocate.js';
import { transfer } from '../operand/transfer.js';
import { locate, quote, rangeError, show, typeError } from '../support/errors.js';
import { sameShape, showShape } from '../support/shape.js';
import { combined, isTally, type Tallies, type Tally, tallyOf } from './tally.js';

function refusal(expected: Tallies, given: Tallies): TypeError {
  const describe = (tallies: Tallies): string =>
    isTally(tallies) ? `dtype ${tallies.dtype.toString()}` : `fields ${show([...tallies.keys()])}`;
  return typeError('DTYPE', `cannot merge ${describe(given)} into ${describe(expected)}`);
}

function mergedTally(first: Tally, all: readonly Tallies[]): Tally {
  const { dtype, count } = first;
  const tallies = all.map((other) => {
    // Text is only counted, so its length does not matter.
    const isAlike =
      isTally(other) && (first.min ? other.dtype.equals(dtype) : other.dtype.kind === dtype.kind);
    if (!isAlike) throw refusal(first, other);
    if (sameShape(other.count.shape, count.shape)) return other;
    const [theirs, ours] = [showShape(other.count.shape), showShape(count.shape)];
    throw rangeError('SHAPE', `cannot merge a summary of shape ${theirs} into one of ${ours}`);
  });
  const stacked = tallyOf(dtype, (name, type) => {
    const stack = unwrittenView(type, [tallies.length, ...count.shape]);
    tallies.forEach((tally, i) => transfer(pickAlong(stack, 0, i), tally[name] as View));
    return stack;
  });
  return combined(stacked, [0]);
}

/** The tallies of the elements of `all` together. Fields go by name. */
export function merged(all: readonly Tallies[]): Tallies {
  const [first] = all;
  if (isTally(first)) return mergedTally(first, all);
  const records = all.map((other) => {
    const isAlike =
      !isTally(other) &&
      other.size === first.size &&
      [...first.keys()].every((key) => other.has(key));
    if (isAlike) return other;
    throw refusal(first, other);
  });
  const fields = Array.from(first.keys(), (name) => {
    try {
      return [name, merged(records.map((record) => record.get(name) as Tallies))] as const;
    } catch (error) {
      throw locate(error, `field ${quote(name)}`);
    }
  });
  return new Map(fields);
}
