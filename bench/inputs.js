/** Writes the files that every peer loads. Their values come from fixed seeds. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { arange, ma, pack, random, saveSync, writeCsvSync } from 'ndmask';

const SHORTEST_SCALED_AXIS = 1_000;

/** From 1 to 100: never 0, which stands for a missing element when results are compared. */
function uniform(size, seed) {
  random.seed(seed);
  return random.uniform({ low: 1, high: 100, size });
}

const maskOf = (size, share, seed) => uniform(size, seed).less(1 + 99 * share);

function writeRecords(path, { size, dtype }) {
  const types = ['i8', 'f4', 'f4', 'f8', 'u1', 'u2'];
  const columns = types.map((type, i) => [`f${i}`, uniform(size, i).astype(type)]);
  saveSync(path, pack(Object.fromEntries(columns), dtype));
}

function writeTable(path, { size, masked }) {
  const column = (seed) =>
    ma.array(uniform(size, seed).round(4), { mask: maskOf(size, masked, seed + 10) });
  const columns = { id: arange(size).astype('i8'), x: column(1), y: column(2), z: column(3) };
  writeCsvSync(path, pack(columns, { id: 'i8', x: 'f8', y: 'f8', z: 'f8' }));
}

const KINDS = {
  array: {
    noun: ({ dtype }) => dtype,
    file: ({ dtype }) => `${dtype}.npy`,
    write: (path, { size, dtype }) => saveSync(path, uniform(size, 0).astype(dtype)),
  },
  records: {
    noun: ({ dtype }) => `records of \`${dtype}\``,
    file: () => 'records.npy',
    write: writeRecords,
  },
  csv: {
    noun: () => 'rows of an integer and three decimals',
    file: () => 'table.csv',
    write: writeTable,
  },
};

function scaleLongestAxis(shape, scale) {
  const longest = Math.max(...shape);
  const scaled = Math.max(Math.min(longest, SHORTEST_SCALED_AXIS), Math.round(longest * scale));
  return shape.with(shape.indexOf(longest), scaled);
}

/** The input at this scale, with a `description` and the paths of its flat `data` and `mask`. */
export function writeInput(input, scale, folder) {
  const { kind, masked } = input;
  const shape = scaleLongestAxis(input.shape, scale);
  const size = shape.reduce((product, length) => product * length);
  const fileOnce = (name, write) => {
    const path = join(folder, `${size}-${name}`);
    if (!existsSync(path)) write(path);
    return path;
  };
  const lengths = shape.map((length) => length.toLocaleString('en')).join(' x ');
  const gaps = masked > 0 ? `, ${100 * masked}% missing at random` : '';
  return {
    ...input,
    shape,
    size,
    description: `${lengths} ${KINDS[kind].noun(input)}${gaps}`,
    data: fileOnce(KINDS[kind].file(input), (path) => KINDS[kind].write(path, { ...input, size })),
    mask: fileOnce(`mask-${masked}.npy`, (path) => saveSync(path, maskOf(size, masked, 10))),
  };
}
