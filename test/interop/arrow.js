/** Writes Arrow files into the folder that it is given, for arrow.py to read. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { array, ma, pack } from 'ndmask';
import { fromArrow, toArrow } from 'ndmask/arrow';

import { readJson } from '../../scripts/support/project.js';

const write = (name, table) =>
  writeFileSync(join(process.argv[2], name), tableToIPC(table, 'file'));

/** Rows 1 to 10 of 0, 1, 2, ..., so that memory starts at an offset. Multiples of 3 are masked. */
function counting(dtype) {
  const counts = Array.from({ length: 11 }, (_, i) => BigInt(i));
  const mask = counts.map((count) => count % 3n === 0n);
  return ma.array(array(counts).astype(dtype), { mask }).index('1:');
}

// prettier-ignore
const DTYPES = [
  '?', 'i1', 'u2', '>i4', 'u8', 'f2', 'bfloat16', 'f4', '>f8', 'U2', 'T', 'S2', 'V8',
  'M8[D]', 'M8[h]', 'M8[ms]', 'M8[ns]', 'm8[m]', 'm8[us]',
];
write('dtypes.arrow', toArrow(Object.fromEntries(DTYPES.map((dtype) => [dtype, counting(dtype)]))));

const xy = ma.array([1, null, 3, 4]).reshape([2, 2]);
const at = pack({ xy }, { xy: ['>f4', [2]] });
write('records.arrow', toArrow(pack({ at, név: [null, '日本'] }, { at: at.dtype, név: 'U2' })));

const recorded = Buffer.from(readJson('test/fixtures/arrow_ipc.json').stream, 'base64');
writeFileSync(join(process.argv[2], 'original.arrows'), recorded);
write('returned.arrow', toArrow(fromArrow(tableFromIPC(recorded))));
