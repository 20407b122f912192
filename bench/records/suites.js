/** Records to and from columns, and arrays to and from JavaScript lists. */
import { array, pack, unpack } from 'ndmask';

import { checksum } from '../input.js';
import { inThisProcess, NDMASK, NODE, withNumpy } from '../peers/hosts.js';
import { FORMATS, makeColumns, RECORD } from './data.js';
import * as loops from './loops.js';

const LOOP = 'DataView loop';
const [ROWS, LISTED_ROWS] = [10_000_000, 1_000_000];

function checksums(result) {
  if (ArrayBuffer.isView(result)) return [checksum(result)];
  if (result.tobytes) return checksums(result.tobytes());
  if (!Array.isArray(result)) return Object.values(result).flatMap(checksums);
  const isNumbers = typeof result[0] === 'number';
  return checksums((isNumbers ? loops.fromNumbersByLoop : loops.fromObjectsByLoop)(result));
}

const peerOf = (description, operations) => ({
  description,
  ...inThisProcess(({ operation }) => operations[operation](), checksums),
});

const casesOf = (operations, targets) =>
  operations.map((operation) => ({ operation, name: operation, targets }));

const typed = (columns) =>
  Object.fromEntries(Object.entries(columns).map(([name, a]) => [name, a.toTypedArray()]));

export const COLUMNS = {
  cases: casesOf(['pack', 'unpack'], { NumPy: 2, [LOOP]: 3 }),
  reference: 'NumPy',
  prepare() {
    const columns = makeColumns(ROWS);
    const [records, arrays] = [pack(columns, RECORD), typed(columns)];
    const bytes = loops.packByLoop(arrays);
    return {
      heading: `${ROWS} records of ${FORMATS}, into new memory.`,
      peers: {
        ndmask: () =>
          peerOf(NDMASK, { pack: () => pack(columns, RECORD), unpack: () => unpack(records) }),
        NumPy: () => withNumpy('bench/records/numpy_records.py', [FORMATS, ROWS]),
        [LOOP]: () =>
          peerOf(NODE, {
            pack: () => loops.packByLoop(arrays),
            unpack: () => loops.unpackByLoop(bytes),
          }),
      },
    };
  },
};

export const LISTS = {
  cases: casesOf(['fromObjects', 'toObjects', 'fromNumbers', 'toNumbers'], { [LOOP]: 0.5 }),
  reference: LOOP,
  prepare() {
    const columns = makeColumns(LISTED_ROWS);
    const [records, bytes] = [pack(columns, RECORD), loops.packByLoop(typed(columns))];
    const floats = new DataView(columns.f3.tobytes().buffer);
    const [objects, numbers] = [loops.toObjectsByLoop(bytes), loops.toNumbersByLoop(floats)];
    return {
      heading: `Lists of ${LISTED_ROWS} objects with the fields ${FORMATS}, and of as many numbers.`,
      peers: {
        ndmask: () =>
          peerOf(NDMASK, {
            fromObjects: () => array(objects, { dtype: RECORD }),
            toObjects: () => records.tolist(),
            fromNumbers: () => array(numbers),
            toNumbers: () => columns.f3.tolist(),
          }),
        [LOOP]: () =>
          peerOf(NODE, {
            fromObjects: () => loops.fromObjectsByLoop(objects),
            toObjects: () => loops.toObjectsByLoop(bytes),
            fromNumbers: () => loops.fromNumbersByLoop(numbers),
            toNumbers: () => loops.toNumbersByLoop(floats),
          }),
      },
    };
  },
};
