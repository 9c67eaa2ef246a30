import { Failure } from "../../base/failure.ts";
import type { Clip } from "../../export/plan/clip.ts";
import type { Job, Outcome } from "../../export/plan/job.ts";
import { warn } from "../report.ts";
import { backEnds, type Engine } from "./flags.ts";
import { locateBrowser } from "./locate.ts";
import { BrowserLost, BrowserSession, type Receiver } from "./session.ts";

type Done = Outcome & { type: "done" };

class BrowserLacksWebGl2 extends Failure {}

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

/** Does jobs one after another in a headless browser, which is kept from one to the next unless it fails. */
export class JobRunner {
  /** The running browser, with the flags of its back end. */
  #current: { readonly session: BrowserSession; readonly flags: string } | undefined;
  #exiting: Promise<unknown> = Promise.resolve();

  /** On the first of the engine's back ends that has WebGL2, if the job needs that. */
  async run(job: Job, engine: Engine, receiver: Receiver, signal: AbortSignal): Promise<Done> {
    const browser = await locateBrowser();
    try {
      for (const backEnd of backEnds(engine)) {
        const flags = backEnd.join(" ");
        if (this.#current?.flags !== flags) {
          await this.close();
          this.#current = { session: new BrowserSession(browser, backEnd), flags };
        }
        const outcome = await this.#current.session.run(job, receiver, signal);
        if (outcome.type === "done") return outcome;
        if (outcome.type === "lost") throw new BrowserLost(outcome.message);
        if (outcome.type === "failed") throw new Failure(outcome.message);
      }
      throw new BrowserLacksWebGl2(
        `The browser ${browser.path} has no WebGL2. Update it, name another in ESCAPEMENT_BROWSER, or use --engine cpu.`,
      );
    } catch (error) {
      // The caller can clear up, or finish its output, while the browser exits.
      void this.close();
      throw error;
    }
  }

  /** Draws a clip, on whichever engine is asked for or left. */
  runClip(job: Extract<Job, { clip: Clip }>, engine: Engine, receiver: Receiver, signal: AbortSignal): Promise<Done> {
    return byEngine(
      engine,
      () => this.run(job, engine, receiver, signal),
      () => this.run({ ...job, onCpu: true }, "cpu", receiver, signal),
    );
  }

  /** Ends the browser, and waits until it has gone. A later job starts another. */
  async close(): Promise<void> {
    this.#exiting = Promise.all([this.#exiting, this.#current?.session.close()]);
    this.#current = undefined;
    await this.#exiting;
  }
}

export async function withJobRunner<T>(use: (runner: JobRunner) => Promise<T>): Promise<T> {
  const runner = new JobRunner();
  return use(runner).finally(() => runner.close());
}

/** Does one job in a browser of its own. */
export function runJob(job: Job, engine: Engine, receiver: Receiver, signal: AbortSignal): Promise<Done> {
  return withJobRunner((runner) => runner.run(job, engine, receiver, signal));
}
