import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { buffer, json } from "node:stream/consumers";
import { Failure } from "../../base/failure.ts";
import type { Clip } from "../../capture/clip.ts";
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
  write?(bytes: Uint8Array, position: number): Promise<void>;
  writeFrame?(frame: number, image: Uint8Array): Promise<void>;
  progress?(framesDone: number): void;
}

const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/headless-page.js"></script>';
const START_SECONDS = 60;
const ADVICE = 'Set ESCAPEMENT_BROWSER to another browser, or to "provided" for the one that comes with Escapement.';

class BrowserLacksWebGl2 extends Failure {}

function crashed(how: string): Failure {
  return new Failure(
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

  const receive =
    (take: (request: IncomingMessage, query: URLSearchParams) => Promise<void> | void): Route =>
    async (request, response, query) => {
      try {
        await take(request, query);
        response.end();
      } catch (error) {
        fail(error instanceof Failure ? error : crashed("it hung up"));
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
    [`POST ${base}write`]: receive(async (request, query) =>
      receiver.write?.(await buffer(request), Number(query.get("position"))),
    ),
    [`POST ${base}frame`]: receive(async (request, query) =>
      receiver.writeFrame?.(Number(query.get("index")), await buffer(request)),
    ),
    [`POST ${base}progress`]: receive((_, query) => receiver.progress?.(Number(query.get("frames")))),
    [`POST ${base}outcome`]: receive(async (request) => finish((await json(request)) as Outcome)),
  };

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
