import { deserialiseFailure, Failure, hasCode } from "../../base/failure.ts";
import type { BrowserTask, DrawTask, TaskResult } from "../../export/headless/protocol.ts";
import { warn } from "../report.ts";
import { commandLine } from "../shell.ts";
import { storedFaults } from "./driver-faults.ts";
import { backEnds, type Engine } from "./flags.ts";
import { locateBrowser } from "./locate.ts";
import { BrowserSession, type TaskHandlers } from "./session.ts";

/** Runs `onCpu` if the engine is the CPU, or if it is `auto` and `onGpu` finds no WebGL2. Otherwise runs `onGpu`. */
export async function withCpuFallback<T>(engine: Engine, onGpu: () => Promise<T>, onCpu: () => Promise<T>): Promise<T> {
  if (engine === "cpu") return onCpu();
  try {
    return await onGpu();
  } catch (error) {
    if (engine !== "auto" || !hasCode(error, "no-webgl2")) throw error;
    warn(
      `The browser has no WebGL2, so the CPU is drawing, far more slowly. \`${commandLine("doctor")}\` may tell why.`,
    );
    return onCpu();
  }
}

/**
 * Runs tasks one after another in a headless browser. The browser is kept from one task to the next, unless a task
 * fails.
 */
export class TaskRunner {
  /** The running browser, with the flags of its back end. */
  #current: { readonly session: BrowserSession; readonly flags: string } | undefined;
  /** Resolves when every browser that was told to close has exited. */
  #exiting: Promise<unknown> = Promise.resolve();

  /** Tries each of the engine's back ends in turn, for as long as the task fails for want of WebGL2. */
  async run(task: BrowserTask, engine: Engine, handlers: TaskHandlers, signal: AbortSignal): Promise<TaskResult> {
    const browser = await locateBrowser();
    const sent = { ...task, faults: await storedFaults() };
    try {
      for (const backEnd of backEnds(engine)) {
        const flags = backEnd.join(" ");
        if (this.#current?.flags !== flags) {
          await this.close();
          this.#current = { session: new BrowserSession(browser, backEnd), flags };
        }
        const outcome = await this.#current.session.run(sent, handlers, signal);
        if ("result" in outcome) return outcome.result;
        if (outcome.failure.code !== "no-webgl2") throw deserialiseFailure(outcome.failure);
      }
      if (engine === "vulkan")
        throw new Failure(`The browser ${browser.path} has no WebGL2 on Vulkan.`, {
          code: "no-webgl2",
          remedy: "Install or update the GPU's Vulkan driver, or leave --engine out.",
        });
      throw new Failure(`The browser ${browser.path} has no WebGL2.`, {
        code: "no-webgl2",
        remedy: "Update it, name another in ESCAPEMENT_BROWSER, or use --engine cpu.",
      });
    } catch (error) {
      // The caller can clear up, or finish its output, while the browser exits.
      void this.close();
      throw error;
    }
  }

  /** Like `run`, but `auto` falls back on the browser's CPU engine where there is no WebGL2. */
  runWithFallback(task: DrawTask, engine: Engine, handlers: TaskHandlers, signal: AbortSignal): Promise<TaskResult> {
    return withCpuFallback(
      engine,
      () => this.run(task, engine, handlers, signal),
      () => this.run({ ...task, onCpu: true }, "cpu", handlers, signal),
    );
  }

  /** Ends the browser, and waits until it has exited. A later task starts another. */
  async close(): Promise<void> {
    this.#exiting = Promise.all([this.#exiting, this.#current?.session.close()]);
    this.#current = undefined;
    await this.#exiting;
  }
}

export async function withTaskRunner<T>(use: (runner: TaskRunner) => Promise<T>): Promise<T> {
  const runner = new TaskRunner();
  return use(runner).finally(() => runner.close());
}

/** Runs one task in a browser of its own. */
export function runTask(
  task: BrowserTask,
  engine: Engine,
  handlers: TaskHandlers,
  signal: AbortSignal,
): Promise<TaskResult> {
  return withTaskRunner((runner) => runner.run(task, engine, handlers, signal));
}
