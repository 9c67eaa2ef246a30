// Fractint's parameter files (.par).
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import type { Complex } from "../math/complex.ts";
import { toVector } from "../math/exact.ts";
import { DEFAULT_SCENE, type Scene } from "../scene/parameters.ts";
import { parseBracedEntries, parsePairs } from "./braces.ts";
import {
  cyclicPalette,
  type ImportEntry,
  type ImportResult,
  readIterations,
  readNumber,
  uniqueFields,
  unsupported,
  warnIgnored,
} from "./common.ts";
import { decodeColors } from "./fractint-colors.ts";
import { bailoutRadius, type Fields, hasBiomorph, readOrbit } from "./fractint-orbit.ts";
import { DEFAULT_CORNERS, FRACTINT_TYPES } from "./fractint-types.ts";
import { viewOfCenter, viewOfCorners, viewRadius } from "./fractint-view.ts";
import type { Translation } from "./recurrence.ts";
import { isSymmetric } from "./symmetry.ts";
import { fill, textOf } from "./template.ts";

/** Fields that draw something other than the escape-time picture, each with the values at which it does. */
const SHAPE_FIELDS = { passes: /^o/i, miim: /^(?!no|0|$)/i, "3d": /^(?!no|0|$)/i };
/** Fields that are imported, or that change nothing in the picture. */
const KNOWN_FIELDS = [
  ..."reset type function corners center-mag params maxiter bailout bailoutest initorbit invert symmetry".split(" "),
  ..."colors inside biomorph float periodicity sound cyclerange video".split(" "),
  ...Object.keys(SHAPE_FIELDS),
];
const PALETTE_LENGTH = 256;

interface Mirror {
  readonly map: (point: Complex) => Complex;
  /** The distance of a point from the mirror, which does nothing unless it is in the picture. */
  readonly distance: (point: Complex) => number;
}

const REAL_AXIS: Mirror = { map: ([x, y]) => [x, -y], distance: ([, y]) => Math.abs(y) };
const IMAGINARY_AXIS: Mirror = { map: ([x, y]) => [-x, y], distance: ([x]) => Math.abs(x) };
const ORIGIN: Mirror = { map: ([x, y]) => [-x, -y], distance: ([x, y]) => Math.hypot(x, y) };
const SYMMETRIES = new Map<string, readonly Mirror[]>([
  ["none", []],
  ["xaxis", [REAL_AXIS]],
  ["yaxis", [IMAGINARY_AXIS]],
  ["xyaxis", [REAL_AXIS, IMAGINARY_AXIS]],
  ["origin", [ORIGIN]],
  ["pi", [ORIGIN, { map: ([x, y]) => [x + Math.PI, y], distance: () => 0 }]],
]);

/** `symmetry=` makes Fractint copy one part of the picture to another, which changes it unless the set has that symmetry. */
function checkSymmetry(fields: Fields, scene: Scene): void {
  const name = (fields.get("symmetry") ?? "").toLowerCase().replace(/^(no|0|-1|)$/, "none");
  const radius = viewRadius(scene);
  const holds = ({ map, distance }: Mirror): boolean =>
    distance(toVector(scene.center)) > radius || [radius, 2].every((each) => isSymmetric(scene, each, map));
  if (!SYMMETRIES.get(name)?.every(holds)) throw unsupported(`It forces symmetry=${name} on a set that lacks it`);
}

/** A point whose last z has a part under the bailout gets one colour, and any other has a colour for each count. */
function biomorphLook(index: number, radius: number, { last }: Translation, colors: number): Partial<Scene> {
  const position = fill("if(min(abs(re(z)), abs(im(z))) - radius, n, index)", { z: last.z, radius, index });
  return { coloring: "bands", formulaColor: 1, exteriorFormula: textOf(position), paletteScale: 1 / colors };
}

function readEntry(body: string, warn: (message: string) => void): ImportResult {
  const fields = uniqueFields(parsePairs(body));
  const name = fields.get("type")?.toLowerCase() ?? "mandel";
  const type = FRACTINT_TYPES.get(name.replace(/fp$/, ""));
  if (!type) throw unsupported(`Its formula is ${quote(fields.get("formulaname") ?? name)} (type=${name})`);
  const [shapeField] = Object.entries(SHAPE_FIELDS).find(([each, values]) => values.test(fields.get(each) ?? "")) ?? [];
  if (shapeField) throw unsupported(`It has ${shapeField}=${fields.get(shapeField)}`);
  if (fields.has("corners") && fields.has("center-mag"))
    throw new Failure("It has both corners and center-mag. Remove one.");
  const center = fields.get("center-mag");
  const camera = center
    ? viewOfCenter(center)
    : viewOfCorners(fields.get("corners") ?? type.corners ?? DEFAULT_CORNERS, warn);
  const orbit = readOrbit(fields, type, camera);
  checkSymmetry(fields, { ...DEFAULT_SCENE, ...orbit.scene, ...camera });

  const encoded = fields.get("colors") ?? "";
  const inside = fields.get("inside") ?? "1";
  const colors = encoded.startsWith("@") ? [] : decodeColors(encoded);
  const interior = colors[Number(inside)];
  const biomorph =
    hasBiomorph(fields) && !type.converges && !type.test
      ? readNumber(fields.get("biomorph"), "biomorph", 0, 255)
      : undefined;
  // `inside` is imported if it is a colour's index, and ignored if it names a colouring method.
  const isIgnored = (field: string): boolean =>
    !KNOWN_FIELDS.includes(field) ||
    (field === "inside" && Number.isNaN(Number(inside))) ||
    (field === "biomorph" && hasBiomorph(fields) && biomorph === undefined);
  warnIgnored([...fields.keys()].filter(isIgnored), warn);
  return {
    paletteFile: encoded.startsWith("@") ? encoded.slice(1).replace(/^([^.]*)$/, "$1.map") : undefined,
    scene: {
      ...orbit.scene,
      ...camera,
      iterations: readIterations(fields.get("maxiter") ?? 150, "maxiter", warn),
      ...(biomorph !== undefined &&
        biomorphLook(biomorph, bailoutRadius(fields, type), orbit, colors.length || PALETTE_LENGTH)),
      ...(colors.length > 0 && { palette: cyclicPalette(colors) }),
      ...(interior && { interior }),
    },
  };
}

/** Reads a parameter file. Comment entries and formula definitions (`frm:`) are skipped. */
export function readPar(text: string): ImportEntry[] {
  return parseBracedEntries(text)
    .filter(({ name }) => name !== "" && !/^(comment$|frm:)/i.test(name))
    .map(({ name, body }) => ({ name, read: (warn) => readEntry(body, warn) }));
}
