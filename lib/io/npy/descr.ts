/** dtypes to and from the `descr` of an .npy header. */
import { type FieldDescr, tupleText } from '../../dtype/describe.js';
import { type DType, NUMERIC, subarrayOf } from '../../dtype/dtype.js';
import { isRaw } from '../../dtype/families.js';
import { parseText, withShape } from '../../dtype/parse-text.js';
import { type FieldDraft, structOf } from '../../dtype/structured.js';
import { quote, rangeError, show, typeError } from '../../support/errors.js';
import { corrupt, isCountList } from '../corruption.js';
import { List, type Literal } from './literal.js';

/** What `np.save` writes for two types of ml_dtypes, and `np.load` itself cannot read. */
const ML_DTYPES_CODES: ReadonlyMap<string, DType> = new Map<string, DType>([
  ['f1', NUMERIC.float8_e5m2],
  ['c4', NUMERIC.complex32],
]);

const LONGEST_CODE = 100;

function dtypeOfCode(code: string, rawAs: DType | null): DType {
  if (code.length > LONGEST_CODE) throw corrupt(`${show(code)} is not a dtype`);
  const dtype = ML_DTYPES_CODES.get(code.slice(1)) ?? parseText(code, false);
  if (dtype.hasobject) {
    const reason = 'it holds pickled Python objects, and unpickling can run any code';
    throw rangeError('FILE', `${reason}; save it from Python as numbers, or as text of dtype 'U'`);
  }
  const named = isRaw(dtype) && rawAs?.itemsize === dtype.itemsize ? rawAs : dtype;
  return /^[<>]/.test(code) && !named.swapped ? named.newbyteorder(code[0]) : named;
}

function recordOf(fields: readonly Literal[], rawAs: DType | null): DType {
  const drafts: FieldDraft[] = [];
  let offset = 0;
  for (const field of fields) {
    const [label, ...type] = Array.isArray(field) ? field : [];
    const [title, name] = Array.isArray(label) ? label : [null, label];
    if (typeof name !== 'string') throw corrupt(`${show(field)} is not a field`);
    const dtype = dtypeOfDescr(type.length === 1 ? type[0] : type, name === '' ? null : rawAs);
    const isPadding = name === '' && isRaw(dtype.base);
    if (!isPadding)
      drafts.push({ name, dtype, offset, title: typeof title === 'string' ? title : null });
    offset += dtype.itemsize;
  }
  return structOf(drafts, false, offset);
}

/** Raw bytes that are as wide as `rawAs` take that dtype. */
export function dtypeOfDescr(descr: Literal | undefined, rawAs: DType | null): DType {
  if (typeof descr === 'string') return dtypeOfCode(descr, rawAs);
  if (descr instanceof List) return recordOf(descr.items, rawAs);
  if (Array.isArray(descr) && descr.length === 2) {
    const [base, extra] = descr;
    // Older versions of NumPy wrote metadata here, such as that of h5py.
    if (extra instanceof Map) return dtypeOfDescr(base, rawAs);
    if (typeof extra === 'number' || isCountList(extra))
      return withShape(dtypeOfDescr(base, rawAs), extra);
  }
  throw corrupt(`the header has ${show(descr)} where a dtype belongs`);
}

/** The nearest dtype that a `descr` can spell. It holds the same values. */
export function storableDType(dtype: DType): DType {
  if (dtype.hasobject) {
    const problem = `NumPy stores ${dtype.toString()} only as a pickle, which is never written`;
    throw typeError('DTYPE', `${problem}; use astype() first, with 'U' for text`);
  }
  if (dtype.subdtype) {
    const inner = storableDType(dtype.base);
    return subarrayOf(inner.base, [...dtype.shape, ...inner.shape]);
  }
  // NumPy knows the types of ml_dtypes by name only, which leaves no place for a byte order.
  if (dtype.members === null) return dtype.type.isNumPy ? dtype : dtype.newbyteorder('<');
  const fields = dtype.members.map((field) => ({ ...field, dtype: storableDType(field.dtype) }));
  const isInOrder = dtype.members.every(
    ({ offset }, i, all) => i === 0 || offset >= all[i - 1].offset + all[i - 1].dtype.itemsize,
  );
  const keepsSizes = fields.every(
    (field, i) => field.dtype.itemsize === dtype.members?.[i].dtype.itemsize,
  );
  if (isInOrder && keepsSizes) return structOf(fields, false, dtype.itemsize);
  return structOf(fields.map((field) => ({ ...field, offset: undefined })));
}

function formatText(format: FieldDescr[1]): string {
  if (typeof format === 'string') return quote(format.replace(/^[<|](?=[a-z]{2})/, ''));
  const fields = format.map(([label, inner, shape]) => {
    const name = typeof label === 'string' ? quote(label) : tupleText(label.map(quote));
    return tupleText([name, formatText(inner), ...(shape ? [tupleText(shape)] : [])]);
  });
  return `[${fields.join(', ')}]`;
}

/** The Python literal for a dtype that `storableDType` gave. */
export function descrText(dtype: DType): string {
  return formatText(dtype.members ? dtype.descr : dtype.str);
}
