// The Web Worker's requests to the command. src/cli/browser/session.ts is the other end of these routes.
import { Failure } from "../../base/failure.ts";
import type { ReadAsset } from "../../timeline/format/assets.ts";
import type { Segment } from "../plan/clip.ts";
import type { Sink } from "../plan/sink.ts";
import type { SentTask, TaskOutcome } from "./protocol.ts";

/** The page gives the session's address to the Web Worker as its name. */
const BASE_URL = self.name;
const PROGRESS_MILLISECONDS = 200;

async function post(route: string, body?: BodyInit): Promise<string> {
  const response = await fetch(BASE_URL + route, { method: "POST", body: body ?? null });
  const reply = await response.text();
  if (!response.ok) throw new Failure(reply);
  return reply;
}

/**
 * Opens a connection that stays open for as long as this thread lives. The command learns of a crash when it closes.
 */
export function connect(): void {
  new EventSource(`${BASE_URL}alive`);
}

/** Waits until the command has a task. */
export async function fetchTask(): Promise<SentTask> {
  return (await fetch(`${BASE_URL}task`)).json();
}

export async function postOutcome(outcome: TaskOutcome): Promise<void> {
  await post("outcome", JSON.stringify(outcome));
}

export async function postWarning(message: string): Promise<void> {
  await post("warning", message);
}

/** Waits until the command has a segment to render. Null means that there are no more. */
export async function fetchSegment(): Promise<Segment | null> {
  return JSON.parse(await post("next"));
}

export async function postSegmentDone({ first }: Segment, luminances: Uint16Array<ArrayBuffer>): Promise<void> {
  await post(`finished?first=${first}`, luminances);
}

/** A sink that posts to the command, for the segment that begins at frame `first`. */
export const commandSink = (first = 0): Sink => ({
  write: async (bytes, position) => void (await post(`write?first=${first}&position=${position}`, bytes)),
  writeFrame: async (_, image) => void (await post(`write?first=${first}&position=0`, image)),
});

export const readAsset: ReadAsset = async ({ path }) => {
  const response = await fetch(`${BASE_URL}asset?${new URLSearchParams({ path })}`);
  return new Uint8Array(await response.arrayBuffer());
};

let lastReportTime = -Infinity;
let framesDone = 0;

/** Reports are throttled, so call this for every frame. */
export function reportProgress(frames: number): void {
  framesDone = frames;
  if (performance.now() - lastReportTime < PROGRESS_MILLISECONDS) return;
  lastReportTime = performance.now();
  void post(`progress?frames=${frames}`);
}

/**
 * Repeats the progress report during a long wait, so that the command does not take the browser for hung.
 * Encoding must not be wrapped in this, or a stalled encoder would never be noticed.
 */
export function withHeartbeat<T>(work: Promise<T>): Promise<T> {
  const timer = setInterval(() => reportProgress(framesDone), PROGRESS_MILLISECONDS);
  return work.finally(() => clearInterval(timer));
}
