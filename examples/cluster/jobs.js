/** The two kinds of job: one summarises a range of rows, and their parent merges the results. */
import { FlowProducer, QueueEvents } from 'bullmq';
import { readChunks, summarize, Summary } from 'ndmask';

export const QUEUE = 'summaries';

/** With `by`, the name of a field of records, there is an entry for each of its values. */
function summarizeChunk(chunk, by) {
  return by ? summarize(chunk, { by: chunk.field(by) }) : summarize(chunk);
}

/** The summary of rows `start` to `stop` of a file, or null if it has none of them. */
export async function summarizeRange({ path, start, stop, rows, by }, onChunk) {
  let summary = null;
  for await (const chunk of readChunks(path, { start, stop, rows })) {
    summary = mergeInOrder([summary, summarizeChunk(chunk, by)]);
    await onChunk?.(chunk);
  }
  return summary;
}

/** Rounding depends on the order of merges, so it must not be the order in which jobs finish. */
export function mergeInOrder(summaries) {
  return summaries.reduce(
    (total, next) => (total && next ? total.merge(next) : (total ?? next)),
    null,
  );
}

/** Cuts files, each `{ path, length }`, into ranges of `rowsPerJob` that are read `rows` at a time. */
export function rangesOf(files, { rowsPerJob, rows, by }) {
  return files.flatMap(({ path, length }) =>
    Array.from({ length: Math.ceil(length / rowsPerJob) }, (_, i) => {
      const start = i * rowsPerJob;
      return { path, start, stop: Math.min(start + rowsPerJob, length), rows, by };
    }),
  );
}

/** A job only reads, so it may run again when its worker has died. */
export const PROCESSORS = {
  async range(job) {
    let done = 0;
    const report = (chunk) => job.updateProgress((done += chunk.shape[0]));
    return { place: job.data.place, summary: await summarizeRange(job.data, report) };
  },
  async merge(job) {
    const results = Object.values(await job.getChildrenValues());
    results.sort((a, b) => a.place - b.place);
    return mergeInOrder(results.map(({ summary }) => summary && Summary.fromJSON(summary)));
  },
};

/** Queues the ranges under one parent, and waits for the summary of them all. */
export async function summarizeOnCluster(ranges, connection) {
  const [flows, events] = [
    new FlowProducer({ connection }),
    new QueueEvents(QUEUE, { connection }),
  ];
  try {
    await events.waitUntilReady();
    const children = ranges.map((range, place) => ({
      name: 'range',
      queueName: QUEUE,
      data: { ...range, place },
      opts: { attempts: 3, failParentOnFailure: true },
    }));
    const { job } = await flows.add({ name: 'merge', queueName: QUEUE, children });
    const json = await job.waitUntilFinished(events);
    return json && Summary.fromJSON(json);
  } finally {
    await Promise.all([flows.close(), events.close()]);
  }
}
