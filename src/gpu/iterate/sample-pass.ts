import { itemAt } from "../../base/lists.ts";
import type { Size } from "../../math/geometry.ts";
import type { Lanes } from "../../passes/iterate/field.ts";
import { backdropShader } from "../../passes/layers.ts";
import { fieldShader } from "../../passes/shade.ts";
import { fieldGroupsOf } from "../../scene/field-groups.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Gpu } from "../gl/gpu.ts";
import type { Work } from "../gl/work.ts";
import { Backdrops } from "./backdrops.ts";
import { type DeferredPass, shadedField } from "./deferred-pass.ts";
import { type Field, type FieldRequest, type IterateOptions, IteratePass } from "./iterate-pass.ts";

/** Iterates and shades one sample of each pixel of a scene and of its layers. */
export class SamplePass {
  readonly #gpu: Gpu;
  readonly #options: IterateOptions;
  /** One for each field group, so that each keeps its last field. Those of layers are made when they are first needed. */
  readonly #iteratePasses: IteratePass[];
  readonly #backdrops: Backdrops;

  constructor(gpu: Gpu, iterate: IteratePass, options: IterateOptions) {
    this.#gpu = gpu;
    this.#options = options;
    this.#iteratePasses = [iterate];
    this.#backdrops = new Backdrops(gpu);
  }

  /** The programs that `run` draws with, the shader of the pass that it returns, and the lanes of the scene's own field. */
  sceneShaders(scene: Scene, size: Size): { shaders: Shader[]; lastPass: Shader; lanes: Lanes } {
    const groups = fieldGroupsOf(scene).map((group) => {
      const { shaders, lanes } = itemAt(this.#iteratePasses, 0).requirementsOf(group, size);
      return { kernels: shaders, lanes, shading: fieldShader(group, lanes) };
    });
    const backdrops = groups.slice(0, -1).map(({ shading }) => backdropShader(shading));
    const lastPass = itemAt(groups, groups.length - 1).shading;
    return {
      shaders: [...groups.flatMap(({ kernels }) => kernels), ...backdrops],
      lastPass,
      lanes: itemAt(groups, 0).lanes,
    };
  }

  /** Issues all but the last pass. Its counts are those of the scene's own field. */
  *run(request: Omit<FieldRequest, "use">): Work<DeferredPass> {
    const groups = fieldGroupsOf(request.scene);
    const fields: Field[] = [];
    for (const [index, scene] of groups.entries()) {
      this.#iteratePasses[index] ??= new IteratePass(this.#gpu, this.#options);
      fields.push(yield* this.#iteratePasses[index].run({ ...request, scene, use: "picture" }));
    }
    const passes = groups.map((group, index) => shadedField(group, request.size, itemAt(fields, index)));
    return { ...this.#backdrops.topOf(passes), counts: { field: itemAt(fields, 0) } };
  }
}
