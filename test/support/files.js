import { readFileSync } from "node:fs";
import { decode } from "fast-png";

/** Decodes a PNG from a path or from bytes, and drops its alpha channel. */
export function readPng(source) {
  const { width, height, channels, data } = decode(typeof source === "string" ? readFileSync(source) : source);
  return { width, height, rgb: channels === 3 ? data : data.filter((_, index) => index % 4 !== 3) };
}

/** The header text and the values of a NumPy file of 32-bit integers or doubles. */
export function readNpy(path) {
  const bytes = readFileSync(path);
  const start = 10 + bytes.readUInt16LE(8);
  const header = bytes.toString("latin1", 0, start);
  const Values = header.includes("'<i4'") ? Int32Array : Float64Array;
  return { header, values: new Values(new Uint8Array(bytes.subarray(start)).buffer) };
}
