// `npm run music` synthesises the demo's soundtrack, and compresses it with ffmpeg. Times are in beats, as in the demo.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { bass, bell, hiss, kick, lead, pad, pluck, RATE, riser, snare, tick } from "./instruments.js";
import { addEchoes, reverberation } from "./room.js";

const BEAT = 60 / 120;
// The beat at which each section of the demo starts.
const MORPH = 16;
const PULSE = 32;
const FORMULAS = 48;
const CALM = 80;
const DIVE = 96;
const LANDING = 144;
const END = 168;
const LENGTH = END * BEAT * RATE;

/** MIDI notes: the bass, and then the chord. */
const CHORDS = {
  Dm: [38, 57, 62, 65, 69, 76],
  Bb: [34, 58, 62, 65, 69, 74],
  F: [41, 57, 60, 65, 67, 72],
  C: [36, 55, 60, 64, 67, 74],
  Gm: [43, 58, 62, 65, 67, 74],
  A: [33, 57, 61, 64, 69, 76],
};
const { Dm, Bb, F, C, Gm, A } = CHORDS;
/** Each chord lasts eight beats. */
const PROGRESSION = [Dm, Dm, Dm, Bb, F, C, Dm, Bb, F, C, Gm, A, Dm, Bb, F, C, Gm, A, Dm, Dm];
/** For each sixteenth note of a bar, an index into the chord. */
const ARPEGGIO = [1, 3, 4, 2, 5, 3, 4, 2, 1, 4, 3, 5, 2, 4, 5, 3];
/** The melody over the six chords of the dive, as MIDI note:beats. */
const MELODY =
  `74:3 76:1 77:2 81:2  77:3 76:1 74:4  72:3 74:1 77:2 81:2  79:3 77:1 76:4  74:3 77:1 79:2 82:2  81:4 79:2 76:2`
    .split(/\s+/)
    .map((pair) => pair.split(":").map(Number));

/** @type {() => import("./room.js").Stereo} */
const bus = () => [new Float32Array(LENGTH), new Float32Array(LENGTH)];
const drumBus = bus();
const bassBus = bus();
const reverbBus = bus();
const delayBus = bus();

/** @type {(on: import("./room.js").Stereo, beat: number, seconds: number, voice: import("./instruments.js").Voice, gain: number, pan?: number) => void} */
function play([left, right], beat, seconds, voice, gain, pan = 0) {
  const first = Math.round(beat * BEAT * RATE);
  for (let at = first; at < Math.min(first + seconds * RATE, LENGTH); at++) {
    const t = (at - first) / RATE;
    // The last 5 ms are faded out, or the end of the note would click.
    const sample = gain * voice(t) * Math.min((seconds - t) / 0.005, 1);
    left[at] = (left[at] ?? 0) + sample * Math.sqrt(1 - pan);
    right[at] = (right[at] ?? 0) + sample * Math.sqrt(1 + pan);
  }
}

/** @type {(from: number, to: number, step: number) => number[]} */
const beatsIn = (from, to, step) => Array.from({ length: Math.ceil((to - from) / step) }, (_, k) => from + k * step);
/** @type {(beat: number, index: number) => number} */
const noteAt = (beat, index) => PROGRESSION[Math.floor(beat / 8)]?.[index] ?? 62;
/** @type {(beat: number) => boolean} */
const isDriving = (beat) => (beat >= FORMULAS && beat < CALM) || (beat >= DIVE && beat < LANDING);
/** @type {(beat: number) => boolean} */
const hasKick = (beat) => (isDriving(beat) && beat < LANDING - 2) || (beat >= PULSE && beat < FORMULAS - 2);

for (const beat of beatsIn(0, END - 4, 1)) {
  const isTock = beat % 2 === 1;
  play(reverbBus, beat, 0.1, tick(isTock ? 2300 : 3100), isDriving(beat) ? 0.05 : 0.11, isTock ? 0.5 : -0.5);
  if (hasKick(beat)) play(drumBus, beat, 0.45, kick, isDriving(beat) ? 0.5 : 0.36);
  if (isDriving(beat) && isTock) play(reverbBus, beat, 0.3, snare(), 0.3);
  if (hasKick(beat)) play(drumBus, beat + 0.5, 0.25, hiss(7000, isDriving(beat) ? 0.16 : 0.07), 0.13, 0.3);
  if (isDriving(beat)) for (const off of [0.25, 0.75]) play(drumBus, beat + off, 0.06, hiss(8000, 0.04), 0.08, -0.4);
}
for (const beat of beatsIn(0, END - 8, 8)) {
  const brightness = isDriving(beat) ? 1900 : 650 + 14 * Math.min(beat, FORMULAS);
  for (const index of [1, 2, 3, 4, 5])
    for (const pan of [-0.8, 0.8])
      play(reverbBus, beat, 6.5, pad(noteAt(beat, index), 8 * BEAT, brightness), 0.05, pan);
  if (beat >= MORPH && !isDriving(beat) && beat <= LANDING)
    play(bassBus, beat, 4, bass(noteAt(beat, 0), 7.7 * BEAT), 0.11);
}
for (const beat of beatsIn(MORPH, LANDING, 0.25)) {
  const step = (beat * 4) % 16;
  const build = beat < CALM ? (beat - MORPH) / (FORMULAS - MORPH) : (beat - CALM) / (DIVE - CALM);
  const voice = pluck(noteAt(beat, ARPEGGIO[step] ?? 1), 700 + 3800 * Math.min(build, 1) ** 2);
  play(delayBus, beat, 0.5, voice, step % 3 === 0 ? 0.15 : 0.09, step % 2 ? 0.35 : -0.35);
  if (isDriving(beat) && step % 4 !== 0)
    play(bassBus, beat, 0.2, bass(noteAt(beat, 0) + (step === 14 ? 12 : 0), 0.08), 0.24);
}
let onset = 0;
for (const [note = 0, beats = 0] of MELODY) {
  play(delayBus, DIVE + onset, beats * BEAT + 0.6, lead(note, 0.92 * beats * BEAT), 0.2);
  // The bell plays the melody's opening before the dive, and again after it.
  if (onset < 32) for (const from of [MORPH, FORMULAS]) play(delayBus, from + onset, 3, bell(note), 0.075, 0.2);
  if (onset < 8) for (const from of [4, LANDING + 4]) play(delayBus, from + onset, 3, bell(note), 0.085, -0.2);
  onset += beats;
}
play(delayBus, LANDING, 2.6, lead(74, 4 * BEAT), 0.2);
play(delayBus, LANDING + 12, 4, bell(74), 0.085);
play(drumBus, LANDING, 0.45, kick, 0.55);
for (const beat of [FORMULAS, DIVE, LANDING]) {
  play(reverbBus, beat - 8, 8 * BEAT, riser(8 * BEAT), 0.13);
  for (const pan of [-0.7, 0.7]) play(reverbBus, beat, 3.5, hiss(3500, 3.5), 0.11, pan);
  for (const roll of beatsIn(beat - 2, beat, 0.25)) play(reverbBus, roll, 0.2, snare(), 0.08 + 0.1 * (roll - beat + 2));
}

addEchoes(delayBus, 0.75 * BEAT, 0.42);
const reverbSend = /** @type {import("./room.js").Stereo} */ (
  reverbBus.map((samples, side) => samples.map((sample, at) => sample + (delayBus[side]?.[at] ?? 0)))
);
const reverb = reverberation(reverbSend, 3.2);
const mixed = Float32Array.from({ length: 2 * LENGTH }, (_, index) => {
  const at = index >> 1;
  const side = index & 1;
  const beat = at / RATE / BEAT;
  const [kit = 0, ...others] = [drumBus, bassBus, reverbSend, reverb].map((each) => each[side]?.[at] ?? 0);
  // Sidechain ducking: every other bus is turned down at each kick.
  const duck = hasKick(Math.floor(beat)) ? 1 - 0.55 * Math.min((beat % 1) * 80, 1) * Math.exp(-6 * (beat % 1)) : 1;
  return 0.85 * Math.tanh(1.2 * (kit + duck * others.reduce((a, b) => a + b))) * Math.min((END - beat) / 4, 1);
});

const output = fileURLToPath(new URL("escapement.ogg", import.meta.url));
const options = `-v error -y -f f32le -ar ${RATE} -ac 2 -i - -c:a libopus -b:a 56k -fflags +bitexact`;
execFileSync("ffmpeg", [...options.split(" "), output], { input: mixed });
