// A fast path is an optimisation that the renderer can do without. The self-test turns off those that a driver gets wrong.

/** Each fast path, as a report names it. The self-test suspects them in this order, which is cheapest to lose first. */
export const FAST_PATHS = {
  floatBlending: "blending in 32-bit floats",
  attachments: "more than two outputs in a draw",
  batches: "batches of steps between escape tests",
  juliaMap: "lookups in a map of the Julia set",
  blocks: "deep orbits shared by blocks of pixels",
  sampleMask: "skipping pixels by the depth test",
  lanes: "four points in each fragment",
  supersampler: "iterating and shading in one pass",
  bla: "bilinear approximation of deep orbits",
} as const;

export type FastPath = keyof typeof FAST_PATHS;

/** The fast paths to avoid on each driver that has been tested, by `driverOf`. It is plain JSON. */
export type DriverFaults = Readonly<Record<string, readonly FastPath[]>>;

/** The driver's name for itself and its GPU. */
export function rendererOf(gl: WebGL2RenderingContext): string {
  const info = gl.getExtension("WEBGL_debug_renderer_info");
  return String(gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
}

/** Names the GPU, its driver and the browser's shader compiler, any of which may have faults of its own. */
export const driverOf = (gl: WebGL2RenderingContext): string => `${rendererOf(gl)}; ${navigator.userAgent}`;

let known: DriverFaults = {};

/** The faults that each new `Gpu` of this thread avoids. A worker must be sent them. */
export function knownFaults(): DriverFaults {
  return known;
}

export function setKnownFaults(faults: DriverFaults): void {
  known = faults;
}

/** Reads faults that were stored as JSON. Whatever is not understood is left out, since the test can be run again. */
export function parseFaults(json: string | null): DriverFaults {
  try {
    const entries = Object.entries(JSON.parse(json ?? "{}") as Record<string, string[]>);
    const isFastPath = (name: string): name is FastPath => Object.hasOwn(FAST_PATHS, name);
    return Object.fromEntries(entries.map(([driver, paths]) => [driver, paths.filter(isFastPath)]));
  } catch {
    return {};
  }
}
