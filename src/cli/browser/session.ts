import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { Failure } from "../../base/failure.ts";
import type { Segment } from "../../export/plan/clip.ts";
import { type Job, type Outcome, soundFileOf } from "../../export/plan/job.ts";
import { appRoutes } from "../server/app-files.ts";
import { openEventStream, type Route, type Routes, send, startServer } from "../server/server.ts";
import type { Media } from "../timeline-file.ts";
import { launchBrowser } from "./launch.ts";
import type { Browser } from "./locate.ts";

/** Takes what a job produces, and has the files that it may ask for. */
export interface Receiver {
  readonly media?: Media;
  /** `first` tells which segment it is of. */
  write?(bytes: Uint8Array, position: number, first: number): Promise<void>;
  progress?(framesDone: number): void;
  /** The next segment to record; none ends the job. */
  next?(): Promise<Segment | undefined>;
  finished?(first: number, luminances: Uint8Array): Promise<void>;
  /** Called once a new browser has been started. The command is idle until its page has loaded. */
  launched?(): void;
  /** Seconds without a sign of life after which the browser counts as hung. */
  readonly patience?: number;
}

const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/headless-page.js"></script>';
const START_SECONDS = 60;
const ADVICE = 'Set ESCAPEMENT_BROWSER to another browser, or to "provided" for the one that comes with Escapement.';

/** It crashed or hung, or lost its GPU. Another may do better. */
export class BrowserLost extends Failure {}

function crashed(how: string): Failure {
  return new BrowserLost(
    `The browser died before the work was done (${how}). It may have run out of memory: try again, or at a smaller size.`,
  );
}

/** Node's own `buffer` goes through a Blob, which copies every byte twice more. */
async function bodyOf(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of request) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** One headless browser, and the local server that its page talks to. It starts with its first job, and does one at a time. */
export class BrowserSession {
  readonly #browser: Browser;
  readonly #backEnd: readonly string[];
  /** Rejected by whatever makes the session unusable. */
  readonly #failed: Promise<never>;
  #fail: (error: unknown) => void = () => undefined;
  #starting: Promise<void> | undefined;
  #stop: (() => Promise<void>) | undefined;
  #receiver: Receiver = {};
  /** The job that the page has yet to fetch, or the page's request that waits for one. */
  #unsentJob: Job | undefined;
  #sendJob: ((job: Job) => void) | undefined;
  #onOutcome: ((outcome: Outcome) => void) | undefined;
  #hasStarted = false;
  /** Counted in ticks and not by the clock, so that a computer which has slept does not count that. */
  #silentSeconds = 0;
  /** Requests that the page is waiting for an answer to. */
  #answering = 0;

  constructor(browser: Browser, backEnd: readonly string[]) {
    this.#browser = browser;
    this.#backEnd = backEnd;
    this.#failed = new Promise((_, reject) => {
      this.#fail = reject;
    });
    // A failure between jobs comes out in the next job.
    this.#failed.catch(() => undefined);
  }

  /** After this has thrown, the session can only be closed. */
  async run(job: Job, receiver: Receiver, signal: AbortSignal): Promise<Outcome> {
    signal.throwIfAborted();
    const outcome = new Promise<Outcome>((resolve) => {
      this.#onOutcome = resolve;
    });
    this.#receiver = receiver;
    this.#silentSeconds = 0;
    if (this.#sendJob) this.#sendJob(job);
    else this.#unsentJob = job;
    const abort = (): void => this.#fail(signal.reason);
    signal.addEventListener("abort", abort);
    const watchdog = setInterval(() => this.#countSilence(), 1000).unref();
    try {
      this.#starting ??= this.#start(job);
      await this.#starting;
      return await Promise.race([this.#failed, outcome]);
    } finally {
      clearInterval(watchdog);
      signal.removeEventListener("abort", abort);
    }
  }

  /** The page is cut off at once. The promise is for the browser's exit, and the removal of its files. */
  async close(): Promise<void> {
    await this.#stop?.();
  }

  async #start(firstJob: Job): Promise<void> {
    // Unguessable, so that no other page or user can write to the output.
    const base = `/${randomUUID()}/`;
    const routes = { ...this.#routes(base) };
    const server = await startServer(routes, 0);
    this.#stop = async () => server.close();
    const url = new URL(base, server.url);
    // The page starts to decode the sound while its worker is still loading.
    const sound = soundFileOf(firstJob);
    if (sound) url.searchParams.set("sound", sound);
    const { path } = this.#browser;
    const running = launchBrowser(this.#browser, this.#backEnd, url.href);
    void running.ended.then((how) =>
      this.#fail(
        this.#hasStarted ? crashed(how) : new Failure(`The browser ${path} could not start (${how}). ${ADVICE}`),
      ),
    );
    const slowStart = setTimeout(() => {
      if (!this.#hasStarted)
        this.#fail(new Failure(`${path} did not open a page within ${START_SECONDS} s. ${ADVICE}`));
    }, START_SECONDS * 1000);
    this.#stop = () => {
      clearTimeout(slowStart);
      const stopping = running.stop();
      server.close();
      return stopping;
    };
    // The app's files are read while the browser starts, and its page waits for them.
    const reading = appRoutes().then((app) => Object.assign(routes, app));
    routes[`GET ${base}`] = (_, response) => reading.then(() => send(response, ".html", PAGE));
    await reading;
    this.#receiver.launched?.();
  }

  #countSilence(): void {
    const { patience = Infinity } = this.#receiver;
    this.#silentSeconds = this.#hasStarted && this.#answering === 0 ? this.#silentSeconds + 1 : 0;
    if (this.#silentSeconds > patience)
      this.#fail(new BrowserLost(`The browser gave no sign of life for ${patience} s.`));
  }

  /** A route that takes a request's body, and answers with nothing. */
  #receiving(take: (body: Buffer, query: URLSearchParams) => unknown): Route {
    return async (request, response, query) => {
      this.#silentSeconds = 0;
      const body = await bodyOf(request).catch(() => this.#fail(crashed("it hung up")));
      this.#answering++;
      try {
        if (body) await take(body, query);
        response.end();
      } catch (error) {
        this.#fail(error);
      } finally {
        this.#answering--;
      }
    };
  }

  #routes(base: string): Routes {
    return {
      [`GET ${base}asset`]: (_, response, query) =>
        send(response, "", this.#receiver.media?.get(query.get("path") ?? "") ?? ""),
      [`GET ${base}job`]: (_, response) => {
        this.#sendJob = (job) => {
          this.#sendJob = undefined;
          this.#unsentJob = undefined;
          send(response, ".json", JSON.stringify(job));
        };
        if (this.#unsentJob) this.#sendJob(this.#unsentJob);
      },
      [`GET ${base}alive`]: (_, response) => {
        this.#hasStarted = true;
        openEventStream(response).on("close", () => this.#fail(crashed("its page closed")));
      },
      [`POST ${base}next`]: async (_, response) =>
        send(response, ".json", JSON.stringify((await this.#receiver.next?.()) ?? null)),
      [`POST ${base}write`]: this.#receiving((body, query) =>
        this.#receiver.write?.(body, Number(query.get("position")), Number(query.get("first"))),
      ),
      [`POST ${base}finished`]: this.#receiving((body, query) =>
        this.#receiver.finished?.(Number(query.get("first")), body),
      ),
      [`POST ${base}progress`]: this.#receiving((_, query) => this.#receiver.progress?.(Number(query.get("frames")))),
      [`POST ${base}outcome`]: this.#receiving((body) => this.#onOutcome?.(JSON.parse(body.toString()))),
    };
  }
}
