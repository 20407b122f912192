/** What a name that is no dtype was meant to be. A wrong hint is worse than none. */

/**
 * The names of C, Rust, Arrow, ONNX, GDAL, OpenCV and others, as `bare` leaves them. Outside NumPy,
 * an int and a float have 32 bits, and a byte has no sign.
 */
const FOREIGN = Object.entries({
  bool: 'boolean logical',
  int8: 'i8 8s char schar signedchar sbyte',
  uint8: 'u8 8u byte uchar unsignedchar unsignedbyte uint8clamped',
  int16: 'i16 16s sint16 shortint signedshort smallint',
  uint16: 'u16 16u unsignedshort unsignedshortint',
  int32: 'i32 32s sint32 int signedint',
  uint32: 'u32 32u uint unsigned unsignedint',
  int64: 'i64 64s sint64 long longlongint bigint bigint64',
  uint64: 'u64 64u unsignedlonglong unsignedlonglongint biguint64',
  ulong: 'unsignedlong unsignedlongint',
  intp: 'isize ssize ptrdiff intptr',
  uintp: 'usize size uintptr',
  float8_e4m3fn: 'f8e4m3 f8e4m3fn fp8e4m3',
  float8_e4m3fnuz: 'f8e4m3fnuz',
  float8_e5m2: 'f8e5m2 fp8e5m2',
  float8_e5m2fnuz: 'f8e5m2fnuz',
  float8_e8m0fnu: 'f8e8m0 f8e8m0fnu float8e8m0',
  bfloat16: 'bf16',
  float16: 'f16 fp16 16f halffloat',
  float32: 'f32 fp32 32f float',
  float64: 'f64 fp64 64f number doubleprecision',
  complex32: 'cfloat16 chalf complexhalf',
  complex64: 'c64 cfloat32 complexfloat floatcomplex',
  complex128: 'c128 cfloat64 complexdouble doublecomplex',
  T: 'string utf8 largestring largeutf8 stringview text varchar',
  datetime64: 'datetime timestamp',
  'datetime64[D]': 'date32 date32[day]',
  'datetime64[ms]': 'date64 date64[ms]',
  timedelta64: 'timedelta duration',
});

const NUMPY_PREFIX = /^(np|numpy|jnp)\./;
const PREFIX =
  /^((torch|tf|pa|pl|tensorproto|ctypes)\.|\w+::|(gdt|cv|dt|c|onnx_tensor_element_data_type)_|tensor\()+/;

/** A name without its case, its separators, and what its library puts around it. */
function bare(name: string): string {
  const inner = name.toLowerCase().replace(PREFIX, '');
  return inner.replace(/(_t|array|tensor)$/, '').replaceAll(/[_ ()]/g, '');
}

/** Whether one letter is missing, added, wrong or swapped with the next, but not the first. */
function isSlip(typed: string, name: string): boolean {
  // Other digits are another size, and another first letter is another kind, as in 'cint16'.
  if (typed[0] !== name[0] || typed.replaceAll(/\D/g, '') !== name.replaceAll(/\D/g, ''))
    return false;
  let at = 0;
  while (at < name.length && typed[at] === name[at]) at++;
  const [a, b] = [typed.slice(at), name.slice(at)];
  const isSwap = a.length > 1 && a[1] + a[0] + a.slice(2) === b;
  return isSwap || a.slice(1) === b || a === b.slice(1) || a.slice(1) === b.slice(1);
}

/** The name that `word` is a slip away from, if there is just one. */
function mistyped(word: string, names: readonly string[]): string | undefined {
  const near = word.length > 4 ? names.filter((name) => isSlip(word, bare(name))) : [];
  return new Set(near.map(bare)).size === 1 ? near[0] : undefined;
}

/** One of `spellings`, with any time unit, that `given` stands for. */
export function meantBy(given: string, spellings: readonly string[]): string | undefined {
  if (given.length > 64) return undefined;
  const unprefixed = given.replace(NUMPY_PREFIX, '');
  if (spellings.includes(unprefixed)) return unprefixed;
  // Aliases that NumPy 2 dropped, whose underscore `bare` would lose.
  if (unprefixed === 'float_') return 'float64';
  if (unprefixed === 'string_') return 'S';
  // Short codes are too close to each other, and their case matters.
  const names = spellings.filter((name) => /^[a-z]{3}\w*$/.test(name));
  const named = (word: string): string | undefined =>
    FOREIGN.find(([, words]) => words.split(' ').includes(word))?.[0] ??
    names.find((name) => bare(name) === word) ??
    mistyped(word, names);
  const [, stem, unit] = /^(\w+)\[([Dhms]|[mun]s)\]?$/.exec(unprefixed) ?? [];
  const time = stem && named(bare(stem));
  return time === 'datetime64' || time === 'timedelta64'
    ? `${time}[${unit}]`
    : named(bare(unprefixed));
}
