import { printJson } from "../../base/print-json.ts";
import { log10 } from "../../math/exact.ts";
import { heightsOf } from "../../scene/heights.ts";
import { PARAMETERS, type ParameterName } from "../../scene/parameters.ts";
import { VERSION } from "../../timeline/format/file-schema.ts";
import { BLACK, type Look } from "../look.ts";
import { Thinner } from "./thinner.ts";

/** Seconds, and shares of a fader or of a signal. */
const TOLERANCES = { playhead: 0.001, mix: 0.002, signal: 0.005 };

/** Small beside a knob's step. The centre moves in screen space, where no tolerance holds at every depth. */
function toleranceOf(name: ParameterName, { held }: Look): number {
  const { kind } = PARAMETERS[name];
  if (kind.type === "number") return kind.slider ? (kind.slider[1] - kind.slider[0]) / 4000 : 1e-3;
  if (kind.type === "point") return 1e-4 / 10 ** Math.max(log10(held.zoom ?? 1), 0);
  return kind.type === "center" ? 0 : 1e-3;
}

type Thinners = Map<string, Thinner>;

interface KeyInterval {
  /** It ends when this changes. */
  readonly key: string;
  readonly t: number;
  readonly look: Look;
  readonly tracks: Thinners;
}

const rounded = (value: number): number => Number(value.toFixed(4));

function note(tracks: Thinners, name: string, tolerance: number, t: number, value: unknown, heights: number[]): void {
  const thinner = tracks.get(name) ?? new Thinner(tolerance);
  tracks.set(name, thinner);
  thinner.add({ t, value, heights: heights.every(Number.isFinite) ? heights : [] });
}

const keysOf = (tracks: Thinners): object => Object.fromEntries([...tracks].map(([name, { keys }]) => [name, keys]));

/** A performance, as it becomes a timeline: a shot for each launch, and keys for all that moved. */
export class Take {
  readonly #signalNames: readonly string[];
  readonly #signals: Thinners = new Map();
  readonly #stretches: KeyInterval[] = [];
  #time = -1;

  constructor(signalNames: readonly string[]) {
    this.#signalNames = signalNames;
  }

  /** Of the last look that was added. */
  get time(): number {
    return Math.max(this.#time, 0);
  }

  /** Those that its shots show. */
  get files(): string[] {
    return [...new Set(this.#stretches.flatMap(({ look }) => look.decks.map(({ file }) => file)))];
  }

  add(seconds: number, look: Look): void {
    const time = Number(seconds.toFixed(3));
    if (time <= this.#time) return;
    this.#time = time;
    const key = JSON.stringify([look.decks.map(({ file }) => file), Object.keys(look.held), look.cuts]);
    const latest = this.#stretches.at(-1);
    const stretch = latest?.key === key ? latest : { key, t: time, look, tracks: new Map() };
    if (stretch !== latest) this.#stretches.push(stretch);
    const { tracks } = stretch;
    const t = rounded(time - stretch.t);
    const noteNumber = (into: Thinners, name: string, tolerance: number, at: number, value: number): void =>
      note(into, name, tolerance, at, rounded(value), [rounded(value)]);
    for (const [index, { playhead }] of look.decks.entries())
      noteNumber(tracks, index ? "secondPlayhead" : "playhead", TOLERANCES.playhead, t, playhead);
    if (look.decks.length > 1) noteNumber(tracks, "mix", TOLERANCES.mix, t, look.mix);
    for (const [name, value] of Object.entries(look.held) as [ParameterName, unknown][])
      note(tracks, name, toleranceOf(name, stretch.look), t, value, heightsOf(PARAMETERS[name].kind, value));
    for (const name of this.#signalNames)
      noteNumber(this.#signals, name, TOLERANCES.signal, time, look.heard[name] ?? 0);
  }

  /** `pathOf` tells where each of its files will be. */
  text(fields: object, pathOf: (file: string) => string): string {
    const shots = this.#stretches.map(({ t, look: { decks, held }, tracks }) => {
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
