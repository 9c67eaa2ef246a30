// Calls one slow function in a web worker. Each function has a worker file of its own, so a bundle has only those that it uses.
import { deserialiseFailure, Failure, type SerialisedFailure, serialiseFailure } from "./failure.ts";

type Reply<Result> = { readonly result: Result } | { readonly failure: SerialisedFailure };

/** Call this in the worker's file. The result's `Float32Array` properties are transferred, and not copied. */
export function serveFunction<Input, Result extends object>(compute: (input: Input) => Result): void {
  addEventListener("message", ({ data }: MessageEvent<Input>) => {
    try {
      const result = compute(data);
      const transfer = Object.values(result).flatMap((part) => (part instanceof Float32Array ? [part.buffer] : []));
      postMessage({ result } satisfies Reply<Result>, { transfer });
    } catch (error) {
      postMessage({ failure: serialiseFailure(error) } satisfies Reply<Result>);
    }
  });
}

/** The page's side of `serveFunction`. A new call drops the call under way, whose promise then never settles. */
export class BackgroundFunction<Input, Result> {
  readonly #WorkerClass: new () => Worker;
  #worker: Worker | undefined;
  #isBusy = false;

  constructor(WorkerClass: new () => Worker) {
    this.#WorkerClass = WorkerClass;
  }

  call(input: Input): Promise<Result> {
    if (this.#isBusy) this.stop();
    this.#worker ??= new this.#WorkerClass();
    const worker = this.#worker;
    this.#isBusy = true;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Reply<Result>>) => {
        this.#isBusy = false;
        if ("failure" in data) reject(deserialiseFailure(data.failure));
        else resolve(data.result);
      };
      worker.onerror = ({ message }) =>
        reject(new Failure(`A background calculation failed: ${message ?? "its worker did not load"}.`));
      worker.postMessage(input);
    });
  }

  stop(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}
