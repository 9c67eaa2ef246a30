import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { SAMPLE_RATE, type Sound } from "../../audio/sound.ts";
import type { Size } from "../../math/geometry.ts";
import type { Session } from "../session.ts";
import { Canvas2d } from "../widgets/canvas.tsx";
import type { Axis } from "./axis.ts";
import { scrub } from "./ruler.tsx";

const SAMPLES_PER_PEAK = 96;

/** The peak amplitude of each short run of samples, as a share of the largest peak. */
function peaksOf(sound: Sound): Float32Array {
  const peaks = new Float32Array(Math.ceil((sound[0]?.length ?? 0) / SAMPLES_PER_PEAK));
  for (const samples of sound)
    for (let peak = 0; peak < peaks.length; peak++) {
      let largest = peaks[peak] ?? 0;
      for (let at = peak * SAMPLES_PER_PEAK; at < (peak + 1) * SAMPLES_PER_PEAK; at++)
        largest = Math.max(largest, Math.abs(samples[at] ?? 0));
      peaks[peak] = largest;
    }
  const loudest = peaks.reduce((a, b) => Math.max(a, b), 1e-6);
  return peaks.map((peak) => peak / loudest);
}

export function Waveform({ session, axis, sound }: { session: Session; axis: Axis; sound: Sound }): JSX.Element {
  const peaks = useMemo(() => peaksOf(sound), [sound]);
  const draw = (context: CanvasRenderingContext2D, { width, height }: Size): void => {
    const indexAt = (x: number): number => Math.floor((axis.timeAt(x) * SAMPLE_RATE) / SAMPLES_PER_PEAK);
    context.fillStyle = "#7f8fa6";
    for (let x = 0; x < width; x++) {
      if (indexAt(x) < 0) continue;
      const peak = peaks.subarray(indexAt(x), indexAt(x + 1) + 1).reduce((a, b) => Math.max(a, b), 0);
      context.fillRect(x, (height * (1 - 0.9 * peak)) / 2, 1, 0.9 * height * peak);
    }
  };
  return (
    <Canvas2d
      class="waveform"
      role="img"
      aria-label="The waveform"
      draw={draw}
      onPointerDown={(press) => scrub(session, axis, press)}
    />
  );
}
