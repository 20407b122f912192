/** How far each window of time reaches. */
import { isInexact, NUMERIC } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import { firstDayOf, floorQuotient, monthOf } from '../../../scalar/calendar.js';
import { arithmeticFor } from '../arithmetic.js';
import { CHUNK } from '../stream/stream.js';
import type { Work } from '../stream/work.js';
import type { WindowRequest } from './request.js';
import { forEachSeries, getterOf, type Series } from './series.js';

type Time = number | bigint;

/** For the end of a window, a test of whether an earlier time lies within it. */
type Reach = (end: Time) => (time: Time) => boolean;

/** The days from the same day of an earlier month, or from its last if it is too short. */
function daysInMonthsBefore(day: bigint, months: number): bigint {
  const month = monthOf(day);
  const earlier = month - BigInt(months);
  const [same, last] = [
    firstDayOf(earlier) + day - firstDayOf(month),
    firstDayOf(earlier + 1n) - 1n,
  ];
  return day - (same < last ? same : last);
}

function reachOf({ dtype, parameters, months }: WindowRequest): Reach {
  if (isInexact(dtype)) {
    const step = getterOf(parameters as View, NUMERIC.float64)(0);
    return (end) => (time) => time > Number(end) - step || time >= end;
  }
  const given = getterOf<bigint>(parameters as View, NUMERIC.uint64)(0);
  let [day, reach]: [bigint | null, bigint] = [null, given];
  return (time) => {
    const end = BigInt(time);
    if (months > 0 && given > 0n && floorQuotient(end, given) !== day) {
      day = floorQuotient(end, given);
      reach = daysInMonthsBefore(day, months) * given - 1n;
    }
    const edge = end - reach;
    return (earlier) => earlier >= edge;
  };
}

export function scanTimes(request: WindowRequest): Work {
  const reach = reachOf(request);
  function* scanOne({ length, at, put, isDue }: Series<Time>): Work {
    const timeAt = (place: number): Time => at(place) ?? 0;
    for (let place = 0, start = 0; place < length; place++) {
      const isWithin = reach(timeAt(place));
      // The start goes back where several days have the last of a shorter month before them.
      const mayGoBack = request.months > 0;
      for (; mayGoBack && start > 0 && isWithin(timeAt(start - 1)); start--)
        if (isDue()) yield CHUNK;
      for (; start < place && !isWithin(timeAt(start)); start++) if (isDue()) yield CHUNK;
      put(place, place + 1 - start);
      if (isDue()) yield CHUNK;
    }
  }
  return forEachSeries(request, arithmeticFor(request.dtype).dtype, scanOne, NUMERIC.float64);
}
