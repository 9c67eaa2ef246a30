import type { Gpu } from "./gpu.ts";

/**
 * Calls `draw` with blending set so that its target keeps a running mean. The target holds the mean of `samplesBefore`
 * samples, and `draw` writes the mean of `newSamples` more. Blending is turned off again, since other work may run next.
 */
export function addToRunningMean({ gl }: Gpu, samplesBefore: number, newSamples: number, draw: () => void): void {
  if (samplesBefore > 0) gl.enable(gl.BLEND);
  gl.blendColor(0, 0, 0, newSamples / (samplesBefore + newSamples));
  gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
  draw();
  gl.disable(gl.BLEND);
}
