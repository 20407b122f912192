/** dtypes to and from the `descr` of an .npy header. */
import { type DType, type FieldDescr, NUMERIC, subarrayOf } from '../../dtype/dtype.js';
import { isRaw } from '../../dtype/families.js';
import { parseText, withShape } from '../../dtype/parse-text.js';
import { type FieldDraft, structOf } from '../../dtype/structured.js';
import { quote, rangeError, show, typeError } from '../../support/errors.js';
import { tupleText } from '../../support/shape.js';
import { corrupt, isCountList } from '../corruption.js';
import type { LiteralReader } from './literal.js';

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

/** What making a dtype costs, in items of a header. */
const [DTYPE_ITEMS, RECORD_ITEMS] = [3, 12];

/** Builds a dtype as its text is read, and so stops at the first item that cannot be part of one. */
export class DescrReader {
  /** Most fields of a wide record share a few codes. */
  readonly #known = new Map<string, DType>();

  constructor(private readonly literals: LiteralReader) {}

  /** Raw bytes that are as wide as `rawAs` take that dtype. */
  dtype(rawAs: DType | null): DType {
    const next = this.literals.peek();
    if (next === '[') return this.#record(rawAs);
    if (next === '(') return this.#shaped(rawAs);
    const code = this.literals.scalar();
    if (typeof code === 'string') return this.#ofCode(code, rawAs);
    throw corrupt(`the header has ${show(code)} where a dtype belongs`);
  }

  #ofCode(code: string, rawAs: DType | null): DType {
    const key = rawAs ? `+${code}` : `-${code}`;
    let dtype = this.#known.get(key);
    if (dtype === undefined) {
      this.#known.set(key, (dtype = dtypeOfCode(code, rawAs)));
      this.literals.budget.spend(DTYPE_ITEMS);
    }
    // A code such as 'i4,f8' is a record.
    if (dtype.members)
      this.literals.budget.spend(RECORD_ITEMS + DTYPE_ITEMS * dtype.members.length);
    return dtype;
  }

  #shaped(rawAs: DType | null): DType {
    const steps: DType[] = [];
    this.literals.each((index) => {
      if (index > 1) throw this.literals.expected("')'");
      steps.push(index === 0 ? this.dtype(rawAs) : this.#withExtra(steps[0]));
    });
    if (steps.length === 2) return steps[1];
    throw corrupt('a tuple where a dtype belongs must hold a dtype and a shape');
  }

  #withExtra(base: DType): DType {
    // Older versions of NumPy wrote metadata here, such as that of h5py.
    const isMetadata = this.literals.peek() === '{';
    const extra = this.literals.value();
    if (isMetadata) return base;
    this.literals.budget.spend(DTYPE_ITEMS);
    if (typeof extra === 'number' || isCountList(extra)) return withShape(base, extra);
    throw corrupt(`the header has ${show(extra)} where the shape of a dtype belongs`);
  }

  #field(rawAs: DType | null, offset: number): FieldDraft {
    const { literals } = this;
    if (literals.peek() !== '(') throw literals.expected('a field');
    let title: unknown, name: unknown, dtype: DType | undefined;
    literals.each((index) => {
      if (index > 2) throw literals.expected("')'");
      if (index > 0) {
        dtype = dtype ? this.#withExtra(dtype) : this.dtype(name === '' ? null : rawAs);
        return;
      }
      name = literals.value();
      if (Array.isArray(name)) [title, name] = name as unknown[];
    });
    if (typeof name !== 'string' || !dtype)
      throw corrupt(`a field needs a name and a dtype, but one starts with ${show(name)}`);
    return { name, dtype, offset, title: typeof title === 'string' ? title : null };
  }

  #record(rawAs: DType | null): DType {
    this.literals.budget.spend(RECORD_ITEMS);
    const drafts: FieldDraft[] = [];
    let offset = 0;
    this.literals.each(() => {
      const field = this.#field(rawAs, offset);
      const isPadding = field.name === '' && isRaw(field.dtype.base);
      if (!isPadding) drafts.push(field);
      offset += field.dtype.itemsize;
    });
    return structOf(drafts, false, offset);
  }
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
  if (dtype.members.some((field) => field.name === '' && isRaw(field.dtype.base)))
    throw typeError('DTYPE', "a field of raw bytes named '' would be read as padding; rename it");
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
