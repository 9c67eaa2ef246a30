import { BackgroundFunction } from "../../base/background-function.ts";
import { log10, subtract } from "../../math/exact.ts";
import { type Reference, type ReferenceRequest, referencePoint } from "../../orbit/reference.ts";
import type { ReferenceSource } from "../../passes/iterate/references.ts";
import ReferenceWorker from "./reference-worker.ts?worker";

export type OrbitThread = BackgroundFunction<ReferenceRequest, Reference>;

/** Its worker starts at the first request for a reference orbit. */
export const newOrbitThread = (): OrbitThread => new BackgroundFunction(ReferenceWorker);

/**
 * A reference may lie 2 to this power times the picture's radius from its centre. Any further, pixels' offsets would
 * lose precision.
 */
const MAX_OCTAVES_AWAY = 2;

/** Whether the reference that was computed for one request can stand in for that of another. */
function canServe(available: ReferenceRequest, wanted: ReferenceRequest): boolean {
  const fractalOf = ({ spec, bailout, statistics }: ReferenceRequest): string =>
    JSON.stringify([spec.families, spec.variesC, spec.variesC ? spec.z : spec.c, bailout, statistics]);
  const from = referencePoint(available.spec);
  const to = referencePoint(wanted.spec);
  const log2Distance = Math.max(log10(subtract(from[0], to[0])), log10(subtract(from[1], to[1]))) * Math.log2(10);
  const isFineEnough =
    available.spec.bits >= wanted.spec.bits &&
    available.log2Radius <= wanted.log2Radius &&
    available.limit >= wanted.limit;
  return (
    isFineEnough && log2Distance <= wanted.log2Radius + MAX_OCTAVES_AWAY && fractalOf(available) === fractalOf(wanted)
  );
}

/**
 * Reference orbits from a worker. The latest orbit is reused for as long as it is near the picture, so a pan seldom
 * waits.
 */
export function liveReferences(thread: OrbitThread): ReferenceSource {
  let latest: Reference | undefined;
  return (request) => {
    if (latest && canServe(latest.request, request)) return latest;
    return thread.call(request).then((reference) => {
      latest = reference;
      return reference;
    });
  };
}
