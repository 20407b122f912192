import { type MaskedArray, readCsv, readCsvSync, type Struct, writeCsv } from 'ndmask';
import { expectTypeOf } from 'vitest';

expectTypeOf(readCsvSync('a.csv')).toEqualTypeOf<MaskedArray<Struct>>();
expectTypeOf(readCsv(new Uint8Array(), { dtype: 'f4' })).resolves.toEqualTypeOf<
  MaskedArray<'float32'>
>();
expectTypeOf(readCsvSync('a.csv', { dtype: { t: 'i8', v: 'f4' } }).field('v')).toEqualTypeOf<
  MaskedArray<'float32'>
>();
expectTypeOf(writeCsv('a.csv', readCsvSync('b.csv'))).toEqualTypeOf<Promise<void>>();

// @ts-expect-error an unknown option
readCsvSync('a.csv', { sep: ';' });
// @ts-expect-error no such dtype
readCsvSync('a.csv', { dtype: 'float33' });
