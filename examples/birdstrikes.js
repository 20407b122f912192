// From a table with gaps to binary records, and from those to statistics: `npm start`.
import { backend, dtype, finfo, frombuffer, groupBy, iinfo, ma, pack, readCsv } from 'ndmask';

// 10,000 reports from the FAA Wildlife Strike Database. Many give no speed, and are masked there.
const csv = new URL('../data/birdstrikes.csv', import.meta.resolve('vega-datasets'));
const reports = await readCsv(csv);

// 1. Describe one record, as you would a C struct.
const Strike = dtype([
  ['year', 'int16'],
  ['repairCost', 'int32'],
  ['otherCost', 'int32'],
  ['speed', 'float32'],
]);

// 2. Pack columns into records. Bytes cannot be blank, so a sentinel stands for each gap.
const MISSING = -9999;
const yearsSince1970 = reports.field('Flight Date').astype('datetime64[Y]').astype('int64');
const columns = {
  year: yearsSince1970.add(1970).filled(MISSING),
  repairCost: reports.field('Cost Repair').filled(MISSING),
  otherCost: reports.field('Cost Other').filled(MISSING),
  speed: reports.field('Speed IAS in knots').filled(MISSING),
};
const bytes = pack(columns, Strike).tobytes();

// 3. Whoever receives the bytes views them as records again. Nothing is parsed or copied.
const strikes = frombuffer(bytes, { dtype: Strike });
console.log(`${strikes.size} records of ${Strike.itemsize} bytes, ${bytes.length} bytes in all`);

// 4. Mask the sentinel, and every statistic leaves the gaps out.
const toTwoPlaces = (value) => Number(value.toFixed(2));
const statistics = {};
for (const name of Strike.names) {
  const values = ma.maskedValues(strikes.field(name), MISSING);
  statistics[name] = {
    valid: values.count(),
    missing: values.size - values.count(),
    min: values.min(),
    max: values.max(),
    median: ma.median(values),
    mean: toTwoPlaces(values.mean()),
    std: toTwoPlaces(values.std()),
  };
}
console.log('\nStatistics (costs in dollars, speed in knots)');
console.table(statistics);

// 5. Group once, and ask for any statistic of each group.
const phases = groupBy(reports.field('Phase of flight'));
const speed = ma.maskedValues(strikes.field('speed'), MISSING);
const [valid, median, max] = [phases.count(speed), phases.median(speed), phases.max(speed)];
const byPhase = {};
for (const [i, phase] of phases.keys.tolist().entries()) {
  byPhase[phase] = { valid: Number(valid.get(i)), median: median.get(i), max: max.get(i) };
}
console.log('\nSpeed by phase of flight');
console.table(byPhase);

// 6. Ask what each field can hold: finfo describes floats, and iinfo integers.
const limits = {};
for (const name of Strike.names) {
  const type = Strike.fields[name].dtype;
  limits[name] = type.kind === 'f' ? finfo(type) : iinfo(type);
}
console.log('\nLimits');
console.table(limits, ['dtype', 'bits', 'min', 'max', 'eps']);

// 7. The loops ran in C++ if the addon loaded. The fallback gives the same numbers.
console.log('\nBackend:', backend());
