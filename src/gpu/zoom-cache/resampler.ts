import { itemAt } from "../../base/lists.ts";
import type { Size, Span } from "../../math/geometry.ts";
import { clamp, smoothstep } from "../../math/scalar.ts";
import type { Equalized } from "../../passes/histogram.ts";
import { attachmentSize, fractalKey, type Lanes } from "../../passes/iterate/field.ts";
import { backdropShader } from "../../passes/layers.ts";
import { withOutput } from "../../passes/output.ts";
import { fieldShader } from "../../passes/shade.ts";
import { FILTER_MARGIN, type ZoomImage, type ZoomSources } from "../../passes/zoom/zoom-image.ts";
import { fieldGroupsOf } from "../../scene/field-groups.ts";
import { type Overlay, overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import { isTable, type Uniforms } from "../../shader/uniforms.ts";
import type { Gpu } from "../gl/gpu.ts";
import { filteredTarget, type Target } from "../gl/target.ts";
import { Backdrops } from "../iterate/backdrops.ts";
import { type DeferredPass, shadedField } from "../iterate/deferred-pass.ts";
import type { Field } from "../iterate/iterate-pass.ts";

/** The variance of the resampling filter, in pixels². A box one pixel wide has 1/12. */
const FILTER_VARIANCE = 0.1;
/** The share of the inner zoom image's shorter side over which its edge is feathered at the start of its fade. */
const FEATHER = 0.3;
/**
 * From this many samples along a pixel, an image is shaded as the means of 2×2 blocks, which is twice as fast. A filter
 * of several taps is then hardly softer, and a single tap aliases less.
 */
const HALVING_DENSITY = { severalTaps: 2.8, oneTap: 2 };
/** The widest box filter of glsl/shade/phase-filter.glsl, in samples. */
const MAX_BOX_WIDTH = 3;
/**
 * The shaded images that are kept for each kind of `Shading`: enough for a frame's two zoom images. A texel takes 8
 * bytes.
 */
const IMAGES_KEPT = 2;

/**
 * How a zoom image is shaded.
 * - "samples": a texel for each sample.
 * - "means": a texel for the mean of each 2×2 block.
 * - "phases": a texture for each corner of the 2×2 blocks (a polyphase decomposition). It is as fast to shade as "means"
 *   and as sharp as "samples", but takes four taps to read.
 */
type Shading = "samples" | "means" | "phases";

const resampleShader = (taps: number, outer: Shading): Shader => ({
  files: ["shade/resampled-color.glsl"],
  defines: { TAPS: taps, PHASES: outer === "phases" },
});

/** The resampling filter's taps along each side of a pixel, in real-time rendering. */
export const liveTaps = (gpu: Gpu): number => (gpu.isSoftware ? 1 : 2);

/** The resampling shaders that real-time rendering uses. */
export const RESAMPLE_SHADERS = [resampleShader(1, "samples"), resampleShader(2, "phases"), resampleShader(2, "means")];

/** `single` shades the field at one sample for each fragment. */
function shadingShader(single: Shader, shading: Shading): Shader {
  if (shading === "samples") return withOutput(single, "linear");
  return {
    ...single,
    files: ["shade/block-light.glsl"],
    defines: { ...single.defines, LANES: 4, PHASES: shading === "phases" },
  };
}

/** The shaders that may shade a field group's zoom images. A group that lies under another is a backdrop. */
export function shadingShaders(scene: Scene, lanes: Lanes, isBackdrop: boolean): Shader[] {
  const single = fieldShader(scene, lanes);
  if (isBackdrop) return [backdropShader(single)];
  return (["samples", "means", "phases"] as const).map((shading) => shadingShader(single, shading));
}

/** A zoom image as it was last shaded, in linear light. */
interface ShadedImage {
  readonly target: Target;
  readonly zoomImage: ZoomImage;
  readonly shading: Shading;
  /** A text of everything that the colours depend on, except tables such as palettes, which are compared by identity. */
  colorKey?: string;
  tables?: readonly unknown[];
  /** The part that has been shaded. */
  rows?: Span;
  columns?: Span;
}

/** The zoom image's samples along one texel of the shaded image. */
const samplesPerTexelOf = (shading: Shading): number => (shading === "samples" ? 1 : 2);

/** The texels of a shaded image that a frame's filter may read, along one axis. `side` is in samples. */
function spanOf({ box: [low, high], density }: Overlay, axis: 0 | 1, side: number, samplesPerTexel: number): Span {
  const reach = density + 2 * samplesPerTexel;
  const texels = Math.ceil(side / samplesPerTexel);
  const first = clamp(Math.floor((low[axis] + side / 2 - reach) / samplesPerTexel), 0, texels - 1);
  const end = clamp(Math.ceil((high[axis] + side / 2 + reach) / samplesPerTexel), first + 1, texels);
  return [first, end - first];
}

const contains = (outer: Span | undefined, [first, count]: Span): boolean =>
  outer !== undefined && outer[0] <= first && outer[0] + outer[1] >= first + count;

/** A shaded zoom image, and where a frame lies on it. */
interface PlacedImage extends Pick<ShadedImage, "zoomImage" | "shading" | "target"> {
  readonly frameOverlay: Overlay;
}

/**
 * One image's uniforms for glsl/shade/resampled-color.glsl, where `name` is "outer" or "inner". The filter's width is
 * chosen so that a frame is equally sharp at any density.
 */
function placedImageUniforms(
  name: "outer" | "inner",
  { zoomImage, frameOverlay, shading, target }: PlacedImage,
  frame: Size,
  taps: number,
): Uniforms {
  const { middle, right, down, density } = frameOverlay;
  const samplesPerTexel = samplesPerTexelOf(shading);
  // The texture's size in samples. The 2×2 blocks overhang a zoom image of odd size.
  const width = samplesPerTexel * target.size.width;
  const height = samplesPerTexel * target.size.height;
  // The variance, in pixels², that comes from a bilinear tap and from the blocks that it reads.
  const tapVariance = (samplesPerTexel ** 2 / 6 + (samplesPerTexel - 1) / 4) / density ** 2;
  // Where the centre of the frame's first pixel lies on the image, in samples.
  const first = (axis: 0 | 1, side: number): number =>
    side / 2 + middle[axis] - (right[axis] * (frame.width - 1) + down[axis] * (frame.height - 1)) / 2;
  // The taps' spacing and the box's width each make up the rest of the filter's variance.
  const tapSpacing = taps > 1 ? Math.sqrt((12 * Math.max(FILTER_VARIANCE - tapVariance, 0)) / (taps ** 2 - 1)) : 0;
  const boxWidth = Math.sqrt(clamp(12 * FILTER_VARIANCE * density ** 2 - 1, 1, MAX_BOX_WIDTH ** 2));
  return {
    [`${name}Light`]: target.texture,
    [`${name}Origin`]: [first(0, zoomImage.size.width) / width, first(1, zoomImage.size.height) / height],
    [`${name}Axes`]: [right[0] / width, right[1] / height, down[0] / width, down[1] / height],
    [`${name}Spacing`]: tapSpacing,
    [`${name}Phases`]: target.textures,
    [`${name}BoxWidth`]: boxWidth,
  };
}

/** Makes frames from zoom images: it shades the visible part of each image's field, and filters the colours. */
export class Resampler {
  readonly #gpu: Gpu;
  readonly #backdrops: Backdrops;
  /** The least recently used image comes first. */
  #images: ShadedImage[] = [];

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#backdrops = new Backdrops(gpu);
  }

  /** Shades the sources as far as needed, and returns the pass that filters them into a frame. */
  resample(
    scene: Scene,
    size: Size,
    sources: ZoomSources,
    fieldsOf: (zoomImage: ZoomImage) => readonly Field[],
  ): DeferredPass {
    const { outer, inner, blend, taps } = sources;
    const halvingDensity = HALVING_DENSITY[taps > 1 ? "severalTaps" : "oneTap"];
    const placedImageOf = (zoomImage: ZoomImage, mayUsePhases: boolean): PlacedImage => {
      const frameOverlay = overlay({ scene, size }, zoomImage);
      const fullResolution = mayUsePhases ? "phases" : "samples";
      const meansFrom = mayUsePhases ? MAX_BOX_WIDTH : halvingDensity;
      const shading = frameOverlay.density >= meansFrom ? "means" : fullResolution;
      const target = this.#shade(zoomImage, fieldsOf(zoomImage), scene, size, frameOverlay, shading);
      return { zoomImage, frameOverlay, shading, target };
    };
    const placedOuter = placedImageOf(outer, taps > 1);
    // Without an inner zoom image its weight is 0, and any texture will do.
    const placedInner = inner ? placedImageOf(inner, false) : placedOuter;
    const { width, height } = (inner ?? outer).size;
    const feather = FILTER_MARGIN / 2 + FEATHER * Math.min(width, height) * (1 - blend);
    const uniforms = {
      ...placedImageUniforms("outer", placedOuter, size, taps),
      ...placedImageUniforms("inner", placedInner, size, taps),
      innerWeight: inner ? smoothstep(blend) : 0,
      featherSlope: [width / feather, height / feather],
    };
    const shader = resampleShader(taps, placedOuter.shading);
    return { size, shader, uniforms, counts: { field: itemAt(fieldsOf(outer), 0), camera: outer.scene } };
  }

  /** Shades all of a zoom image, as a landscape needs. */
  shadeWhole(scene: Scene, size: Size, zoomImage: ZoomImage, fields: readonly Field[]): Target {
    const frameOverlay = overlay({ scene, size }, zoomImage);
    const whole: Overlay = {
      ...frameOverlay,
      box: [
        [-Infinity, -Infinity],
        [Infinity, Infinity],
      ],
    };
    const shading = frameOverlay.density >= HALVING_DENSITY.severalTaps ? "means" : "samples";
    return this.#shade(zoomImage, fields, scene, size, whole, shading);
  }

  /** Shades the part of a zoom image that a frame shows, unless that part already has the right colours. */
  #shade(
    zoomImage: ZoomImage,
    fields: readonly Field[],
    scene: Scene & Equalized,
    frame: Size,
    frameOverlay: Overlay,
    shading: Shading,
  ): Target {
    const isSameFractal = zoomImage.fractal === fractalKey(scene);
    // The frame's histograms were taken from this image, whichever fractal it shows.
    const shown = isSameFractal ? scene : { ...zoomImage.scene, histograms: scene.histograms };
    const passes = fieldGroupsOf(shown).map((group, index) =>
      isSameFractal
        ? shadedField(group, frame, itemAt(fields, index), frameOverlay.density)
        : shadedField(group, zoomImage.size, itemAt(fields, index)),
    );
    const values = passes.flatMap(({ uniforms }) => Object.values(uniforms));
    const tables = values.filter(isTable);
    const colorKey = JSON.stringify([values.filter((value) => !isTable(value)), passes.map(({ shader }) => shader)]);
    const rows = spanOf(frameOverlay, 1, zoomImage.size.height, samplesPerTexelOf(shading));
    const columns = spanOf(frameOverlay, 0, zoomImage.size.width, samplesPerTexelOf(shading));
    const image = this.#imageFor(zoomImage, shading);
    const isShaded = image.colorKey === colorKey && tables.every((table, index) => table === image.tables?.[index]);
    if (isShaded && contains(image.rows, rows) && contains(image.columns, columns)) return image.target;
    // If the colours are unchanged but the frame shows more, the whole image is shaded, so that it need not be shaded
    // again.
    const { width, height } = image.target.size;
    const part = isShaded ? ({ rows: [0, height], columns: [0, width] } as const) : { rows, columns };
    const { shader, uniforms } = this.#backdrops.topOf(passes);
    this.#gpu.draw(this.#gpu.program(shadingShader(shader, shading)), image.target, uniforms, part.rows, part.columns);
    Object.assign(image, { colorKey, tables, ...part });
    return image.target;
  }

  /**
   * The shaded image of a zoom image. A new one takes over the texture of the least recently used image of its kind.
   */
  #imageFor(zoomImage: ZoomImage, shading: Shading): ShadedImage {
    const sameShading = this.#images.filter((image) => image.shading === shading);
    let image = sameShading.find((each) => each.zoomImage === zoomImage);
    if (!image) {
      const oldest = sameShading.length >= IMAGES_KEPT ? sameShading[0] : undefined;
      const size = shading === "samples" ? zoomImage.size : attachmentSize(zoomImage.size, 4);
      const target = (oldest?.target ?? filteredTarget(this.#gpu)).resize(size, shading === "phases" ? 4 : 1);
      image = { zoomImage, shading, target };
    }
    const { target } = image;
    this.#images = [...this.#images.filter((other) => other.target !== target), image];
    return image;
  }
}
