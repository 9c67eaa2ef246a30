import type { Size } from "../../math/geometry.ts";

export interface Table {
  /** Top row first. */
  readonly values: Float32Array | Float64Array;
  readonly size: Size;
  readonly isWhole: boolean;
}

const NPY_MAGIC = "\x93NUMPY\x01\x00";
const NPY_ALIGNMENT = 64;

/** NumPy's format, version 1.0. */
function npy({ values, size, isWhole }: Table): Uint8Array {
  const description = `{'descr': '${isWhole ? "<i4" : "<f8"}', 'fortran_order': False, 'shape': (${size.height}, ${size.width}), }`;
  const prefixLength = NPY_MAGIC.length + 2;
  const headerLength =
    Math.ceil((prefixLength + description.length + 1) / NPY_ALIGNMENT) * NPY_ALIGNMENT - prefixLength;
  const header = Buffer.from(`${NPY_MAGIC}\0\0${description.padEnd(headerLength - 1)}\n`, "latin1");
  header.writeUInt16LE(headerLength, NPY_MAGIC.length);
  return Buffer.concat([header, new Uint8Array((isWhole ? new Int32Array(values) : new Float64Array(values)).buffer)]);
}

function csv({ values, size: { width, height } }: Table): Uint8Array {
  const row = (y: number): string =>
    Array.from(values.subarray(y * width, (y + 1) * width), (value) =>
      values instanceof Float64Array ? value : Number(value.toPrecision(9)),
    ).join(",");
  return Buffer.concat(Array.from({ length: height }, (_, y) => Buffer.from(`${row(y)}\n`)));
}

export const DATA_FORMATS = { npy, csv };
