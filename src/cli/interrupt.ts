import { constants } from "node:os";
import { Failure } from "../base/failure.ts";

/** The user, or the system, asked the command to stop. */
export class Interrupted extends Failure {
  /** The code that a shell reports for a process which the signal ended. */
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super("Stopped.");
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Windows sends SIGHUP when the terminal is closed, and SIGBREAK, which other systems lack, for Ctrl+Break. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"] as const;

function listenForInterrupts(): { signal: AbortSignal; stopListening(): void } {
  const controller = new AbortController();
  const abort = (name: NodeJS.Signals): void => controller.abort(new Interrupted(name));
  for (const name of SIGNALS) process.on(name, abort);
  return {
    signal: controller.signal,
    stopListening() {
      for (const name of SIGNALS) process.off(name, abort);
    },
  };
}

/** From now on Ctrl-C aborts the returned signal and does not end the process, so that the command can clear up. */
export function catchInterrupts(): AbortSignal {
  return listenForInterrupts().signal;
}

/** Like `catchInterrupts`, but only during `work`. Afterwards Ctrl-C ends the process again. */
export async function whileCatchingInterrupts<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const { signal, stopListening } = listenForInterrupts();
  try {
    return await work(signal);
  } finally {
    stopListening();
  }
}

/**
 * Stops waiting when the signal aborts. This is for work that cannot be cancelled, such as a request to a server that
 * has gone.
 */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    work
      .finally(() => signal.removeEventListener("abort", abort))
      .then(resolve, (error: unknown) => reject(signal.aborted ? signal.reason : error));
  });
}
