/** `node examples/server/main.js [port]`, then `curl --data-binary @a.npy localhost:8000` */
import { summaryServer } from './server.js';

const server = summaryServer().listen(Number(process.argv[2] ?? 8000), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
