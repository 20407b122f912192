/** An HTTP service that summarises an uploaded .npy file, and answers others while it does. */
import { createServer } from 'node:http';

import { load, readChunks } from 'ndmask';
import { summarize } from 'ndmask/promises';

const LARGEST_UPLOAD = 256 * 2 ** 20;

/** The length is known in advance, so each piece is copied once, as it comes. */
async function bodyOf(request, length) {
  const body = new Uint8Array(length);
  let filled = 0;
  for await (const piece of request) {
    body.set(piece, filled);
    filled += piece.length;
  }
  return body;
}

/** `load` would copy the whole body at once, and hold up the event loop while it did. */
async function summaryOf(body, signal, summarise) {
  let total = null;
  for await (const chunk of readChunks(body)) {
    const summary = await summarise(chunk, { signal });
    total = total?.merge(summary) ?? summary;
  }
  // An array of no rows has no chunks.
  return total ?? summarise(await load(body), { signal });
}

async function answer(request, signal, summarise) {
  if (request.method !== 'POST') return [405, { error: 'POST a .npy file' }];
  const length = Number(request.headers['content-length']);
  if (!(length <= LARGEST_UPLOAD))
    return [413, { error: `send a Content-Length of at most ${LARGEST_UPLOAD}` }];
  const body = await bodyOf(request, length);
  if (body[0] !== 0x93) return [415, { error: 'the body is not a .npy file' }];
  try {
    return [200, await summaryOf(body, signal, summarise)];
  } catch (error) {
    if (error.code?.startsWith('ERR_NDMASK_')) return [422, { error: error.message }];
    throw error;
  }
}

/** The benchmark passes the synchronous `summarize`, to compare. */
export function summaryServer(summarise = summarize) {
  return createServer((request, response) => {
    const client = new AbortController();
    response.on('close', () => client.abort());
    answer(request, client.signal, summarise)
      .catch((error) => {
        if (!client.signal.aborted) console.error(error);
        return [500, { error: 'the summary failed' }];
      })
      .then(([status, body]) => {
        response
          .writeHead(status, { 'content-type': 'application/json' })
          .end(JSON.stringify(body));
      });
  });
}
