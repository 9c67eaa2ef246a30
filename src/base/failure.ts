/**
 * The kinds of failure that a caller acts on after the failure has crossed a thread or a process, where its class is
 * lost. Code tests a failure's class or its code, and never the wording of its message.
 */
export type FailureCode = "no-webgl2" | "context-lost" | "browser-crashed" | "browser-timed-out";

export interface FailureOptions extends ErrorOptions {
  readonly code?: FailureCode | undefined;
  /**
   * What the user can do about the failure. Give it apart from the reason if a caller may retry, and so needs the
   * reason alone.
   */
  readonly remedy?: string | undefined;
}

/** An error that the user can put right. Its message gives the reason and the remedy, and is shown as it is. */
export class Failure extends Error {
  override name = "Failure";
  readonly code: FailureCode | undefined;
  /** The message without `remedy`. */
  readonly reason: string;
  readonly remedy: string | undefined;

  constructor(reason = "", options: FailureOptions = {}) {
    super(options.remedy ? `${reason} ${options.remedy}` : reason, options);
    this.code = options.code;
    this.reason = reason;
    this.remedy = options.remedy;
  }
}

/** A `Failure` as plain JSON, for `postMessage` or HTTP. Neither keeps an error's class or its own fields. */
export type SerialisedFailure = Pick<Failure, "reason"> & Pick<FailureOptions, "code" | "remedy">;

export function serialiseFailure(error: unknown): SerialisedFailure {
  if (!(error instanceof Failure)) return { reason: messageOf(error) };
  return { reason: error.reason, code: error.code, remedy: error.remedy };
}

export function deserialiseFailure({ reason, code, remedy }: SerialisedFailure): Failure {
  return new Failure(reason, { code, remedy });
}

export function hasCode(error: unknown, code: FailureCode): boolean {
  return error instanceof Failure && error.code === code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
