// A landscape's maps get their relief and their colours by iterating, or during a live dive from zoom images.
import { itemAt } from "../../base/lists.ts";
import type { Size } from "../../math/geometry.ts";
import { smoothstep } from "../../math/scalar.ts";
import { attachmentSize, type Lanes } from "../../passes/iterate/field.ts";
import type { GroundMap } from "../../passes/landscape/ground-map.ts";
import { RESAMPLED_COLOR, reliefShader, slopeWidthOf } from "../../passes/landscape/shaders.ts";
import type { ZoomImage, ZoomSources } from "../../passes/zoom/zoom-image.ts";
import { overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Gpu } from "../gl/gpu.ts";
import type { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { DeferredPass } from "../iterate/deferred-pass.ts";
import type { Field, FieldRequest } from "../iterate/iterate-pass.ts";
import type { ZoomCache } from "../zoom-cache/zoom-cache.ts";

export interface GroundSource {
  /** Whether the maps are those of the scene's own field, which makes them safe to keep for the same scene. */
  readonly isExact: boolean;
  /** Draws the relief of a map of this size, as 2×2 blocks. */
  drawRelief(map: GroundMap, size: Size, into: Target): Work;
  /** The pass that colours a map of this size. */
  colorsOf(map: GroundMap, size: Size): Work<Pick<DeferredPass, "shader" | "uniforms">>;
}

/** How a shot's flat picture is made. */
export interface FlatPasses {
  field(request: FieldRequest): Work<Field>;
  colors(request: Omit<FieldRequest, "use">): Work<DeferredPass>;
  /** The programs of those two. `lastPass` has no output yet, and `lanes` are those of the field. */
  shaders(scene: Scene, size: Size): { shaders: Shader[]; lanes: Lanes; lastPass: Shader };
}

/** A landscape's field has the distance in channel 1, which with four lanes has an attachment to itself. */
const distancesOf = ({ lanes, target }: Field): WebGLTexture => itemAt(target.textures, lanes === 4 ? 1 : 0);

/** Iterates each map. The iterate pass keeps its last field, so the colours that follow a map's relief are only shaded. */
export function iteratedGround(gpu: Gpu, flat: FlatPasses, scene: Scene, size: Size): GroundSource {
  const requestFor = (groundMap: GroundMap, mapSize: Size) =>
    ({ scene: { ...scene, groundMap }, size, jitter: [0, 0], tile: { corner: [0, 0], size: mapSize } }) as const;
  return {
    isExact: true,
    *drawRelief(map, mapSize, into) {
      const field = yield* flat.field({ ...requestFor(map, mapSize), use: "picture" });
      const uniforms = { distances: Array(2).fill(distancesOf(field)), slopeWidths: [slopeWidthOf(scene, size), 0] };
      gpu.draw(gpu.program(reliefShader(field.lanes, false)), into.resize(attachmentSize(mapSize, 4)), uniforms);
    },
    colorsOf: (map, mapSize) => flat.colors(requestFor(map, mapSize)),
  };
}

/** Resamples each map from zoom images, which must be ready. */
export function resampledGround(
  gpu: Gpu,
  cache: ZoomCache,
  scene: Scene,
  size: Size,
  sources: ZoomSources,
): GroundSource {
  const place = (zoomImage: ZoomImage) => {
    const { middle, right, down, density } = overlay({ scene, size }, zoomImage);
    const { width, height } = zoomImage.size;
    return {
      ...cache.shadeWhole(scene, size, zoomImage),
      origin: [(2 * middle[0]) / width, (2 * middle[1]) / height],
      axes: [right[0] / width, right[1] / height, -down[0] / width, -down[1] / height].map(
        (part) => part * size.height,
      ),
      slopeWidth: slopeWidthOf(scene, size) * density,
      size: [width, height],
    };
  };
  const outer = place(sources.outer);
  const finer = sources.inner && place(sources.inner);
  // One program reads both fields, and their lanes differ where a dive turns deep.
  const inner = finer?.field.lanes === outer.field.lanes ? finer : outer;
  const images = [outer, inner];
  const uniforms = {
    imageOrigins: images.flatMap(({ origin }) => origin),
    imageAxes: images.flatMap(({ axes }) => axes),
    imageLights: images.map(({ light }) => light.texture),
    distances: images.map(({ field }) => distancesOf(field)),
    slopeWidths: images.map(({ slopeWidth }) => slopeWidth),
    fieldSizes: images.flatMap((image) => image.size),
    innerWeight: inner === outer ? 0 : smoothstep(sources.blend),
  };
  return {
    isExact: false,
    // biome-ignore lint/correctness/useYield: one draw needs no pause
    *drawRelief(map, mapSize, into) {
      gpu.draw(gpu.program(reliefShader(outer.field.lanes, true)), into.resize(attachmentSize(mapSize, 4)), {
        ...uniforms,
        ...map,
      });
    },
    // biome-ignore lint/correctness/useYield: it draws nothing
    *colorsOf() {
      return { shader: RESAMPLED_COLOR, uniforms };
    },
  };
}
