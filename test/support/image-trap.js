// An image trap worked out from its definition, in doubles and with no filter, and the files that its tests draw.
import { readFileSync, writeFileSync } from "node:fs";
import { ffmpeg } from "./ffmpeg.js";

/** A picture whose `colorAt(x, y)` gives straight RGBA bytes, with y from the top. `file` is its PNG, written to `path`. */
export function pictureFile(path, width, height, colorAt) {
  const pixels = Array.from({ length: width * height }, (_, at) => colorAt(at % width, Math.floor(at / width)));
  writeFileSync(`${path}.raw`, Uint8Array.from(pixels.flat()));
  ffmpeg("-f", "rawvideo", "-pix_fmt", "rgba", "-s", `${width}x${height}`, "-i", `${path}.raw`, path);
  return { width, height, colorAt, file: Array.from(readFileSync(path)) };
}

/** The sRGB bytes that z² + c catches from a point, over a grey of this level. */
export function caughtColor(scene, picture, [re, im], grey) {
  const { mode = "julia", iterations, bailout = 256, trapCenter, trapRadius, trapAngle = 0 } = scene;
  const c = mode === "julia" ? scene.c : [re, im];
  const texelsPerUnit = Math.max(picture.width, picture.height) / (2 * trapRadius);
  const cos = Math.cos((trapAngle * Math.PI) / 180);
  const sin = Math.sin((trapAngle * Math.PI) / 180);
  const color = [0, 0, 0];
  let clear = 1;
  // In Mandelbrot mode z₁ is c, so both modes begin at the point.
  let x = re;
  let y = im;
  for (let n = mode === "julia" ? 0 : 1; n <= iterations && clear > 0; n++) {
    const right = (x - trapCenter[0]) * cos + (y - trapCenter[1]) * sin;
    const up = (y - trapCenter[1]) * cos - (x - trapCenter[0]) * sin;
    const column = Math.floor(picture.width / 2 + right * texelsPerUnit);
    const row = Math.floor(picture.height / 2 - up * texelsPerUnit);
    if (column >= 0 && column < picture.width && row >= 0 && row < picture.height) {
      const texel = picture.colorAt(column, row);
      for (const channel of [0, 1, 2]) color[channel] += (clear * texel[channel] * texel[3]) / 255;
      clear *= 1 - texel[3] / 255;
    }
    if (x * x + y * y > bailout ** 2) break;
    [x, y] = [x * x - y * y + c[0], 2 * x * y + c[1]];
  }
  return color.map((value) => value + clear * grey);
}

/** For each pixel, the colours of a grid of `side`×`side` points that spans `width` pixels. */
export function caughtSamples(scene, picture, size, { side, width = 1, grey = 0 }) {
  const { center = [0, 0], zoom = 1 } = scene;
  const step = 4 / zoom / Math.min(size.width, size.height);
  const offset = (index) => ((index + 0.5) / side - 0.5) * width;
  return Array.from({ length: size.width * size.height }, (_, pixel) =>
    Array.from({ length: side * side }, (_, sample) => {
      const x = (pixel % size.width) + 0.5 + offset(sample % side) - size.width / 2;
      const y = Math.floor(pixel / size.width) + 0.5 + offset(Math.floor(sample / side)) - size.height / 2;
      return caughtColor(scene, picture, [center[0] + x * step, center[1] - y * step], grey);
    }),
  );
}

const lightOf = (byte) => (byte < 10.3 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
const byteOf = (light) => 255 * (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);

/** RGB bytes of each pixel's samples, averaged in linear light. */
export function meanColors(pixels) {
  return pixels.flatMap((samples) =>
    [0, 1, 2].map((channel) =>
      byteOf(samples.reduce((sum, color) => sum + lightOf(color[channel]), 0) / samples.length),
    ),
  );
}
