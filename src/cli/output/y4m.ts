import type { Size } from "../../math/geometry.ts";

const FRAME_MARKER = "FRAME\n";

/** A frame rate as a fraction. Only the exact NTSC rate becomes 30000/1001; 29.97 becomes 2997/100. */
export function frameRateFraction(fps: number): readonly [numerator: number, denominator: number] {
  const isExact = (denominator: number): boolean => Math.abs(fps * denominator - Math.round(fps * denominator)) < 1e-6;
  const denominator = [1, 1001, 10, 100, 1000].find(isExact) ?? 10_000;
  return [Math.round(fps * denominator), denominator];
}

export const y4mHeader = ({ width, height }: Size, fps: number): Uint8Array =>
  Buffer.from(
    `YUV4MPEG2 W${width} H${height} F${frameRateFraction(fps).join(":")} Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n`,
  );

/** Y4M has a plane for Cb and a plane for Cr, where NV12 interleaves the two. */
export function y4mFrame(nv12: Uint8Array, { width, height }: Size): Uint8Array {
  const lumaBytes = width * height;
  const frame = Buffer.concat([Buffer.from(FRAME_MARKER), nv12]);
  const chromaBytes = (nv12.length - lumaBytes) / 2;
  for (let at = 0; at < chromaBytes; at++) {
    frame[FRAME_MARKER.length + lumaBytes + at] = nv12[lumaBytes + 2 * at] ?? 0;
    frame[FRAME_MARKER.length + lumaBytes + chromaBytes + at] = nv12[lumaBytes + 2 * at + 1] ?? 0;
  }
  return frame;
}
