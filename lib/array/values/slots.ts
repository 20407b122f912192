/** A dtype laid out for loops that read or write one item after another, as JavaScript values. */
import type { DType } from '../../dtype/dtype.js';
import type { ElementCodec } from '../../scalar/element-codec.js';
import { elementsOf } from '../../scalar/element.js';
import { type Primitive, primitiveOf } from '../../scalar/primitives.js';
import { rowOf } from '../../scalar/record-elements.js';
import { type ObjectMaker, objectMaker } from './plain-objects.js';

interface Position {
  readonly name: string;
  /** Bytes from the start of the enclosing record, in the data and in the mask. */
  readonly offset: number;
  readonly flagOffset: number;
}

/** An item, or a field at any depth. Every slot has the same properties, which keeps loops fast. */
export class Slot implements Position {
  readonly name: string;
  readonly offset: number;
  readonly flagOffset: number;
  readonly primitive: Primitive;
  readonly codec: ElementCodec;
  /** Of a record. */
  readonly fields: readonly Slot[] | null;
  /** Of a subarray: one item along its first axis. */
  readonly row: Slot | null;
  /** Of a record. */
  readonly Maker: ObjectMaker | null;
  /** Of a record: the fields in the order in which the next object is likely to have them. */
  keyOrder: readonly Slot[];

  constructor(
    readonly dtype: DType,
    /** The dtype of the mask. Without one, any dtype of the same structure will do. */
    readonly flags: DType,
    position: Position = { name: '', offset: 0, flagOffset: 0 },
  ) {
    // As a key, the engine holds one copy of the name, and compares it by its address.
    [this.name] = Object.keys({ [position.name]: 0 });
    this.offset = position.offset;
    this.flagOffset = position.flagOffset;
    this.primitive = primitiveOf(dtype);
    this.codec = elementsOf(dtype);
    this.fields = fieldsOf(dtype, flags);
    this.row = dtype.subdtype && new Slot(rowOf(dtype), rowOf(flags));
    this.Maker = dtype.names && objectMaker(dtype.names);
    this.keyOrder = this.fields ?? [];
  }
}

const slots = new WeakMap<DType, Slot>();

/** The slot of a whole item. Code that was optimised for a slot lives only as long as one does. */
export function slotOf(dtype: DType, flags: DType): Slot {
  let slot = slots.get(dtype);
  if (!slot?.flags.equals(flags)) slots.set(dtype, (slot = new Slot(dtype, flags)));
  return slot;
}

function fieldsOf({ members }: DType, { members: flags }: DType): Slot[] | null {
  if (members === null || flags === null) return null;
  return members.map(
    ({ name, dtype, offset }, i) =>
      new Slot(dtype, flags[i].dtype, { name, offset, flagOffset: flags[i].offset }),
  );
}
