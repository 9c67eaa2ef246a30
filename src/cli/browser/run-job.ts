import { randomUUID } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { Failure } from "../../base/failure.ts";
import type { Clip, Segment } from "../../capture/clip.ts";
import type { Job, Outcome } from "../../capture/job.ts";
import { warn } from "../report.ts";
import { appRoutes } from "../server/app-files.ts";
import { openEventStream, type Route, type Routes, send, startServer } from "../server/server.ts";
import type { Media } from "../timeline-file.ts";
import { backEnds, type Engine } from "./flags.ts";
import { launchBrowser, type RunningBrowser } from "./launch.ts";
import { type Browser, locateBrowser } from "./locate.ts";

/** Takes what a job produces, and has the files that it may ask for. */
export interface Receiver {
  readonly media?: Media;
  /** `first` tells which segment it is of. */
  write?(bytes: Uint8Array, position: number, first: number): Promise<void>;
  progress?(framesDone: number): void;
  /** The next segment to record; none ends the job. */
  next?(): Promise<Segment | undefined>;
  finished?(first: number, luminances: Uint8Array): Promise<void>;
  /** Seconds without a sign of life after which the browser counts as hung. */
  readonly patience?: number;
}

const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/headless-page.js"></script>';
const START_SECONDS = 60;
const ADVICE = 'Set ESCAPEMENT_BROWSER to another browser, or to "provided" for the one that comes with Escapement.';

class BrowserLacksWebGl2 extends Failure {}

/** It crashed or hung, or lost its GPU. Another may do better. */
export class BrowserLost extends Failure {}

function crashed(how: string): Failure {
  return new BrowserLost(
    `The browser died before the work was done (${how}). It may have run out of memory: try again, or at a smaller size.`,
  );
}

/** One try, with one way of getting WebGL2. */
async function attempt(
  job: Job,
  browser: Browser,
  backEnd: readonly string[],
  receiver: Receiver,
  signal: AbortSignal,
): Promise<Outcome> {
  let finish: (outcome: Outcome) => void;
  let fail: (error: unknown) => void;
  const outcome = new Promise<Outcome>((resolve, reject) => {
    [finish, fail] = [resolve, reject];
  });
  let hasStarted = false;
  // In ticks and not by the clock, so that a computer which has slept does not count that.
  let [silentSeconds, answering] = [0, 0];
  const watchdog = setInterval(() => {
    silentSeconds = hasStarted && answering === 0 ? silentSeconds + 1 : 0;
    if (silentSeconds > (receiver.patience ?? Infinity))
      fail(new BrowserLost(`The browser gave no sign of life for ${receiver.patience} s.`));
  }, 1000);

  const receive =
    (take: (body: Buffer, query: URLSearchParams) => unknown): Route =>
    async (request, response, query) => {
      silentSeconds = 0;
      const body = await buffer(request).catch(() => fail(crashed("it hung up")));
      answering++;
      try {
        if (body) await take(body, query);
        response.end();
      } catch (error) {
        fail(error);
      } finally {
        answering--;
      }
    };
  // Unguessable, so that no other page or user can write to the output.
  const base = `/${randomUUID()}/`;
  const routes: Routes = {
    ...(await appRoutes()),
    [`GET ${base}`]: (_, response) => send(response, ".html", PAGE),
    [`GET ${base}asset`]: (_, response, query) =>
      send(response, "", receiver.media?.get(query.get("path") ?? "") ?? ""),
    [`GET ${base}job`]: (_, response) => send(response, ".json", JSON.stringify(job)),
    [`GET ${base}alive`]: (_, response) => {
      hasStarted = true;
      openEventStream(response).on("close", () => fail(crashed("its page closed")));
    },
    [`POST ${base}next`]: async (_, response) =>
      send(response, ".json", JSON.stringify((await receiver.next?.()) ?? null)),
    [`POST ${base}write`]: receive((body, query) =>
      receiver.write?.(body, Number(query.get("position")), Number(query.get("first"))),
    ),
    [`POST ${base}finished`]: receive((body, query) => receiver.finished?.(Number(query.get("first")), body)),
    [`POST ${base}progress`]: receive((_, query) => receiver.progress?.(Number(query.get("frames")))),
    [`POST ${base}outcome`]: receive((body) => finish(JSON.parse(body.toString()))),
  };

  watchdog.unref();
  const server = await startServer(routes, 0);
  const abort = (): void => fail(signal.reason);
  signal.addEventListener("abort", abort);
  if (signal.aborted) abort();
  const slowStart = setTimeout(() => {
    if (!hasStarted) fail(new Failure(`${browser.path} did not open a page within ${START_SECONDS} s. ${ADVICE}`));
  }, START_SECONDS * 1000);
  let running: RunningBrowser | undefined;
  try {
    running = launchBrowser(browser, backEnd, new URL(base, server.url).href);
    void running.ended.then((how) =>
      fail(hasStarted ? crashed(how) : new Failure(`The browser ${browser.path} could not start (${how}). ${ADVICE}`)),
    );
    return await outcome;
  } finally {
    clearTimeout(slowStart);
    clearInterval(watchdog);
    signal.removeEventListener("abort", abort);
    await running?.stop();
    server.close();
  }
}

/** Does a job in a headless browser, on the first back end that has WebGL2. */
export async function runJob(
  job: Job,
  engine: Engine,
  receiver: Receiver,
  signal: AbortSignal,
): Promise<Outcome & { type: "done" }> {
  const browser = await locateBrowser();
  for (const backEnd of backEnds(engine)) {
    const outcome = await attempt(job, browser, backEnd, receiver, signal);
    if (outcome.type === "done") return outcome;
    if (outcome.type === "lost") throw new BrowserLost(outcome.message);
    if (outcome.type === "failed") throw new Failure(outcome.message);
  }
  throw new BrowserLacksWebGl2(
    `The browser ${browser.path} has no WebGL2. Update it, name another in ESCAPEMENT_BROWSER, or use --engine cpu.`,
  );
}

/** Runs `onGpu` unless the engine is the CPU; and `onCpu` if it is, or if `auto` finds no WebGL2. */
export async function byEngine<T>(engine: Engine, onGpu: () => Promise<T>, onCpu: () => Promise<T>): Promise<T> {
  if (engine === "cpu") return onCpu();
  try {
    return await onGpu();
  } catch (error) {
    if (engine !== "auto" || !(error instanceof BrowserLacksWebGl2)) throw error;
    warn('The browser has no WebGL2, so the CPU is drawing, far more slowly. "escapement doctor" may tell why.');
    return onCpu();
  }
}

/** Draws a clip in a browser, on whichever engine is asked for or left. */
export function runClip(
  job: Extract<Job, { clip: Clip }>,
  engine: Engine,
  receiver: Receiver,
  signal: AbortSignal,
): ReturnType<typeof runJob> {
  return byEngine(
    engine,
    () => runJob(job, engine, receiver, signal),
    () => runJob({ ...job, onCpu: true }, "cpu", receiver, signal),
  );
}
