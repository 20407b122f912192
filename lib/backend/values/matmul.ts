import { elementsOf } from '../../scalar/element.js';
import { termsOf } from '../fallback/matmul.js';
import { lineLength } from '../fallback/stream/stream.js';
import type { MatmulRequest } from '../types.js';
import { forEachPlace, mapElements } from './elements.js';
import { valueFunction } from './functions.js';

/** The matrix product of objects. A sum starts from its first term, and is 0 if it has none. */
export function multiplyObjects(request: MatmulRequest): void {
  const { a, b, out } = request;
  const { factors, masks } = termsOf(request);
  const [first, second] = [elementsOf(a.dtype), elementsOf(b.dtype)];
  const [add, multiply] = [valueFunction('add', 2), valueFunction('multiply', 2)];
  const length = lineLength(a, 1);
  const sums = new Map<number, unknown>();
  forEachPlace(factors, { masks }, ([inA, inB], position) => {
    const index = Math.floor(position / length);
    const term = multiply(first.read(a.memory, inA), second.read(b.memory, inB));
    sums.set(index, sums.has(index) ? add(sums.get(index), term) : term);
  });
  mapElements(out, [out], {}, (_a, _b, index) => (sums.has(index) ? sums.get(index) : 0));
}
