import type { MaskedView } from '../backend/types.js';
import type { DType } from '../dtype/dtype.js';
import { fieldOf } from '../dtype/structured.js';
import { fieldView } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import type { Shape } from '../support/shape.js';
import { deferredMask } from './allocate.js';

/** What every operation works on: data, and for a masked array, a mask of the same shape. */
export class Operand {
  constructor(
    readonly data: View,
    /** Null for a plain array. Records have a flag for each field. */
    readonly mask: View | null = null,
  ) {}

  get dtype(): DType {
    return this.data.dtype;
  }

  get shape(): Shape {
    return this.data.shape;
  }

  /** The mask, unless it is still known to be all false. */
  get liveMask(): View | null {
    return this.mask?.memory.isAllocated ? this.mask : null;
  }

  /** Makes the mask live, so that a kernel writes to it. */
  allocateMask(): void {
    this.mask?.memory.slice(0, 0);
  }

  /** As a kernel should read it. */
  get live(): MaskedView {
    return { data: this.data, mask: this.liveMask };
  }

  /** Applies one change of layout to data and mask alike. */
  map(change: (view: View) => View): Operand {
    return new Operand(change(this.data), this.mask && change(this.mask));
  }

  /** New elements, made from the data and from the mask alike. A mask of no memory stays so. */
  rebuild(make: (view: View) => View): Operand {
    const { data, liveMask } = this;
    return this.withData(make(data), liveMask && make(liveMask));
  }

  /** A result of the same kind as this one, plain or masked. */
  withData(data: View, mask: View | null = null): Operand {
    return new Operand(data, mask ?? (this.mask && deferredMask(data)));
  }

  /** This operand as a masked one. */
  withMask(): Operand & { readonly mask: View } {
    const masked = this.mask ? this : new Operand(this.data, deferredMask(this.data));
    return masked as Operand & { readonly mask: View };
  }

  field(name: unknown): Operand {
    return this.map((view) => fieldView(view, fieldOf(view.dtype, name)));
  }
}

/** An operand that is written to. */
export interface Target {
  readonly operand: Operand;
  /** Whether masked elements stay masked, and keep their data. */
  readonly hardMask: boolean;
}
