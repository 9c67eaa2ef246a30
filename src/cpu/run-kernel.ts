import type { Size, Vector } from "../math/geometry.ts";
import { attachmentCount, type FieldUse } from "../passes/iterate/field.ts";
import type { Kernel } from "../passes/iterate/kernel.ts";
import { kernelUniforms } from "../passes/iterate/kernel-uniforms.ts";
import { referenceOnThisThread } from "../passes/iterate/references.ts";
import { iterationLimit } from "../scene/iterations.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Band, ShaderRunner, Texture } from "./shader-runner.ts";

interface Sampling {
  readonly scene: Scene;
  readonly size: Size;
  /** The samples' offset from the pixel centres, in pixels. */
  readonly jitter: Vector;
  readonly use: FieldUse;
}

/** Computes a band of a field. */
export function runKernel(
  runner: ShaderRunner,
  band: Band,
  kernel: Kernel,
  { scene, size, jitter, use }: Sampling,
): Texture[] {
  const reference = kernel.deepRequest && referenceOnThisThread(kernel.deepRequest());
  // No watchdog limits a thread, so each orbit runs to its end in one draw.
  const unchunked = { lastCount: iterationLimit(scene), turns: 2 ** 30 };
  const uniforms = { ...kernelUniforms(scene, size, jitter, use, reference), ...unchunked };
  return runner.draw(kernel.shader(1, false), band, uniforms, attachmentCount(kernel.channels, 1));
}
