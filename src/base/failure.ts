/** A fault that the user can mend. Its message names the cause and the remedy, and is shown as it is. */
export class Failure extends Error {
  override name = "Failure";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
