/** The example's server in a process of its own, with the synchronous or the promised summary. */
import { summarize } from 'ndmask';

import { summaryServer } from '../../examples/server/server.js';

const blocking = process.argv[2] === 'synchronous' ? (a) => summarize(a) : undefined;
const server = summaryServer(blocking).listen(0, '127.0.0.1', () =>
  process.send(server.address().port),
);
process.on('disconnect', () => process.exit());
