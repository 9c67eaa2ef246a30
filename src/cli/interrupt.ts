import { constants } from "node:os";
import { Failure } from "../base/failure.ts";

export class Interrupted extends Failure {
  /** As a shell reports a process that the signal ended. */
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super("Stopped.");
    this.exitCode = 128 + constants.signals[signal];
  }
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** From now on Ctrl-C aborts the signal and does not end the process, so that the command can clear up. */
export function catchInterrupts(): AbortSignal {
  const controller = new AbortController();
  for (const signal of SIGNALS) process.on(signal, () => controller.abort(new Interrupted(signal)));
  return controller.signal;
}

/** For a first step, after which Ctrl-C must end the process again. */
export async function whileCatchingInterrupts<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  try {
    return await work(catchInterrupts());
  } finally {
    for (const signal of SIGNALS) process.removeAllListeners(signal);
  }
}

/** For work that cannot itself be stopped, such as a request to a server that has gone. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener("abort", () => reject(signal.reason));
    work.then(resolve, (error: unknown) => reject(signal.aborted ? signal.reason : error));
  });
}
