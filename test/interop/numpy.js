/** Writes .npy and .npz files for numpy.py, which makes the same arrays itself. */
import * as nd from 'ndmask';

const { ma } = nd;
process.chdir(process.argv[2]);

const DTYPES = `? i1 u1 i2 >i2 u2 i4 u4 i8 >u8 f2 f4 >f4 f8 g c8 >c16 G S3 U2 >U2 M8[ns] >m8[15m]
  bfloat16 float8_e4m3fn float8_e4m3fnuz float8_e5m2 float8_e5m2fnuz float8_e8m0fnu complex32`;

const counting = (dtype) => nd.array([1n, 2n, 4n, 8n, 16n, 32n]).astype(dtype).reshape([2, 3]);

for (const [i, dtype] of DTYPES.split(/\s+/).entries()) {
  const a = counting(dtype);
  const layouts = {
    c: a,
    fortran: a.T,
    strided: a.index('::-1', '::2'),
    scalar: a.index(1, 1),
    empty: a.index(':0'),
  };
  for (const [name, view] of Object.entries(layouts)) await nd.save(`${i}-${name}`, view);
  await nd.savez(`${i}-stored`, layouts);
  nd.savezCompressedSync(`${i}-deflated`, layouts);
  await ma.dump(ma.array(a, { mask: [0, 1, 0, 0, 0, 1], fillValue: a.index(0, 2) }), `${i}.ma`);
}

const nested = [
  ['x', 'u1'],
  ['y', 'bfloat16', [2]],
];
const fields = [
  ['id', 'u1'],
  [['Température', "温度 '\\\n"], '>f8', [2]],
  ['nested', nested],
];
const records = counting(nd.dtype(fields, { align: true }));
const wide = Array.from({ length: 5000 }, (_, i) => [`field${i}`, 'i2']);
await nd.savezCompressed('special', {
  records,
  reordered: records.fields(['nested', 'id']),
  wide: counting(wide),
  swapped: counting('>bfloat16'),
  'folder/größe': nd.arange(3_000_000),
});
await nd.savez(
  'many',
  Array.from({ length: 66_000 }, (_, i) => i),
);

const holey = ma.array(counting('u1,f4'), { hardMask: true, fillValue: [7, 0.5] });
holey.field('f1').set([0, 1], ma.masked);
await ma.dump(holey, 'records.ma');
await ma.dump(ma.array(counting('i1')), 'nomask.ma');
