import { itemAt } from "../../base/lists.ts";
import { type DataKind, dataChannel, dataValue } from "../../passes/iterate/field.ts";
import type { Field } from "../iterate/iterate-pass.ts";

/** Reads one channel of a field back, in either layout of glsl/lanes/channels.glsl. */
function readChannel({ size, lanes, target }: Field, channel: number): Float32Array<ArrayBuffer> {
  const { width, height } = target.size;
  const texels = target.read(new Float32Array(width * height * 4), lanes === 4 ? channel : channel >> 2);
  const values = new Float32Array(size.width * size.height);
  for (let y = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++) {
      const texel = lanes === 4 ? (y >> 1) * width + (x >> 1) : y * width + x;
      const component = lanes === 4 ? (y & 1) * 2 + (x & 1) : channel & 3;
      values[y * size.width + x] = itemAt(texels, texel * 4 + component);
    }
  }
  return values;
}

/** Reads a field back as one number for each pixel, top row first, with −1 inside the set. It blocks. */
export function readField(field: Field, kind: DataKind): Float32Array<ArrayBuffer> {
  const counts = readChannel(field, 0);
  const values = dataChannel(kind) === 0 ? counts : readChannel(field, dataChannel(kind));
  return values.map((value, pixel) => dataValue(itemAt(counts, pixel), value));
}
