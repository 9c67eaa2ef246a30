import { printJson } from "../../base/print-json.ts";
import { log10 } from "../../math/exact.ts";
import { PARAMETERS, type ParameterName } from "../../scene/parameters.ts";
import { plottedValues } from "../../scene/plotted-values.ts";
import { VERSION } from "../../timeline/format/file-schema.ts";
import { BLACK, type MixerState } from "../mixer-state.ts";
import { KeyReducer } from "./key-reducer.ts";

/** How far the reduced keys may stray: in seconds for a playhead, and as a share of the range for the others. */
const TOLERANCES = { playhead: 0.001, mix: 0.002, signal: 0.005 };

/**
 * A held parameter's tolerance, which is small beside one step of a knob. The centre has none, since it is interpolated
 * in screen space, where no one tolerance holds at every depth.
 */
function toleranceOf(name: ParameterName, { held }: MixerState): number {
  const { kind } = PARAMETERS[name];
  if (kind.type === "number") return kind.slider ? (kind.slider[1] - kind.slider[0]) / 4000 : 1e-3;
  if (kind.type === "point") return 1e-4 / 10 ** Math.max(log10(held.zoom ?? 1), 0);
  return kind.type === "center" ? 0 : 1e-3;
}

type KeyReducers = Map<string, KeyReducer>;

interface RecordedShot {
  /** The decks' files, the held parameters' names and the seek count. A new shot starts when any of them changes. */
  readonly identity: string;
  readonly t: number;
  /** The state in the shot's first frame. */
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
  components: number[],
): void {
  const reducer = tracks.get(name) ?? new KeyReducer(tolerance);
  tracks.set(name, reducer);
  reducer.add({ t, value, components: components.every(Number.isFinite) ? components : [] });
}

const keysOf = (tracks: KeyReducers): object => Object.fromEntries([...tracks].map(([name, { keys }]) => [name, keys]));

/**
 * Turns a performance into a timeline. It is given the mixer's state in every frame, starts a shot at each launch or
 * jump, and reduces everything that moves to keyframes.
 */
export class Take {
  readonly #signalNames = new Set<string>();
  readonly #signals: KeyReducers = new Map();
  readonly #shots: RecordedShot[] = [];
  #time = -1;

  /** Adds to the audio signals that are recorded from now on. */
  recordSignals(names: readonly string[]): void {
    for (const name of names) this.#signalNames.add(name);
  }

  /** The time of the last state that was added, in seconds. */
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
      addSample(tracks, name, toleranceOf(name, shot.state), t, value, plottedValues(PARAMETERS[name].kind, value));
    for (const name of this.#signalNames)
      addNumber(this.#signals, name, TOLERANCES.signal, time, state.signals[name] ?? 0);
  }

  /**
   * The take as a timeline file, with further top-level `fields`. `pathOf` gives the path by which to name a pad's
   * file.
   */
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
