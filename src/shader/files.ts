import type { ShaderFiles } from "./source.ts";

export const SHADER_FILES: ShaderFiles = import.meta.glob<string>(["/glsl/**/*.glsl", "/src/features/**/*.glsl"], {
  query: "?raw",
  import: "default",
  eager: true,
});
