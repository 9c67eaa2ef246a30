// Makes an endless zoom: finds a point, plans the camera, closes the colours, and writes the timeline.

import { Failure } from "../base/failure.ts";
import { printJson } from "../base/print-json.ts";
import { log10 } from "../math/exact.ts";
import { effectsOf } from "../scene/features.ts";
import { hasImageTrap } from "../scene/image-trap.ts";
import { DEFAULT_SCENE, PARAMETER_NAMES, type ParameterName, type Scene } from "../scene/parameters.ts";
import { VERSION } from "../timeline/format/file-schema.ts";
import { isMoving } from "../values/image.ts";
import { assertCanRepeat } from "./dynamics.ts";
import { type Flight, planFlight } from "./flight.ts";
import { closeLook, type Ends, usualCountOf } from "./look.ts";
import type { Loop, LoopRequest } from "./request.ts";
import { searchAround } from "./search.ts";
import type { Stride } from "./stride.ts";

/** A loop that is out of register by up to `good` pixels is taken at once, and one past `worst` is refused. */
const PIXELS_OFF = { good: 0.6, worst: 2 };
const MAX_POINTS_PER_RADIUS = 12;
/** A calm speed, in doublings of the zoom and in degrees a second. */
const SPEED = { doublings: 0.5, degrees: 20 };

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Whole seconds, and then whole frames, so that the frame after the last is the first. */
function durationOf({ log2Zoom, degrees }: Stride, { duration, fps }: LoopRequest): number {
  const seconds = duration ?? Math.round(Math.max(log2Zoom / SPEED.doublings, Math.abs(degrees) / SPEED.degrees));
  return Math.max(Math.round(seconds * fps), 1) / fps;
}

/**
 * An effect such as grain adds the time to a parameter. These values and drivers take that back at the very end, so that
 * the last picture has the first one's pattern. A key would do so too, but would close the shutter at the seam.
 */
function rewinding(scene: Scene, duration: number): { values: Partial<Scene>; drivers: Record<string, string> } {
  const animated = effectsOf(scene).flatMap(({ animate }) => Object.entries(animate?.(scene, duration) ?? {}));
  const drivers = animated.map(([name, atEnd]) => {
    const gain = Number(atEnd) - Number(scene[name as ParameterName]);
    return [name, `if(t - ${duration}, value - ${gain}, value)`];
  });
  return { values: Object.fromEntries(animated), drivers: Object.fromEntries(drivers) };
}

function timelineText({ first, last }: Ends, duration: number, { size, fps, title }: LoopRequest): string {
  const { values, drivers } = rewinding(first, duration);
  const still = { ...first, ...values };
  const moving = PARAMETER_NAMES.filter((name) => !isSame(first[name], last[name]));
  const written = PARAMETER_NAMES.filter((name) => !moving.includes(name) && !isSame(still[name], DEFAULT_SCENE[name]));
  const keysOf = (name: ParameterName): object[] => [
    { t: 0, value: first[name], ease: "linear" },
    { t: duration, value: last[name] },
  ];
  const timeline = {
    version: VERSION,
    title,
    duration,
    loop: true,
    fps,
    size: [size.width, size.height],
    scene: Object.fromEntries(written.map((name) => [name, still[name]])),
    tracks: Object.fromEntries(moving.map((name) => [name, keysOf(name)])),
    drivers: Object.keys(drivers).length > 0 ? drivers : undefined,
  };
  return `${printJson(timeline)}\n`;
}

/** 10^power to a few digits, however large. */
function printPower(power: number, digits: number): string {
  if (power < 5) return String(Number((10 ** power).toPrecision(digits)));
  return `${Number((10 ** (power % 1)).toPrecision(digits))}e${Math.floor(power)}`;
}

function summaryOf({ found, stride }: Flight, { first }: Ends, duration: number): string {
  const { isPole, preperiod, period } = found;
  const kind = first.mode === "mandelbrot" ? "Misiurewicz point" : "preperiodic point";
  const cyclic = preperiod === 0 ? "periodic point of" : `${kind} of preperiod ${preperiod} and`;
  const point = isPole ? `pole at step ${preperiod}` : `${cyclic} period ${period}`;
  const factor = printPower(stride.log2Zoom * Math.log10(2), 7);
  const turn = Number(Math.abs(stride.degrees).toFixed(2));
  return (
    `Found a ${point}. From a zoom of ${printPower(log10(first.zoom), 3)}, the picture repeats in ` +
    `${Number(duration.toFixed(3))} s, after a zoom of ${factor} and a turn of ${turn}°, with counts higher by ${stride.steps}.`
  );
}

/** Yields the flights round a spot: first those that close well, from the best point on, and then the rest. */
function* flightsAround({ spot, size }: LoopRequest): Generator<Flight> {
  const fair: Flight[] = [];
  let sawPoint = false;
  let sawSkewed = false;
  for (const finds of searchAround(spot)) {
    sawPoint ||= finds.points.length > 0;
    sawSkewed ||= finds.sawSkewed;
    for (const found of finds.points.slice(0, MAX_POINTS_PER_RADIUS)) {
      const flight = planFlight(finds.dynamics, found, size);
      if (flight && flight.pixelsOff <= PIXELS_OFF.good) yield flight;
      else if (flight && flight.pixelsOff <= PIXELS_OFF.worst) fair.push(flight);
    }
  }
  yield* fair.sort((a, b) => a.pixelsOff - b.pixelsOff);
  if (sawPoint)
    throw new Failure(
      "No self-similar point near there repeats closely enough at a depth that this formula can be drawn at. " +
        "Point at a larger spiral or junction, or make the picture smaller.",
    );
  if (sawSkewed)
    throw new Failure(
      "The formula is not conformal near there: its picture repeats only with a skew, which no zoom and turn can match. " +
        "Try another spot, or a formula without abs, re and im.",
    );
}

/** The search takes from under a second to many at great depth, so a page runs it in a worker. */
export function makeLoop(request: LoopRequest): Loop {
  const { spot, size, leftOut } = request;
  assertCanRepeat(spot.scene);
  let usualCount: number | undefined;
  for (const flight of flightsAround(request)) {
    usualCount ??= usualCountOf(spot.scene, spot.size);
    const look = closeLook(usualCount, flight, size);
    if (!look) continue;
    const warnings = [...look.warnings];
    if (flight.pixelsOff > PIXELS_OFF.good)
      warnings.push(
        `This formula cannot zoom deep enough to repeat exactly: the corners may jump by ${flight.pixelsOff.toFixed(1)} pixels at the seam.`,
      );
    if (hasImageTrap(spot.scene) && (spot.scene.trapFade < 1 || isMoving(spot.scene.trapImage)))
      warnings.push('An image trap repeats only with a still image and a "trapFade" of 1. Its seam is not measured.');
    if (leftOut.length > 0) warnings.push(`The loop is made from one frame. Left out: ${leftOut.join(", ")}.`);
    const duration = durationOf(flight.stride, request);
    return { text: timelineText(look, duration, request), summary: summaryOf(flight, look, duration), warnings };
  }
  throw new Failure(
    "No self-similar point was found near there. Point at the edge of the set: a spiral's centre, a junction or a tip.",
  );
}
