import type { Size } from "../../math/geometry.ts";

/** One number for each pixel, as `still --data` writes them. */
export interface DataGrid {
  /** The rows of the picture, from the top down. */
  readonly values: Float32Array | Float64Array;
  readonly size: Size;
  readonly isInteger: boolean;
}

const NPY_MAGIC = "\x93NUMPY\x01\x00";
const NPY_ALIGNMENT = 64;

/** NumPy's format, version 1.0. */
function npy({ values, size, isInteger }: DataGrid): Uint8Array {
  const description = `{'descr': '${isInteger ? "<i4" : "<f8"}', 'fortran_order': False, 'shape': (${size.height}, ${size.width}), }`;
  // The magic string and a 16-bit length come first. Spaces and a newline pad the description, so that the data is
  // aligned.
  const prefixLength = NPY_MAGIC.length + 2;
  const dataOffset = Math.ceil((prefixLength + description.length + 1) / NPY_ALIGNMENT) * NPY_ALIGNMENT;
  const headerLength = dataOffset - prefixLength;
  const header = Buffer.from(`${NPY_MAGIC}\0\0${description.padEnd(headerLength - 1)}\n`, "latin1");
  header.writeUInt16LE(headerLength, NPY_MAGIC.length);
  const data = isInteger ? new Int32Array(values) : new Float64Array(values);
  return Buffer.concat([header, new Uint8Array(data.buffer)]);
}

/** A 32-bit float is written with the nine digits that identify it. */
function csv({ values, size: { width, height } }: DataGrid): Uint8Array {
  const row = (y: number): string =>
    Array.from(values.subarray(y * width, (y + 1) * width), (value) =>
      values instanceof Float64Array ? value : Number(value.toPrecision(9)),
    ).join(",");
  return Buffer.concat(Array.from({ length: height }, (_, y) => Buffer.from(`${row(y)}\n`)));
}

/** The encoder for each extension. */
export const DATA_FORMATS = { npy, csv };
