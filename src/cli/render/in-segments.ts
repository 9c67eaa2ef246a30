import { Failure } from "../../base/failure.ts";
import { type Clip, carriesSound, frameTime, type Segment } from "../../export/plan/clip.ts";
import { CELLS, FlashMeter, flashWarning } from "../../export/plan/flashes.ts";
import { segmentsOf } from "../../export/plan/segments.ts";
import type { Engine } from "../browser/flags.ts";
import type { JobRunner } from "../browser/run-job.ts";
import { writeFileAt } from "../output/file.ts";
import { sequencePaths } from "../output/sequence.ts";
import { destinationOf } from "../output/staging.ts";
import { toStandardOutput, y4mFrame, y4mHeader } from "../output/y4m.ts";
import { ProgressBar, warn } from "../report.ts";
import { Darkroom } from "./darkroom.ts";
import { join } from "./join.ts";
import { idOf, type Order } from "./order.ts";
import { receiptOf } from "./receipt.ts";
import { openSegment } from "./segment-writer.ts";
import { CannotBeJoined, Shelf } from "./shelf.ts";

export interface Work {
  readonly order: Order;
  readonly engine: Engine;
  /** Has the browser that analysed the soundtrack, if one did. */
  readonly runner: JobRunner;
  /** The engine that the browser for the sound is started with. */
  readonly soundEngine: Engine;
  readonly output: string;
  readonly embedded: string | undefined;
  readonly signal: AbortSignal;
}

/** Fills a shelf with the segments that it lacks. */
export type Maker = (work: Work, missing: readonly Segment[], shelf: Shelf, bar: ProgressBar) => Promise<void>;

export const makeHere: Maker = async (work, missing, shelf, bar) => {
  const { order, engine, runner, output, signal } = work;
  const { clip, media } = order;
  const before = shelf.frames;
  const drawnUpTo = (frame: number): number =>
    missing.reduce((sum, { first, frames }) => sum + Math.max(Math.min(frame - first, frames), 0), before);
  const darkroom = new Darkroom(
    { clip, media, engine, progress: (frame) => bar.update(drawnUpTo(frame)) },
    runner,
    signal,
  );
  const make = async (segment: Segment): Promise<void> => {
    const path = shelf.newPath();
    const luminances = await darkroom.develop(segment, () => openSegment(clip, path, output));
    await shelf.keep(path, await receiptOf(clip, segment, path, luminances));
  };
  const making = missing.map(make);
  try {
    await Promise.all(making);
  } catch (error) {
    if (!(error instanceof CannotBeJoined)) throw error;
    throw new Failure(
      `The browser or ffmpeg has changed. ${error.message} Go back to the other, or remove ${shelf.folder}.`,
    );
  } finally {
    await darkroom.close();
    await Promise.allSettled(making);
  }
};

async function warnOfFlashes(
  clip: Clip,
  segments: readonly Segment[],
  luminancesOf: (segment: Segment) => Promise<Uint8Array>,
): Promise<void> {
  const meter = new FlashMeter();
  for (const segment of segments) {
    const all = new Uint16Array(new Uint8Array(await luminancesOf(segment)).buffer);
    for (let frame = 0; frame < segment.frames; frame++)
      meter.add(all.subarray(frame * CELLS, (frame + 1) * CELLS), frameTime(clip, segment.first + frame));
  }
  const warning = flashWarning(meter.stretches);
  if (warning) warn(warning);
}

/** It comes first, so that a sound which cannot be decoded costs no frames. */
async function encodeSound({ order, runner, soundEngine, output, signal }: Work, path: string): Promise<string> {
  const { clip, media } = order;
  // The analysis is long, and only the picture needs it.
  const job = { type: "sound", clip: { ...clip, timeline: { ...clip.timeline, analysis: undefined } } } as const;
  await writeFileAt(path, output, ({ write }) => runner.run(job, soundEngine, { media, write }, signal));
  return path;
}

export async function renderInSegments(work: Work, make: Maker): Promise<void> {
  const { order, engine, output, embedded, signal } = work;
  const { clip } = order;
  const segments = segmentsOf(order.clip);
  if (clip.format === "png") await destinationOf(sequencePaths(output)(0));
  const shelf = new Shelf(await destinationOf(output), output, idOf(order, engine));
  let isDone = false;
  try {
    if (await shelf.open(segments))
      warn(
        `${shelf.folder} has segments of another timeline, other options or another version. They are not used, and go when this render is done.`,
      );
    if (shelf.frames > 0) console.error(`Resuming: ${shelf.frames} of ${clip.frames} frames are done.`);
    const sound = carriesSound(clip) ? await encodeSound(work, shelf.newPath()) : undefined;
    const missing = segments.filter((segment) => !shelf.has(segment));
    const bar = new ProgressBar(clip.frames, shelf.frames);
    const making = missing.length > 0 ? make(work, missing, shelf, bar).finally(() => bar.clear()) : Promise.resolve();
    const luminancesOf = async (segment: Segment): Promise<Uint8Array> =>
      Buffer.from((await shelf.receiptOf(segment)).luminances, "base64");
    const made = making.then(() => warnOfFlashes(clip, segments, luminancesOf));
    const joined = join({ clip, segments: shelf.asTheyCome(segments, made), shelf, sound, embedded, output, signal });
    // A join that fails does not stop the drawing, whose segments are kept.
    for (const result of await Promise.allSettled([made, joined]))
      if (result.status === "rejected") throw result.reason;
    isDone = true;
  } catch (error) {
    if (error instanceof Failure && shelf.frames > 0)
      error.message += ` ${shelf.frames} of ${clip.frames} frames are kept, and the same command carries on.`;
    throw error;
  } finally {
    await shelf.close(isDone);
  }
}

/** Y4M on standard output, which has no segments to come back to. */
export async function renderToPipe({ order: { clip, media }, engine, runner, signal }: Work): Promise<void> {
  const bar = new ProgressBar(clip.frames);
  const whole = { first: 0, frames: clip.frames };
  const darkroom = new Darkroom(
    { clip, media, engine, progress: (frame) => bar.update(frame), triesOnce: true },
    runner,
    signal,
  );
  const nothing = async (): Promise<void> => undefined;
  const open = async () => {
    await toStandardOutput(y4mHeader(clip.size, clip.fps));
    return {
      write: (bytes: Uint8Array) => toStandardOutput(y4mFrame(bytes, clip.size)),
      finish: nothing,
      stop: nothing,
    };
  };
  const luminances = await darkroom.develop(whole, open).finally(() => darkroom.close());
  bar.clear();
  await warnOfFlashes(clip, [whole], async () => luminances);
}
