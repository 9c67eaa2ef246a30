import { computeReference, type Reference, type ReferenceRequest } from "../../orbit/reference.ts";

/** Gives the reference orbit for a request: directly if it is ready, and otherwise as a promise. */
export type ReferenceSource = (request: ReferenceRequest) => Reference | Promise<Reference>;

let latest: { readonly key: string; readonly reference: Reference } | undefined;

/** A `ReferenceSource` that computes on this thread, and so blocks it. It keeps the latest reference. */
export function referenceOnThisThread(request: ReferenceRequest): Reference {
  const key = JSON.stringify(request);
  if (latest?.key !== key) latest = { key, reference: computeReference(request) };
  return latest.reference;
}
