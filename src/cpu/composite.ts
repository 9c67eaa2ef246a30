import { Failure } from "../base/failure.ts";
import { decodeSrgb, encodeSrgb } from "../math/color.ts";
import { mix, smoothstep } from "../math/scalar.ts";
import type { RenderRequest } from "../passes/render-request.ts";
import type { Composition, ShotState } from "../timeline/evaluate/composition.ts";
import type { CpuEngine, Image } from "./engine.ts";

const LIGHT = Float64Array.from({ length: 256 }, (_, byte) => decodeSrgb(byte / 255));

/** A frame's shot, or its two in a crossfade. Titles need a browser's canvas, and are left to the caller. */
export async function renderShots(
  engine: CpuEngine,
  composition: Composition,
  plan: (side: ShotState) => RenderRequest,
  signal?: AbortSignal,
): Promise<Image> {
  const { leaving } = composition;
  if (leaving?.type === "wipe")
    throw new Failure("The CPU engine cannot draw a wipe. Use another engine, or a crossfade.");
  const image = await engine.render(plan(composition), signal);
  if (!leaving) return image;
  const { bytes } = await engine.render(plan(leaving), signal);
  const share = smoothstep(leaving.progress);
  const mixed = (byte: number, at: number): number =>
    255 * encodeSrgb(mix(LIGHT[bytes[at] ?? 0] ?? 0, LIGHT[byte] ?? 0, share));
  return { ...image, bytes: image.bytes.map(mixed) };
}
