import { Failure } from "../base/failure.ts";
import { alternatives, quote } from "../base/wording.ts";
import { hasTrails } from "../features/trails.ts";
import { formatSize, type Size } from "../math/geometry.ts";
import type { DataKind } from "../passes/iterate/field.ts";
import type { FrameRequest } from "../passes/render-request.ts";
import { effectsOf, effectsOff, readsNeighbors } from "../scene/features.ts";
import { hasImageTrap, withoutImageTrap } from "../scene/image-trap.ts";
import type { Scene } from "../scene/parameters.ts";
import { isJoin, joinsOf, leavesOf, mapLeaves } from "../timeline/model/picture-tree.ts";
import { isLandscape, NO_LANDSCAPE } from "../values/landscape.ts";
import type { BandResult, BandTask } from "./band-renderer.ts";

/** A worker that runs `renderBand`, one task at a time. */
export interface Thread {
  renderBand(task: BandTask): Promise<BandResult>;
  stop(): void;
}

export interface Image extends Size {
  /** 8-bit RGBA, top row first. */
  readonly bytes: Uint8ClampedArray<ArrayBuffer>;
}

/** A picture is split into enough bands that a slow band does not leave the other threads idle for long. */
const BANDS_PER_THREAD = 12;
/** This limit keeps a band's attachments in the CPU's cache, and its time short. */
const MAX_BAND_PIXELS = 2 ** 15;
const MAX_PIXELS = 2 ** 28;

/** Draws without WebGL, by sharing a picture's rows out among threads. */
export class CpuEngine {
  readonly #threads: readonly Thread[];
  /** Settles when the threads are free for the next picture. */
  #idle: Promise<unknown> = Promise.resolve();

  constructor(startThread: () => Thread, cores: number) {
    this.#threads = Array.from({ length: Math.max(cores, 1) }, startThread);
  }

  /** Renders a frame's shots. Its titles need a browser's canvas, and are left to the caller. */
  async render({ shots, size }: FrameRequest, signal?: AbortSignal): Promise<Image> {
    assertCpuFits(size);
    assertCpuCanDraw(shots);
    const bytes = new Uint8ClampedArray(size.width * size.height * 4);
    const job = { shots: mapLeaves(shots, ({ scene, samples, subframes }) => ({ scene, samples, subframes })) };
    await this.#fill(bytes, job, size, signal);
    return { ...size, bytes };
  }

  /** Measures one kind of number at each pixel's centre, top row first, with −1 inside the set. */
  async measure(scene: Scene, size: Size, kind: DataKind, signal?: AbortSignal): Promise<Float64Array<ArrayBuffer>> {
    assertCpuFits(size);
    const values = new Float64Array(size.width * size.height);
    await this.#fill(values, { scene, kind }, size, signal);
    return values;
  }

  stop(): void {
    for (const thread of this.#threads) thread.stop();
  }

  /** Runs a job band by band, after any earlier job, and copies the results into `whole`. */
  #fill(whole: BandResult, job: BandTask["job"], size: Size, signal?: AbortSignal): Promise<unknown> {
    const { width, height } = size;
    const share = height / (this.#threads.length * BANDS_PER_THREAD);
    const bandRows = Math.ceil(Math.min(share, MAX_BAND_PIXELS / width));
    let nextRow = 0;
    const work = async (thread: Thread): Promise<void> => {
      while (nextRow < height) {
        signal?.throwIfAborted();
        const band = { width, height, firstRow: nextRow, rows: Math.min(bandRows, height - nextRow) };
        nextRow += bandRows;
        whole.set(await thread.renderBand({ job, band }), (band.firstRow * whole.length) / height);
      }
    };
    const working = this.#idle.then(() => this.#threads.map(work));
    this.#idle = working.then((each) => Promise.allSettled(each));
    return working.then((each) => Promise.all(each));
  }
}

/** A thread has only its own rows, so it cannot draw what depends on the rest of the picture. */
function assertCpuCanDraw(shots: FrameRequest["shots"]): void {
  if (joinsOf(shots).some(({ blend }) => blend.type === "wipe"))
    throw new Failure("The CPU engine cannot draw a wipe. Use another engine, or a crossfade.");
  if (leavesOf(shots).some(({ scene }) => hasTrails(scene)))
    throw new Failure('The CPU engine cannot draw "trails". Use another engine, or hold trails=0.');
  if (leavesOf(shots).some(({ scene }) => hasImageTrap(scene)))
    throw new Failure('The CPU engine cannot draw an image trap ("trapImage"). Use another engine, or hold trap=0.');
  if (leavesOf(shots).some(({ scene }) => isLandscape(scene)))
    throw new Failure("The CPU engine cannot draw a landscape. Use another engine, or hold terrain=0 and tilt=0.");
  const refused = new Set(leavesOf(shots).flatMap(({ scene }) => effectsOf(scene).filter(readsNeighbors)));
  if (refused.size === 0) return;
  const names = [...refused].map(({ name }) => name);
  const settings = Object.entries(effectsOff((effect) => refused.has(effect))).map(
    ([name, value]) => `${name}=${value}`,
  );
  throw new Failure(
    `The CPU engine cannot draw ${alternatives(names.map(quote))}. Use another engine, or hold ${settings.join(" and ")}.`,
  );
}

/**
 * As much of a frame as the CPU engine can draw: wipes become crossfades, landscapes are flat, and trails, image traps and
 * effects that read neighbours are left out.
 */
export function drawableOnCpu(shots: FrameRequest["shots"]): FrameRequest["shots"] {
  if (!isJoin(shots)) {
    const flat = isLandscape(shots.scene) && NO_LANDSCAPE;
    return { ...shots, scene: { ...withoutImageTrap(shots.scene), ...effectsOff(readsNeighbors), trails: 0, ...flat } };
  }
  const { under, over, blend } = shots;
  return { under: drawableOnCpu(under), over: drawableOnCpu(over), blend: { ...blend, type: "crossfade" } };
}

/** Throws if a picture has more pixels than the CPU engine draws. */
export function assertCpuFits(size: Size): void {
  if (size.width * size.height <= MAX_PIXELS) return;
  throw new Failure(
    `${formatSize(size)} is too large for the CPU engine, which draws as many pixels as 16384x16384. Choose a smaller size.`,
  );
}
