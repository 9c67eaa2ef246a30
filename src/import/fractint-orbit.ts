// The fractal of a Fractint entry: its formula, where its orbits begin and end, and its plane.
import { quote } from "../base/wording.ts";
import { familyOf } from "../expression/family.ts";
import { constant, type Expression, foldConstants, usesVariable, variable } from "../expression/tree.ts";
import { modulus } from "../math/complex.ts";
import { type ExactPoint, toVector } from "../math/exact.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Camera } from "../values/camera.ts";
import { readCoordinate, readNumber, unsupported } from "./common.ts";
import { applyFunction, BAILOUT_TESTS, type FractintType, testOfFunction } from "./fractint-types.ts";
import { viewRadius } from "./fractint-view.ts";
import { constantOf, type Recurrence, type Translation, translateRecurrence } from "./recurrence.ts";
import { fill, substitute, textOf } from "./template.ts";

export type Fields = ReadonlyMap<string, string>;

const DEFAULT_FUNCTIONS = ["sin", "sqr"];
const DEFAULT_BAILOUT = 4;
const BIOMORPH_BAILOUT = 100;
const TOLERANCE = 0.001;

export const hasBiomorph = (fields: Fields): boolean => !/^(-1|no|none|)$/i.test(fields.get("biomorph") ?? "");

/** The bailout as a radius. Fractint gives its square. */
export function bailoutRadius(fields: Fields, type: FractintType): number {
  const given = readNumber(fields.get("bailout") || 0, "bailout", 0, Infinity);
  return Math.sqrt(given || (hasBiomorph(fields) ? BIOMORPH_BAILOUT : (type.bailout ?? DEFAULT_BAILOUT)));
}

const numbersOf = (text: string, name: string): ExactPoint[0][] =>
  text.split("/", 10).map((part) => readCoordinate(part || 0, name));

const functionNames = (fields: Fields): string[] =>
  DEFAULT_FUNCTIONS.map((initial, index) => fields.get("function")?.toLowerCase().split("/")[index] || initial);

function readStep(fields: Fields, type: FractintType, params: readonly number[]): Expression {
  const [p1 = 0, p2 = 0, p3 = 0, p4 = 0] = params;
  const [f, g] = functionNames(fields).map((name, index) => {
    const applied = applyFunction(name, fill(type.operands?.[index] ?? "z"));
    if (!applied) throw unsupported(`It has the function ${quote(name)}`);
    return applied;
  });
  const template = typeof type.step === "string" ? type.step : type.step(params);
  return foldConstants(fill(template, { p3, first: [p1, p2], second: [p3, p4], f: f ?? 0, g: g ?? 0 }));
}

/** The first z of a type whose c is the pixel's point. */
function readStart(fields: Fields, start: string, perturbation: ExactPoint): Expression {
  const initial = fields.get("initorbit")?.toLowerCase();
  const [re = 0, im = 0] = initial && initial !== "pixel" ? numbersOf(initial, "initorbit") : [];
  const chosen = initial === "pixel" ? variable("pixel") : initial ? constantOf([re, im]) : fill(start);
  return fill("chosen + offset", { chosen, offset: constantOf(perturbation) });
}

function readEnd(fields: Fields, type: FractintType): Recurrence["end"] {
  if (type.converges) return { tolerance: TOLERANCE };
  const radius = bailoutRadius(fields, type);
  if (type.testsByFunction)
    return { test: fill(testOfFunction(functionNames(fields)[0] ?? "", !type.start), { radius }) };
  const name = fields.get("bailoutest")?.toLowerCase() ?? "mod";
  const test = type.test === undefined ? undefined : fill(type.test);
  if (name === "mod") return { bailout: Math.max(radius, 1.01), test };
  const size = BAILOUT_TESTS.get(name);
  if (!size) throw unsupported(`It has bailoutest=${name}`);
  const margin = fill(`radius - (${size})`, { radius });
  return { test: test ? fill("min(test, margin)", { test, margin }) : margin };
}

/** `invert=radius/x/y` reflects the plane in a circle. By default it is in the middle, and its radius is a sixth of the height. */
function readPlane(fields: Fields, camera: Camera): string | undefined {
  const given = (fields.get("invert") ?? "").replace(/^(no|none|)$/i, "0");
  const [radius, x, y] = given.replace(/auto/gi, "").split("/");
  // What Fractint calls the radius acts as its square.
  const square = radius ? readNumber(radius, "invert") : 4 / Number(camera.zoom) / 6;
  if (square === 0) return undefined;
  const [middleX, middleY] = toVector(camera.center);
  const center = constant(x ? readNumber(x, "invert") : middleX, y ? readNumber(y, "invert") : middleY);
  return textOf(fill("center + square/conj(w - center)", { center, square, w: variable("w") }));
}

/**
 * Fractint never tests an orbit's first z, and Escapement does. Where a z that fails the test may come back, the orbit
 * begins one step later.
 */
function withoutFirstTest(recurrence: Recurrence): Recurrence {
  const { step, first } = recurrence;
  if (usesVariable(step, "zprev") || usesVariable(step, "n")) return recurrence;
  return { ...recurrence, first: substitute(step, { z: first }) };
}

export function readOrbit(fields: Fields, type: FractintType, camera: Camera): Translation {
  // Numbers that `params=` leaves out are 0, and not the type's defaults.
  const [re = 0, im = 0, ...others] = numbersOf(fields.get("params") ?? type.params ?? "0", "params");
  const step = readStep(fields, type, [re, im, ...others].map(Number));
  const end = readEnd(fields, type);
  const plane = readPlane(fields, camera);
  const recurrence: Recurrence = type.start
    ? { step, first: readStart(fields, type.start, [re, im]), end }
    : { step, first: variable("pixel"), c: [re, im], end };

  const radius = end.bailout ?? 0;
  const isFinal = (type.escapesForGood || familyOf(step) !== undefined) && radius >= 2;
  const reach = plane ? Infinity : modulus(toVector(camera.center)) + viewRadius(camera);
  const skipsTest = !isFinal && !type.testsByFunction && !type.converges && reach > radius;
  const { scene, lead, last } = translateRecurrence(skipsTest ? withoutFirstTest(recurrence) : recurrence);
  const { bailout, ...unbounded } = scene;
  const additions: Partial<Scene> = {
    ...(plane && { plane }),
    ...(type.showsRoots && { roots: 1 }),
  };
  // Escapement's own, larger bailout gives smoother colours.
  const keepsBailout = !isFinal || hasBiomorph(fields);
  return { scene: { ...(keepsBailout ? scene : unbounded), ...additions }, lead, last };
}
