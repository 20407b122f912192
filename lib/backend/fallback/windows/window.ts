import type { Work } from '../stream/work.js';
import { fade } from './fade.js';
import { slideRanks } from './ranks.js';
import type { WindowRequest } from './request.js';
import { slide } from './slide.js';
import { scanTimes } from './times.js';

export function* window(request: WindowRequest): Work {
  const { kernel } = request;
  if (kernel === 'median' || kernel === 'quantile') yield* slideRanks(request);
  else if (kernel === 'spans') yield* scanTimes(request);
  else yield* (kernel.startsWith('ewm') ? fade : slide)(request);
}
