import type { ShaderFiles } from "./source.ts";

/** Every GLSL file of the project, inlined by the bundler. */
export const SHADER_FILES: ShaderFiles = import.meta.glob<string>(["/glsl/**/*.glsl", "/src/features/**/*.glsl"], {
  query: "?raw",
  import: "default",
  eager: true,
});
