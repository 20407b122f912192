/** Plain JavaScript over typed arrays and DataViews, written for one dtype and with no checks. */
import { each, load, serve } from './host.js';
import * as loops from './record-loops.js';
import { REDUCTIONS } from './reduction-loops.js';

function reduction(name, { data, mask, shape: [rows, columns] }, { axis }) {
  const { ofRange, ofColumns } = REDUCTIONS[name];
  if (axis === null) return () => ofRange(data, mask, 0, data.length);
  if (axis === 0) return () => ofColumns(data, mask, columns);
  return () =>
    new Float64Array(rows).map((_, i) => ofRange(data, mask, i * columns, (i + 1) * columns));
}

/** Times `convert` on what `setUp` makes of the records. */
const conversion =
  (convert, setUp = (bytes) => bytes) =>
  ({ bytes, mask }) => {
    const source = setUp(bytes);
    return () => convert(source, mask);
  };

const floatsOf = (bytes) => loops.unpack(bytes).f3;

await serve({
  description: `loops in Node ${process.versions.node}`,
  loaders: {
    array: ({ data, mask, shape }) => ({
      data: load(data).toTypedArray(),
      mask: load(mask).toTypedArray(),
      shape,
    }),
    records({ data, mask }) {
      const { buffer, byteOffset, byteLength } = load(data).view('u1').toTypedArray();
      const bytes = new DataView(buffer, byteOffset, byteLength);
      return { bytes, mask: load(mask).toTypedArray() };
    },
  },
  operations: {
    ...each(Object.keys(REDUCTIONS), reduction),
    pack: conversion(loops.pack, loops.unpack),
    unpack: conversion(loops.unpack),
    fieldMean: conversion(loops.fieldMean),
    fromObjects: conversion(loops.fromObjects, loops.toObjects),
    toObjects: conversion(loops.toObjects),
    fromNumbers: conversion(
      (numbers) => new Float64Array(numbers),
      (bytes) => loops.toNumbers(floatsOf(bytes)),
    ),
    toNumbers: conversion(loops.toNumbers, floatsOf),
  },
  toLists: loops.listsOf,
});
