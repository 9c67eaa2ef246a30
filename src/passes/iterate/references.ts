import { computeReference, type Reference, type ReferenceRequest } from "../../orbit/reference.ts";

/** Gives a reference that serves a request, at once if it can. */
export type ReferenceSource = (request: ReferenceRequest) => Reference | Promise<Reference>;

let latest: { readonly key: string; readonly reference: Reference } | undefined;

/** Works on this thread, for one that may block. */
export function referenceOnThisThread(request: ReferenceRequest): Reference {
  const key = JSON.stringify(request);
  if (latest?.key !== key) latest = { key, reference: computeReference(request) };
  return latest.reference;
}
