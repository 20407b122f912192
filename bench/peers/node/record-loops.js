/** Each conversion as one would write it by hand for this one record, with no checks. */
const ITEMSIZE = 27;

export function pack({ f0, f1, f2, f3, f4, f5 }) {
  const bytes = new DataView(new ArrayBuffer(f0.length * ITEMSIZE));
  for (let i = 0, at = 0; i < f0.length; i++, at += ITEMSIZE) {
    bytes.setBigInt64(at, f0[i], true);
    bytes.setFloat32(at + 8, f1[i], true);
    bytes.setFloat32(at + 12, f2[i]);
    bytes.setFloat64(at + 16, f3[i], true);
    bytes.setUint8(at + 24, f4[i]);
    bytes.setUint16(at + 25, f5[i]);
  }
  return bytes;
}

export function unpack(bytes) {
  const rows = bytes.byteLength / ITEMSIZE;
  const [f0, f1, f2] = [new BigInt64Array(rows), new Float32Array(rows), new Float32Array(rows)];
  const [f3, f4, f5] = [new Float64Array(rows), new Uint8Array(rows), new Uint16Array(rows)];
  for (let i = 0, at = 0; i < rows; i++, at += ITEMSIZE) {
    f0[i] = bytes.getBigInt64(at, true);
    f1[i] = bytes.getFloat32(at + 8, true);
    f2[i] = bytes.getFloat32(at + 12);
    f3[i] = bytes.getFloat64(at + 16, true);
    f4[i] = bytes.getUint8(at + 24);
    f5[i] = bytes.getUint16(at + 25);
  }
  return { f0, f1, f2, f3, f4, f5 };
}

export function fromObjects(objects) {
  const bytes = new DataView(new ArrayBuffer(objects.length * ITEMSIZE));
  for (let i = 0, at = 0; i < objects.length; i++, at += ITEMSIZE) {
    const object = objects[i];
    bytes.setBigInt64(at, object.f0, true);
    bytes.setFloat32(at + 8, object.f1, true);
    bytes.setFloat32(at + 12, object.f2);
    bytes.setFloat64(at + 16, object.f3, true);
    bytes.setUint8(at + 24, object.f4);
    bytes.setUint16(at + 25, object.f5);
  }
  return bytes;
}

export function toObjects(bytes) {
  const objects = Array(bytes.byteLength / ITEMSIZE);
  for (let i = 0, at = 0; i < objects.length; i++, at += ITEMSIZE) {
    objects[i] = {
      f0: bytes.getBigInt64(at, true),
      f1: bytes.getFloat32(at + 8, true),
      f2: bytes.getFloat32(at + 12),
      f3: bytes.getFloat64(at + 16, true),
      f4: bytes.getUint8(at + 24),
      f5: bytes.getUint16(at + 25),
    };
  }
  return objects;
}

export function toNumbers(floats) {
  const numbers = Array(floats.length);
  for (let i = 0; i < floats.length; i++) numbers[i] = floats[i];
  return numbers;
}

export function fieldMean(bytes, mask) {
  let sum = 0;
  let count = 0;
  for (let i = 0, at = 16; i < mask.length; i++, at += ITEMSIZE) {
    if (mask[i]) continue;
    sum += bytes.getFloat64(at, true);
    count++;
  }
  return sum / count;
}

/** A plain JavaScript result as flat lists of numbers. Records give their bytes. */
export function listsOf(result) {
  if (typeof result !== 'object') return [[result]];
  if (result instanceof DataView) return [new Uint8Array(result.buffer)];
  if (!('length' in result)) return Object.values(result);
  return typeof result[0] === 'object' ? listsOf(fromObjects(result)) : [result];
}
