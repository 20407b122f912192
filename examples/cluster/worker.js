/** `node worker.js HOST PORT [LOCK_MS]`: takes jobs from the Redis there until it is stopped. */
import { Worker } from 'bullmq';

import { PROCESSORS, QUEUE } from './jobs.js';

const [host, port, lock = 30_000] = process.argv.slice(2);

const worker = new Worker(QUEUE, (job) => PROCESSORS[job.name](job), {
  connection: { host, port: Number(port) },
  // The job of a worker that has been silent for this long goes to another.
  lockDuration: Number(lock),
  stalledInterval: Number(lock),
  maxStalledCount: 3,
});
worker.on('error', (error) => console.error(error));
worker.on('progress', (job, rows) => console.log(`range ${job.data.place}: ${rows} rows`));
process.once('SIGTERM', () => worker.close());
