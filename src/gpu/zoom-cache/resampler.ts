import type { Size, Span } from "../../math/geometry.ts";
import { clamp, smoothstep } from "../../math/scalar.ts";
import { attachmentSize, fractalKey, type Lanes } from "../../passes/iterate/field.ts";
import { withOutput } from "../../passes/output.ts";
import { fieldShader } from "../../passes/shade.ts";
import { MARGIN, type ZoomImage, type ZoomSources } from "../../passes/zoom/zoom-image.ts";
import { type Overlay, overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Gpu } from "../gl/gpu.ts";
import { filteredTarget, type Target } from "../gl/target.ts";
import { type DeferredPass, shadedField } from "../iterate/deferred-pass.ts";
import type { Field } from "../iterate/iterate-pass.ts";

/** Of the filter, in pixels². A box one pixel wide has 1/12. */
const VARIANCE = 0.1;
/** The share of the inner zoom image's shorter side over which its edge is feathered, while it is furthest away. */
const FEATHER = 0.3;
/**
 * From this many samples along a pixel, they are shaded in 2×2 blocks, which is twice as fast. A filter of several taps is then
 * hardly softer, and a single tap gains as much by aliasing less.
 */
const HALVING_DENSITY = { fine: 2.8, cheap: 2 };
/** In samples; see glsl/shade/phase-filter.glsl. */
const WIDEST_BOX = 3;
/** Shaded images of each kind that are kept, for the two zoom images of a frame. They take 8 bytes a texel. */
const IMAGES_KEPT = 2;

/**
 * How a zoom image is shaded: a texel for each sample; a texel for the mean of each 2×2 block; or each corner of the blocks in
 * a texture of its own, which is as fast as the second and as sharp as the first, but takes four taps to read.
 */
type Shading = "samples" | "means" | "phases";

const resampleShader = (taps: number, outer: Shading): Shader => ({
  files: ["shade/resampled-color.glsl"],
  defines: { TAPS: taps, PHASES: outer === "phases" },
});

/** Taps along each side of a pixel in live play. */
export const liveTaps = (gpu: Gpu): number => (gpu.isSoftware ? 1 : 2);

/** Those that live play uses. */
export const RESAMPLE_SHADERS = [resampleShader(1, "samples"), resampleShader(2, "phases"), resampleShader(2, "means")];

function shadingShader(scene: Scene, lanes: Lanes, shading: Shading): Shader {
  const single = fieldShader(scene, lanes);
  if (shading === "samples") return withOutput(single, "linear");
  return {
    ...single,
    files: ["shade/block-light.glsl"],
    defines: { ...single.defines, LANES: 4, PHASES: shading === "phases" },
  };
}

export function shadingShaders(scene: Scene, lanes: Lanes): Shader[] {
  return (["samples", "means", "phases"] as const).map((shading) => shadingShader(scene, lanes, shading));
}

/** A zoom image as it was last shaded, in linear light. */
interface ShadedImage {
  readonly light: Target;
  readonly zoomImage: ZoomImage;
  readonly shading: Shading;
  /** All that its colours depend on, but the palette. */
  colors?: string;
  palette?: unknown;
  /** The part that has been shaded. */
  rows?: Span;
  columns?: Span;
}

/** Samples along a texel. */
const shrinkOf = (shading: Shading): number => (shading === "samples" ? 1 : 2);

/** The texels of an image that a frame's filter may read, along one axis. */
function spanOf({ box: [low, high], density }: Overlay, axis: 0 | 1, side: number, shrink: number): Span {
  const reach = density + 2 * shrink;
  const first = clamp(Math.floor((low[axis] + side / 2 - reach) / shrink), 0, Math.ceil(side / shrink) - 1);
  const end = clamp(Math.ceil((high[axis] + side / 2 + reach) / shrink), first + 1, Math.ceil(side / shrink));
  return [first, end - first];
}

const holds = (outer: Span | undefined, [first, count]: Span): boolean =>
  outer !== undefined && outer[0] <= first && outer[0] + outer[1] >= first + count;

/** A shaded zoom image, and where a frame lies on it. */
interface PlacedImage extends Pick<ShadedImage, "zoomImage" | "shading" | "light"> {
  readonly placed: Overlay;
}

/** For glsl/shade/resampled-color.glsl. The filter is chosen so that a picture is equally sharp at any density. */
function placedImageUniforms(
  name: string,
  { zoomImage, placed, shading, light }: PlacedImage,
  frame: Size,
  taps: number,
): Uniforms {
  const { middle, right, down, density } = placed;
  const shrink = shrinkOf(shading);
  // In samples. Blocks overhang a zoom image of odd size.
  const width = shrink * light.size.width;
  const height = shrink * light.size.height;
  // Of a bilinear tap, and of the blocks that it reads.
  const tapVariance = (shrink ** 2 / 6 + (shrink - 1) / 4) / density ** 2;
  const first = (axis: 0 | 1, side: number): number =>
    side / 2 + middle[axis] - (right[axis] * (frame.width - 1) + down[axis] * (frame.height - 1)) / 2;
  return {
    [`${name}Light`]: light.texture,
    [`${name}Origin`]: [first(0, zoomImage.size.width) / width, first(1, zoomImage.size.height) / height],
    [`${name}Axes`]: [right[0] / width, right[1] / height, down[0] / width, down[1] / height],
    [`${name}Spacing`]: taps > 1 ? Math.sqrt((12 * Math.max(VARIANCE - tapVariance, 0)) / (taps ** 2 - 1)) : 0,
    [`${name}Phases`]: light.textures,
    [`${name}BoxWidth`]: Math.sqrt(clamp(12 * VARIANCE * density ** 2 - 1, 1, WIDEST_BOX ** 2)),
  };
}

/** Makes frames from zoom images: shades what can be seen of each, and filters that. */
export class Resampler {
  readonly #gpu: Gpu;
  /** The least lately used first. */
  #images: ShadedImage[] = [];

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  resample(scene: Scene, size: Size, sources: ZoomSources, fieldOf: (zoomImage: ZoomImage) => Field): DeferredPass {
    const { outer, inner, blend, taps } = sources;
    const halvingDensity = HALVING_DENSITY[taps > 1 ? "fine" : "cheap"];
    const placedImageOf = (zoomImage: ZoomImage, mayUsePhases: boolean): PlacedImage => {
      const placed = overlay({ scene, size }, zoomImage);
      const exact = mayUsePhases ? "phases" : "samples";
      const shading = placed.density >= (mayUsePhases ? WIDEST_BOX : halvingDensity) ? "means" : exact;
      return {
        zoomImage,
        placed,
        shading,
        light: this.#shade(zoomImage, fieldOf(zoomImage), scene, size, placed, shading),
      };
    };
    const outerPlacedImage = placedImageOf(outer, taps > 1);
    // Without an inner zoom image its weight is 0, and any texture will do.
    const innerPlacedImage = inner ? placedImageOf(inner, false) : outerPlacedImage;
    const { width, height } = (inner ?? outer).size;
    const feather = MARGIN / 2 + FEATHER * Math.min(width, height) * (1 - blend);
    const uniforms = {
      ...placedImageUniforms("outer", outerPlacedImage, size, taps),
      ...placedImageUniforms("inner", innerPlacedImage, size, taps),
      innerWeight: inner ? smoothstep(blend) : 0,
      featherSlope: [width / feather, height / feather],
    };
    const shader = resampleShader(taps, outerPlacedImage.shading);
    return { size, shader, uniforms, counts: { field: fieldOf(outer), camera: outer.scene } };
  }

  #shade(zoomImage: ZoomImage, field: Field, scene: Scene, frame: Size, placed: Overlay, shading: Shading): Target {
    const isCurrent = zoomImage.fractal === fractalKey(scene);
    const { uniforms } = isCurrent
      ? shadedField(scene, frame, field, placed.density)
      : shadedField(zoomImage.scene, zoomImage.size, field);
    const shader = shadingShader(isCurrent ? scene : zoomImage.scene, field.lanes, shading);
    const { palette, field: _, ...numbers } = uniforms;
    const colors = JSON.stringify([numbers, shader]);
    const rows = spanOf(placed, 1, zoomImage.size.height, shrinkOf(shading));
    const columns = spanOf(placed, 0, zoomImage.size.width, shrinkOf(shading));
    const image = this.#imageFor(zoomImage, shading);
    const isShaded = image.colors === colors && image.palette === palette;
    if (isShaded && holds(image.rows, rows) && holds(image.columns, columns)) return image.light;
    // Colours that hold still while the view widens are shaded once, everywhere.
    const { width, height } = image.light.size;
    const part = isShaded ? ({ rows: [0, height], columns: [0, width] } as const) : { rows, columns };
    this.#gpu.draw(this.#gpu.program(shader), image.light, uniforms, part.rows, part.columns);
    Object.assign(image, { colors, palette, ...part });
    return image.light;
  }

  /** The zoom image's own image, or else a new one in place of that of its kind which has been unused for longest. */
  #imageFor(zoomImage: ZoomImage, shading: Shading): ShadedImage {
    const alike = this.#images.filter((image) => image.shading === shading);
    let image = alike.find((each) => each.zoomImage === zoomImage);
    if (!image) {
      const oldest = alike.length >= IMAGES_KEPT ? alike[0] : undefined;
      const size = shading === "samples" ? zoomImage.size : attachmentSize(zoomImage.size, 4);
      const light = (oldest?.light ?? filteredTarget(this.#gpu)).resize(size, shading === "phases" ? 4 : 1);
      image = { zoomImage, shading, light };
    }
    const { light } = image;
    this.#images = [...this.#images.filter((other) => other.light !== light), image];
    return image;
  }
}
