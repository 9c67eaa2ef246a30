import { once } from "node:events";
import type { Size } from "../../math/geometry.ts";

/** 29.97 is taken to mean 30000/1001 only where it is that to the last digit. */
export function fractionOf(fps: number): readonly [number, number] {
  const under = [1, 1001, 10, 100, 1000].find((each) => Math.abs(fps * each - Math.round(fps * each)) < 1e-6) ?? 10_000;
  return [Math.round(fps * under), under];
}

export const y4mHeader = ({ width, height }: Size, fps: number): Uint8Array =>
  Buffer.from(`YUV4MPEG2 W${width} H${height} F${fractionOf(fps).join(":")} Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n`);

export function y4mFrame(nv12: Uint8Array, { width, height }: Size): Uint8Array {
  const mark = "FRAME\n";
  const lumas = width * height;
  const frame = Buffer.concat([Buffer.from(mark), nv12]);
  const chromas = (nv12.length - lumas) / 2;
  for (let at = 0; at < chromas; at++) {
    frame[mark.length + lumas + at] = nv12[lumas + 2 * at] ?? 0;
    frame[mark.length + lumas + chromas + at] = nv12[lumas + 2 * at + 1] ?? 0;
  }
  return frame;
}

export async function toStandardOutput(bytes: Uint8Array): Promise<void> {
  if (!process.stdout.write(bytes)) await once(process.stdout, "drain");
}
