import { modulo } from "../math/scalar.ts";
import { ANALYSIS_RATE } from "./bands.ts";

export interface TempoEstimate {
  readonly bpm: number;
  /** Seconds until the first beat. */
  readonly beatOffset: number;
}

interface Hit {
  readonly time: number;
  readonly weight: number;
}

const MIN_BPM = 60;
const MAX_BPM = 200;
/** The centre of the prior over tempos: of two tempos that fit equally well, people tap the tempo nearer to this. */
const PREFERRED_BPM = 120;
const MIN_HITS = 6;
/** Seconds by which a hit may miss a beat and still count. */
const BEAT_TOLERANCE = 0.02;
/** The longest interval between two hits, in seconds, that is evidence of the tempo. */
const MAX_GAP = 4;

/** 1 for a hit exactly on a beat, falling off as a Gaussian of the error in seconds. */
const closeness = (error: number): number => Math.exp(-((error / BEAT_TOLERANCE) ** 2));
/** The signed seconds from the nearest multiple of `period` to `time`. */
const phaseError = (time: number, period: number): number => modulo(time + period / 2, period) - period / 2;

/** Grid search for the value with the highest score. */
function argMax(from: number, to: number, step: number, score: (value: number) => number): number {
  let best = from;
  let highest = -Infinity;
  for (let value = from; value <= to; value += step) {
    const candidateScore = score(value);
    if (candidateScore > highest) {
      best = value;
      highest = candidateScore;
    }
  }
  return best;
}

/** A first estimate of the tempo, from a histogram of the intervals between hits at one, two and four beats. */
function roughTempo(hits: readonly Hit[]): number {
  const gaps = new Float64Array(MAX_GAP * ANALYSIS_RATE + 1);
  for (const [index, first] of hits.entries()) {
    for (
      let next = index + 1, second = hits[next];
      second && second.time - first.time < MAX_GAP;
      second = hits[++next]
    ) {
      const gap = Math.round((second.time - first.time) * ANALYSIS_RATE);
      gaps[gap] = (gaps[gap] ?? 0) + first.weight * second.weight;
    }
  }
  const weightNear = (seconds: number): number =>
    gaps.reduce((sum, weight, gap) => (weight ? sum + weight * closeness(gap / ANALYSIS_RATE - seconds) : sum), 0);
  return argMax(MIN_BPM, MAX_BPM, 0.25, (bpm) => {
    const fit = 2 * weightNear(60 / bpm) + weightNear(120 / bpm) + weightNear(240 / bpm);
    return fit * Math.exp(-0.5 * (Math.log2(bpm / PREFERRED_BPM) / 1.2) ** 2);
  });
}

/**
 * How well the hits line up with a grid of this tempo's beats, half beats and quarter beats, whatever the grid's phase.
 */
function coherence(hits: readonly Hit[], bpm: number): number {
  return [1, 2, 4].reduce((total, subdivisions) => {
    let re = 0;
    let im = 0;
    for (const { time, weight } of hits) {
      const angle = (2 * Math.PI * subdivisions * bpm * time) / 60;
      re += weight * Math.cos(angle);
      im += weight * Math.sin(angle);
    }
    return total + Math.hypot(re, im);
  }, 0);
}

/**
 * Estimates a constant tempo from the hit strength and the bass level at each hop. Returns undefined if there are too
 * few hits. A hit with bass has more weight.
 */
export function findTempo(strengths: Float32Array, bass: Float32Array): TempoEstimate | undefined {
  const hits = [...strengths].flatMap((strength, at) =>
    strength > 0
      ? [{ time: at / ANALYSIS_RATE, weight: Math.min(strength, 1) * (0.5 + Math.min(bass[at + 3] ?? 0, 1)) }]
      : [],
  );
  if (hits.length < MIN_HITS) return undefined;
  const rough = roughTempo(hits);
  const refined = argMax(rough - 1, rough + 1, 0.002, (bpm) => coherence(hits, bpm));
  // Most music has an integer tempo, so the estimate is rounded unless that would make the grid drift over the sound's
  // length.
  const drift = (Math.abs(refined - Math.round(refined)) / refined) * (strengths.length / ANALYSIS_RATE);
  const bpm = drift < BEAT_TOLERANCE / 2 ? Math.round(refined) : Number(refined.toFixed(3));
  const period = 60 / bpm;
  const phase = argMax(0, period, 0.001, (shift) =>
    hits.reduce((sum, { time, weight }) => sum + weight * closeness(phaseError(time - shift, period)), 0),
  );
  const onGrid = hits.find(({ time }) => Math.abs(phaseError(time - phase, period)) < BEAT_TOLERANCE)?.time ?? phase;
  const firstBeat = onGrid - phaseError(onGrid - phase, period);
  return { bpm, beatOffset: Number(Math.max(firstBeat, 0).toFixed(3)) };
}
