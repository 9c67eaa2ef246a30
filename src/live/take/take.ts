import { printJson } from "../../base/print-json.ts";
import { log10 } from "../../math/exact.ts";
import { heightsOf } from "../../scene/heights.ts";
import { PARAMETERS, type ParameterName } from "../../scene/parameters.ts";
import { VERSION } from "../../timeline/format/file-schema.ts";
import { BLACK, type MixerState } from "../mixer-state.ts";
import { KeyReducer } from "./key-reducer.ts";

/** Seconds, and shares of a fader or of a signal. */
const TOLERANCES = { playhead: 0.001, mix: 0.002, signal: 0.005 };

/** Small beside a knob's step. The centre moves in screen space, where no tolerance holds at every depth. */
function toleranceOf(name: ParameterName, { held }: MixerState): number {
  const { kind } = PARAMETERS[name];
  if (kind.type === "number") return kind.slider ? (kind.slider[1] - kind.slider[0]) / 4000 : 1e-3;
  if (kind.type === "point") return 1e-4 / 10 ** Math.max(log10(held.zoom ?? 1), 0);
  return kind.type === "center" ? 0 : 1e-3;
}

type KeyReducers = Map<string, KeyReducer>;

interface RecordedShot {
  /** It ends when this changes. */
  readonly identity: string;
  readonly t: number;
  readonly state: MixerState;
  readonly tracks: KeyReducers;
}

const rounded = (value: number): number => Number(value.toFixed(4));

function addSample(
  tracks: KeyReducers,
  name: string,
  tolerance: number,
  t: number,
  value: unknown,
  heights: number[],
): void {
  const reducer = tracks.get(name) ?? new KeyReducer(tolerance);
  tracks.set(name, reducer);
  reducer.add({ t, value, heights: heights.every(Number.isFinite) ? heights : [] });
}

const keysOf = (tracks: KeyReducers): object => Object.fromEntries([...tracks].map(([name, { keys }]) => [name, keys]));

/** A performance, as it becomes a timeline: a shot for each launch, and keys for all that moved. */
export class Take {
  readonly #signalNames = new Set<string>();
  readonly #signals: KeyReducers = new Map();
  readonly #shots: RecordedShot[] = [];
  #time = -1;

  /** Adds to the audio signals that are recorded from now on. */
  recordSignals(names: readonly string[]): void {
    for (const name of names) this.#signalNames.add(name);
  }

  /** Of the last look that was added. */
  get time(): number {
    return Math.max(this.#time, 0);
  }

  add(seconds: number, state: MixerState): void {
    const time = Number(seconds.toFixed(3));
    if (time <= this.#time) return;
    this.#time = time;
    const identity = JSON.stringify([state.decks.map(({ file }) => file), Object.keys(state.held), state.seekCount]);
    const latest = this.#shots.at(-1);
    const shot = latest?.identity === identity ? latest : { identity, t: time, state, tracks: new Map() };
    if (shot !== latest) this.#shots.push(shot);
    const { tracks } = shot;
    const t = rounded(time - shot.t);
    const addNumber = (into: KeyReducers, name: string, tolerance: number, at: number, value: number): void =>
      addSample(into, name, tolerance, at, rounded(value), [rounded(value)]);
    for (const [index, { playhead }] of state.decks.entries())
      addNumber(tracks, index ? "secondPlayhead" : "playhead", TOLERANCES.playhead, t, playhead);
    if (state.decks.length > 1) addNumber(tracks, "mix", TOLERANCES.mix, t, state.mix);
    for (const [name, value] of Object.entries(state.held) as [ParameterName, unknown][])
      addSample(tracks, name, toleranceOf(name, shot.state), t, value, heightsOf(PARAMETERS[name].kind, value));
    for (const name of this.#signalNames)
      addNumber(this.#signals, name, TOLERANCES.signal, time, state.signals[name] ?? 0);
  }

  /** `pathOf` tells where each of its files will be. */
  text(fields: object, pathOf: (file: string) => string): string {
    const shots = this.#shots.map(({ t, state: { decks, held }, tracks }) => {
      const [file, second] = decks.map((deck) => pathOf(deck.file));
      const hold = Object.keys(held);
      return file
        ? { t, file, second, hold: hold.length > 0 ? hold : undefined, tracks: keysOf(tracks) }
        : { t, name: "Blackout", scene: BLACK };
    });
    const timeline = {
      version: VERSION,
      duration: Math.max(this.time, 0.1),
      ...fields,
      shots,
      signals: keysOf(this.#signals),
    };
    return `${printJson(timeline)}\n`;
  }
}
