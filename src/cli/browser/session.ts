import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { Failure } from "../../base/failure.ts";
import { type SentTask, soundFileOf, type TaskOutcome } from "../../export/headless/protocol.ts";
import type { Segment } from "../../export/plan/clip.ts";
import { warnOnce } from "../report.ts";
import { appRoutes } from "../server/app-files.ts";
import { openEventStream, type Route, type Routes, send, startServer } from "../server/server.ts";
import type { Media } from "../timeline-file.ts";
import { type Browser, launchBrowser } from "./launch.ts";

/** The command's side of a task: the files that the browser may fetch, and the callbacks for what it sends. */
export interface TaskHandlers {
  readonly media?: Media;
  /** Takes part of the output. `first` is the first frame of the segment that the bytes belong to. */
  write?(bytes: Uint8Array, position: number, first: number): Promise<void>;
  onProgress?(framesDone: number): void;
  /** Returns the next segment to render, or undefined to end the task. */
  nextSegment?(): Promise<Segment | undefined>;
  /** Called after a segment's last write. */
  onSegmentDone?(first: number, luminances: Uint8Array): Promise<void>;
  /** Called once a new browser has been started. The command is then idle until the page has loaded. */
  onLaunched?(): void;
  /** The browser counts as hung after this long without sending anything. By default there is no limit. */
  readonly timeoutSeconds?: number;
}

const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/headless-page.js"></script>';
const START_TIMEOUT_SECONDS = 60;
const USE_ANOTHER_BROWSER =
  'Set ESCAPEMENT_BROWSER to another browser, or to "provided" for the one that comes with Escapement.';

function browserCrashed(how: string): Failure {
  return new Failure(`The browser died before the work was done (${how}).`, {
    code: "browser-crashed",
    remedy: "It may have run out of memory: try again, or at a smaller size.",
  });
}

/** Node's own `buffer` consumer goes through a Blob, which copies every byte twice more. */
async function bodyOf(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of request) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/**
 * One headless browser, and the local server that its page talks to. The browser starts with the first task, and runs
 * one task at a time. src/export/headless/main.ts is the other end of the routes.
 */
export class BrowserSession {
  readonly #browser: Browser;
  readonly #backEnd: readonly string[];
  /** Rejects with whatever makes the session unusable. */
  readonly #failed: Promise<never>;
  #fail: (error: unknown) => void = () => undefined;
  #starting: Promise<void> | undefined;
  #stop: (() => Promise<void>) | undefined;
  #handlers: TaskHandlers = {};
  /** A task that the page has yet to ask for. */
  #unsentTask: SentTask | undefined;
  /** Answers the page's request for a task, while that request waits. */
  #sendTask: ((task: SentTask) => void) | undefined;
  #onOutcome: ((outcome: TaskOutcome) => void) | undefined;
  #hasConnected = false;
  /** Counted in timer ticks and not by the clock, so that the time for which a computer sleeps does not count. */
  #silentSeconds = 0;
  /** The page's requests that are waiting for the command. The page is not to blame for its silence meanwhile. */
  #unansweredRequests = 0;

  constructor(browser: Browser, backEnd: readonly string[]) {
    this.#browser = browser;
    this.#backEnd = backEnd;
    this.#failed = new Promise((_, reject) => {
      this.#fail = reject;
    });
    // A failure between tasks is thrown by the next task.
    this.#failed.catch(() => undefined);
  }

  /** After this has thrown, the session can only be closed. */
  async run(task: SentTask, handlers: TaskHandlers, signal: AbortSignal): Promise<TaskOutcome> {
    signal.throwIfAborted();
    const outcome = new Promise<TaskOutcome>((resolve) => {
      this.#onOutcome = resolve;
    });
    this.#handlers = handlers;
    this.#silentSeconds = 0;
    if (this.#sendTask) this.#sendTask(task);
    else this.#unsentTask = task;
    const abort = (): void => this.#fail(signal.reason);
    signal.addEventListener("abort", abort);
    const watchdog = setInterval(() => this.#countSilence(), 1000).unref();
    try {
      this.#starting ??= this.#start(task);
      await this.#starting;
      return await Promise.race([this.#failed, outcome]);
    } finally {
      clearInterval(watchdog);
      signal.removeEventListener("abort", abort);
    }
  }

  /** Cuts the page off at once. Resolves when the browser has exited and its profile is removed. */
  async close(): Promise<void> {
    await this.#stop?.();
  }

  async #start(firstTask: SentTask): Promise<void> {
    // The path cannot be guessed, so no other page or user can write to the output.
    const base = `/${randomUUID()}/`;
    const routes = { ...this.#routes(base) };
    const server = await startServer(routes, 0);
    this.#stop = async () => server.close();
    const url = new URL(base, server.url);
    // The page starts to decode the sound while its Web Worker is still loading.
    const sound = soundFileOf(firstTask);
    if (sound) url.searchParams.set("sound", sound);
    const running = launchBrowser(this.#browser, this.#backEnd, url.href);
    const { path } = this.#browser;
    const failToStart = (reason: string): void => this.#fail(new Failure(reason, { remedy: USE_ANOTHER_BROWSER }));
    void running.exited.then((how) => {
      if (this.#hasConnected) this.#fail(browserCrashed(how));
      else failToStart(`The browser ${path} could not start (${how}).`);
    });
    const startTimeout = setTimeout(() => {
      if (!this.#hasConnected) failToStart(`${path} did not open a page within ${START_TIMEOUT_SECONDS} s.`);
    }, START_TIMEOUT_SECONDS * 1000);
    this.#stop = () => {
      clearTimeout(startTimeout);
      const stopping = running.stop();
      server.close();
      return stopping;
    };
    // The app's files are read while the browser starts, and the request for the page waits for them.
    const reading = appRoutes().then((app) => Object.assign(routes, app));
    routes[`GET ${base}`] = (_, response) => reading.then(() => send(response, ".html", PAGE));
    await reading;
    this.#handlers.onLaunched?.();
  }

  /** Called every second during a task. */
  #countSilence(): void {
    const { timeoutSeconds = Infinity } = this.#handlers;
    const isSilent = this.#hasConnected && this.#unansweredRequests === 0;
    this.#silentSeconds = isSilent ? this.#silentSeconds + 1 : 0;
    if (this.#silentSeconds > timeoutSeconds)
      this.#fail(
        new Failure(`The browser gave no sign of life for ${timeoutSeconds} s.`, { code: "browser-timed-out" }),
      );
  }

  /** A route that passes a request's body to `handle`, and then answers with nothing. An error ends the session. */
  #postRoute(handle: (body: Buffer, query: URLSearchParams) => unknown): Route {
    return async (request, response, query) => {
      this.#silentSeconds = 0;
      const body = await bodyOf(request).catch(() => this.#fail(browserCrashed("it hung up")));
      this.#unansweredRequests++;
      try {
        if (body) await handle(body, query);
        response.end();
      } catch (error) {
        this.#fail(error);
      } finally {
        this.#unansweredRequests--;
      }
    };
  }

  #routes(base: string): Routes {
    return {
      [`GET ${base}asset`]: (_, response, query) =>
        send(response, "", this.#handlers.media?.get(query.get("path") ?? "") ?? ""),
      [`GET ${base}task`]: (_, response) => {
        this.#sendTask = (task) => {
          this.#sendTask = undefined;
          this.#unsentTask = undefined;
          send(response, ".json", JSON.stringify(task));
        };
        if (this.#unsentTask) this.#sendTask(this.#unsentTask);
      },
      [`GET ${base}alive`]: (_, response) => {
        this.#hasConnected = true;
        openEventStream(response).on("close", () => this.#fail(browserCrashed("its page closed")));
      },
      [`POST ${base}next`]: async (_, response) =>
        send(response, ".json", JSON.stringify((await this.#handlers.nextSegment?.()) ?? null)),
      [`POST ${base}write`]: this.#postRoute((body, query) =>
        this.#handlers.write?.(body, Number(query.get("position")), Number(query.get("first"))),
      ),
      [`POST ${base}finished`]: this.#postRoute((body, query) =>
        this.#handlers.onSegmentDone?.(Number(query.get("first")), body),
      ),
      [`POST ${base}progress`]: this.#postRoute((_, query) => this.#handlers.onProgress?.(Number(query.get("frames")))),
      [`POST ${base}warning`]: this.#postRoute((body) => warnOnce(body.toString())),
      [`POST ${base}outcome`]: this.#postRoute((body) => this.#onOutcome?.(JSON.parse(body.toString()))),
    };
  }
}
