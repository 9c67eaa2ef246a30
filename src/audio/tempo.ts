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

const SLOWEST = 60;
const FASTEST = 200;
/** Of two tempos that fit alike, people tap the one nearer to this. */
const EASIEST = 120;
const FEWEST_HITS = 6;
/** Seconds by which a hit may miss a beat. */
const SLACK = 0.02;
/** Seconds over which two hits still say something of the tempo. */
const LONGEST_GAP = 4;

const closeness = (miss: number): number => Math.exp(-((miss / SLACK) ** 2));
const missOf = (time: number, period: number): number => modulo(time + period / 2, period) - period / 2;

function best(from: number, to: number, step: number, score: (value: number) => number): number {
  let winner = from;
  let highest = -Infinity;
  for (let value = from; value <= to; value += step) {
    const own = score(value);
    if (own > highest) {
      winner = value;
      highest = own;
    }
  }
  return winner;
}

/** By how often hits lie one, two and four beats apart. */
function roughTempo(hits: readonly Hit[]): number {
  const gaps = new Float64Array(LONGEST_GAP * ANALYSIS_RATE + 1);
  for (const [index, first] of hits.entries()) {
    for (
      let next = index + 1, second = hits[next];
      second && second.time - first.time < LONGEST_GAP;
      second = hits[++next]
    ) {
      const gap = Math.round((second.time - first.time) * ANALYSIS_RATE);
      gaps[gap] = (gaps[gap] ?? 0) + first.weight * second.weight;
    }
  }
  const near = (seconds: number): number =>
    gaps.reduce((sum, weight, gap) => (weight ? sum + weight * closeness(gap / ANALYSIS_RATE - seconds) : sum), 0);
  return best(SLOWEST, FASTEST, 0.25, (bpm) => {
    const fit = 2 * near(60 / bpm) + near(120 / bpm) + near(240 / bpm);
    return fit * Math.exp(-0.5 * (Math.log2(bpm / EASIEST) / 1.2) ** 2);
  });
}

/** How well the hits line up with any grid of this tempo, of its halves or of its quarters. */
function coherence(hits: readonly Hit[], bpm: number): number {
  return [1, 2, 4].reduce((total, parts) => {
    let re = 0;
    let im = 0;
    for (const { time, weight } of hits) {
      const angle = (2 * Math.PI * parts * bpm * time) / 60;
      re += weight * Math.cos(angle);
      im += weight * Math.sin(angle);
    }
    return total + Math.hypot(re, im);
  }, 0);
}

/** For music that keeps one tempo. Undefined where there are too few hits to tell. A hit with bass counts for more. */
export function findTempo(strengths: Float32Array, bass: Float32Array): TempoEstimate | undefined {
  const hits = [...strengths].flatMap((strength, at) =>
    strength > 0
      ? [{ time: at / ANALYSIS_RATE, weight: Math.min(strength, 1) * (0.5 + Math.min(bass[at + 3] ?? 0, 1)) }]
      : [],
  );
  if (hits.length < FEWEST_HITS) return undefined;
  const rough = roughTempo(hits);
  const exact = best(rough - 1, rough + 1, 0.002, (bpm) => coherence(hits, bpm));
  // Most music is made at a whole tempo, which is kept if the grid would not drift by it.
  const drift = (Math.abs(exact - Math.round(exact)) / exact) * (strengths.length / ANALYSIS_RATE);
  const bpm = drift < SLACK / 2 ? Math.round(exact) : Number(exact.toFixed(3));
  const period = 60 / bpm;
  const phase = best(0, period, 0.001, (shift) =>
    hits.reduce((sum, { time, weight }) => sum + weight * closeness(missOf(time - shift, period)), 0),
  );
  const onGrid = hits.find(({ time }) => Math.abs(missOf(time - phase, period)) < SLACK)?.time ?? phase;
  const firstBeat = onGrid - missOf(onGrid - phase, period);
  return { bpm, beatOffset: Number(Math.max(firstBeat, 0).toFixed(3)) };
}
