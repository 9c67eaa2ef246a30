import { Failure } from "../base/failure.ts";

/** Throws if the browser lacks what no page can do without. Every other web API is tested for where it is used. */
export function assertBrowserIsSupported(): void {
  const missing = Object.entries({
    OffscreenCanvas: globalThis.OffscreenCanvas,
    "Array.toSorted": Array.prototype.toSorted,
  }).find(([, api]) => api === undefined);
  if (missing)
    throw new Failure(
      `This browser is too old: it has no ${missing[0]}. Use Safari 16.4, Firefox 115, Chrome 111 or later.`,
    );
}
