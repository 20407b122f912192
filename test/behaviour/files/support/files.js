import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';

import * as nd from 'ndmask';
import { onTestFinished } from 'vitest';

export const RECORDED = JSON.parse(
  readFileSync(new URL('../../../fixtures/files.json', import.meta.url), 'utf8'),
);

export const unpacked = (file) => inflateSync(Buffer.from(file, 'base64'));

/** An empty folder that lasts as long as the test, as a function from names to paths in it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'ndmask-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return (name = '') => join(folder, name);
}

export function arrayOf({ dtype, shape, bytes }) {
  return new nd.NDArray(shape, { dtype, buffer: Uint8Array.from(Buffer.from(bytes, 'hex')) });
}

/** All that makes two arrays equal, for `toEqual`. */
export const contents = (a) => [String(a.dtype), a.shape, Buffer.from(a.tobytes()).toString('hex')];

export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value)]));

/** An .npy file of version 2 with any header. */
export function npyWith(header, data = []) {
  const start = Buffer.from('\u0093NUMPY\u0002\0....', 'latin1');
  start.writeUInt32LE(header.length, 8);
  return Buffer.concat([start, Buffer.from(header, 'latin1'), Buffer.from(data)]);
}

export const npyOf = (descr, shape, data) =>
  npyWith(`{'descr': ${descr}, 'fortran_order': False, 'shape': ${shape}}`, data);

/** A safetensors file with any header. */
export function safetensorsWith(header, dataLength) {
  const [start, json] = [Buffer.alloc(8), Buffer.from(JSON.stringify(header))];
  start.writeUInt32LE(json.length);
  return Buffer.concat([start, json, Buffer.alloc(dataLength)]);
}
