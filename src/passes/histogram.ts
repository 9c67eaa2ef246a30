// The histogram of a picture's counts, for the `equalize` colouring. It is taken at the points of a lattice that is fixed in
// the plane, so it does not depend on the picture's size, and a moving camera changes only the points' weights, smoothly.
// Each lattice is the one before with a point added in the middle of every square, and those points fade in with the zoom.
import { HISTOGRAM_BINS, HISTOGRAM_DEFINES } from "../features/colorings/equalize.ts";
import { isWarped } from "../features/warps.ts";
import { type Exact, subtract } from "../math/exact.ts";
import { toFixed } from "../math/fixed.ts";
import type { Size, Vector } from "../math/geometry.ts";
import { type FieldGroup, sharersOf } from "../scene/field-groups.ts";
import { iterationLimit } from "../scene/iterations.ts";
import { overlay, type View } from "../scene/overlay.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Defines, Shader } from "../shader/source.ts";
import type { Table, Uniforms } from "../shader/uniforms.ts";
import { cameraOf, logPixelStep } from "../values/camera.ts";
import { isProjected, isRound } from "../values/projection.ts";
import { fractalKey, type Lanes } from "./iterate/field.ts";

const LATTICE_SIDE = 96;
export const LATTICE_SIZE: Size = { width: LATTICE_SIDE, height: LATTICE_SIDE };
/** The most points across the picture. The rest are a margin, since the picture's middle lies between points. */
const POINTS_ACROSS = LATTICE_SIDE - 4;
/** An arbitrary point that every lattice has. With 0, whole rows would lie on a set's axes. */
const ANCHOR: Vector = [0.3183, 0.5772];
const FRACTION_BITS = 24;

/** A scene with the uniforms of the histogram of each of its field groups that needs one. */
export interface Equalized {
  readonly histograms?: readonly (Uniforms | undefined)[] | undefined;
}

/** Leaves the colours as they are. It serves a subframe of motion blur that is equalised when its frame is not. */
const NO_HISTOGRAM: Table = { width: HISTOGRAM_BINS, texels: new Float32Array(4 * HISTOGRAM_BINS), isTable: true };

/** Whether any picture of a field group is equalised. */
export const isEqualized = (group: Scene): boolean => sharersOf(group).some(({ equalize }) => equalize > 0);

export function withHistograms(scene: Scene, histograms: NonNullable<Equalized["histograms"]>): Scene & Equalized {
  return histograms.some(Boolean) ? { ...scene, histograms } : scene;
}

/** The uniforms of glsl/histogram/rank.glsl for a picture. */
export function histogramUniforms({ histograms, groupsBelow = 0 }: FieldGroup & Equalized): Uniforms {
  return histograms?.[groupsBelow] ?? { histogram: NO_HISTOGRAM };
}

/** The points of a histogram, as the first pixels of a view whose size need not be whole. */
export interface Lattice extends View<Scene> {
  /** The offset of every point from its pixel's centre. */
  readonly jitter: Vector;
  /** The weight of every second point. */
  readonly fineWeight: number;
  /** The part of the picture that the histogram is of. */
  readonly picture: View<Scene>;
}

/** A field that has the counts at a lattice's points. Without `view`, its pixels are those points. */
export interface Counts {
  readonly texture: object;
  readonly size: Size;
  readonly lanes: Lanes;
  readonly view?: View<Scene>;
}

export interface HistogramStage {
  readonly shader: Shader;
  readonly size: Size;
}

function stage(file: string, width: number, height: number, defines: Defines = {}): HistogramStage {
  const shader = {
    files: [`histogram/${file}.glsl`],
    defines: { LANES: 1, LATTICE_SIDE, ...HISTOGRAM_DEFINES, ...defines },
  };
  return { shader, size: { width, height } };
}

const SAMPLES = {
  1: stage("samples", LATTICE_SIDE, LATTICE_SIDE, { FIELD_LANES: 1, GROUND: true }),
  4: stage("samples", LATTICE_SIDE, LATTICE_SIDE, { FIELD_LANES: 4, GROUND: true }),
};
const LEAST_BY_ROW = stage("least", LATTICE_SIDE, 1);
const LEAST = stage("least", 1, 1, { OF_ROWS: true });
const ROWS = stage("rows", HISTOGRAM_BINS / 4, LATTICE_SIDE);
const CURVE = stage("curve", HISTOGRAM_BINS, 1);

export const HISTOGRAM_STAGES = [SAMPLES[1], SAMPLES[4], LEAST_BY_ROW, LEAST, ROWS, CURVE];

/** A key that is equal for two pictures with the same histogram. */
export function histogramKey(scene: Scene, size: Size): string {
  return JSON.stringify([fractalKey(scene), cameraOf(scene), size]);
}

/** value · 2^power, modulo 4, from all of the value's digits. */
function scaledModulo4(value: Exact, power: number): number {
  const shift = Math.max(power, 0);
  const fixed = toFixed(value, shift + FRACTION_BITS) >> BigInt(shift - power);
  return Number(BigInt.asUintN(FRACTION_BITS + 2, fixed)) / 2 ** FRACTION_BITS;
}

/** The lattice of a picture. */
export function latticeOf(scene: Scene, size: Size): Lattice {
  const shorter = Math.min(size.width, size.height);
  const picture = { scene, size: isRound(scene) ? { width: shorter, height: shorter } : size };
  const { width, height } = picture.size;
  /** The lattice that has `side` points along the shorter side, and its middle point at `middle` from the picture's. */
  const lattice = (view: Scene, side: number, middle: Vector, fineWeight: number): Lattice => {
    const scaled = { width: (width * side) / shorter, height: (height * side) / shorter };
    const corner = (length: number): number => (length - LATTICE_SIDE - 1) / 2;
    const jitter: Vector = [corner(scaled.width) + middle[0], corner(scaled.height) + middle[1]];
    return { scene: view, size: scaled, jitter, fineWeight, picture };
  };

  // A warp or a projection is fixed to the screen, and so is its lattice. The aspect ratio is rounded, so that the points
  // stay where they are as the live resolution changes.
  if (isWarped(scene) || isProjected(scene)) {
    const aspect = Math.round((4 * Math.max(width, height)) / shorter) / 4;
    return lattice(scene, POINTS_ACROSS / aspect, [0.3, 0.2], 1);
  }

  // Lattice n has a spacing of 2^(−n/2), and is turned by 45° if n is odd. It must cover the picture at any rotation.
  const log2Step = logPixelStep(scene, size) * Math.log2(10);
  const exactLevel = -2 * (log2Step + Math.log2(Math.hypot(width, height) / POINTS_ACROSS));
  const level = Math.floor(exactLevel);
  const isTurned = level % 2 !== 0;
  const x = scaledModulo4(subtract(scene.center[0], ANCHOR[0]), Math.ceil(level / 2));
  const y = scaledModulo4(subtract(scene.center[1], ANCHOR[1]), Math.ceil(level / 2));
  const [right, up] = isTurned ? [(x + y) / 2, (y - x) / 2] : [x, y];
  // The middle point has even coordinates, so the coarser lattice is always the points whose row and column add up even.
  const toEven = (coordinate: number): number => 2 * Math.round(coordinate / 2) - coordinate;
  const view = { ...scene, rotation: isTurned ? 45 : 0, flip: false };
  return lattice(view, shorter * 2 ** (log2Step + level / 2), [toEven(right), -toEven(up)], exactLevel - level);
}

/** The uniforms that place a lattice on a view, or without one on its own field. See glsl/histogram/samples.glsl. */
function placeOn(name: string, lattice: Lattice, view: View<Scene> | undefined): Uniforms {
  const own = 2 / LATTICE_SIDE;
  if (!view) return { [`${name}Origin`]: [own / 2 - 1, own / 2 - 1], [`${name}Axes`]: [own, 0, 0, own] };
  const { middle, right, down } = overlay(lattice, view);
  const x = lattice.jitter[0] + (1 - lattice.size.width) / 2;
  const y = lattice.jitter[1] + (1 - lattice.size.height) / 2;
  const first = (axis: 0 | 1): number => middle[axis] + x * right[axis] + y * down[axis];
  const scaled = ([across, along]: Vector): number[] => [
    (2 * across) / view.size.width,
    (2 * along) / view.size.height,
  ];
  return { [`${name}Origin`]: scaled([first(0), first(1)]), [`${name}Axes`]: [...scaled(right), ...scaled(down)] };
}

/** Runs the passes from counts to the texture that rank.glsl reads. `draw` runs one pass, and gives its texture. */
export function drawHistogram(
  lattice: Lattice,
  { outer, inner = outer, blend = 0 }: { outer: Counts; inner?: Counts | undefined; blend?: number },
  draw: (stage: HistogramStage, uniforms: Uniforms) => object,
): object {
  const { picture, fineWeight } = lattice;
  const fieldUniforms = (name: string, { texture, size, view }: Counts): Uniforms => ({
    [`${name}Field`]: [texture],
    [`${name}Size`]: [size.width, size.height],
    ...placeOn(name, lattice, view),
  });
  const samples = draw(SAMPLES[outer.lanes], {
    ...fieldUniforms("outer", outer),
    ...fieldUniforms("inner", inner.lanes === outer.lanes ? inner : outer),
    ...placeOn("picture", lattice, picture),
    isPlaneMap: outer.view !== undefined && "groundMap" in outer.view.scene,
    innerWeight: blend,
    fineWeight,
  });
  const limit = iterationLimit(picture.scene);
  const least = draw(LEAST, { samples: draw(LEAST_BY_ROW, { samples, limit }), limit });
  return draw(CURVE, { rows: draw(ROWS, { samples, least, limit }), least, limit });
}
