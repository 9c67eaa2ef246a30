import { type Renaming, renamedLines } from "./renaming.ts";
import { SENTINEL_COUNTS } from "./sentinel-counts.ts";

/** The text of each GLSL file, by its path from the project's root with a leading slash. */
export type ShaderFiles = Readonly<Record<string, string>>;

/** `true` defines a name, `false` leaves it undefined, and anything else is its value. A name may have macro parameters. */
export type Defines = Readonly<Record<string, boolean | number | string>>;

/** A fragment shader, as plain JSON. A path is from glsl/, unless it begins with src/. */
export interface Shader {
  readonly files: readonly string[];
  readonly defines: Defines;
  /** The compiled formula, which `#include "(formula)"` inserts. */
  readonly formula?: string;
  /** The compiled plane, which `#include "(plane)"` inserts if there is one. */
  readonly plane?: string;
  /** Named lists of features' files. `#include "(effects)"` inserts each file of the list `effects`. */
  readonly lists?: Readonly<Record<string, readonly string[]>>;
  /** `#include "(layers)"` inserts a renamed copy of the shading code for each of these, and the code that blends them. */
  readonly layers?: readonly (Pick<Shader, "defines" | "lists"> & Pick<Renaming, "members">)[];
  /** Renamed copies of colourings' files, which come after the list `statistics`. */
  readonly statisticCopies?: readonly (Renaming & { readonly file: string })[];
}

/** An assembled shader. */
export interface ShaderSource {
  readonly text: string;
  /** The files that went into the text. The position `3:14` in a compiler's log is line 14 of `files[3]`. */
  readonly files: readonly string[];
}

const HEADER = [
  "#version 300 es",
  "precision highp float;",
  "precision highp int;",
  "precision highp sampler2D;",
  ...Object.entries(SENTINEL_COUNTS).map(([name, count]) => `#define ${name} (${count.toExponential()})`),
];
const INCLUDE = /^#include "(.+)"$/;
const LIST = /^\((.+)\)$/;

/** The files of which each layer has a copy, besides those of its colourings. */
const LAYER_FILES = ["glsl/shade/disc.glsl", "glsl/shade/palette.glsl", "glsl/shade/shade.glsl"];

function defineLines(defines: Defines): string[] {
  return Object.entries(defines).flatMap(([name, value]) =>
    value === false ? [] : [`#define ${name} ${value === true ? "" : value}`],
  );
}

const fullPathOf = (file: string): string => (file.startsWith("src/") ? file : `glsl/${file}`);

/**
 * The whole text of a shader. A file that is included by its path comes in once, at its first `#include`, whatever
 * conditionals surround that. A list comes in wherever it is included, since a colouring's file has one part for the kernel
 * and another for shading.
 */
export function assembleShader(shader: Shader, texts: ShaderFiles): ShaderSource {
  const lines = [...HEADER, ...defineLines(shader.defines)];
  const files = ["(defines)"];
  let includedPaths = new Set<string>();
  let { lists, layers } = shader;

  function insert(path: string, text = texts[`/${path}`]): void {
    if (text === undefined) throw new Error(`There is no shader file ${path}.`);
    const index = files.push(path) - 1;
    includedPaths.add(path);
    lines.push(`#line 1 ${index}`);
    text.split(/\r?\n/).forEach((line, number) => {
      const included = INCLUDE.exec(line)?.[1];
      if (included) include(included);
      lines.push(included ? `#line ${number + 2} ${index}` : line);
    });
  }

  function include(file: string): void {
    const list = LIST.exec(file)?.[1];
    if (list === "formula") insert(file, shader.formula);
    else if (list === "plane") insert(file, shader.plane ?? "");
    else if (list === "layers") insertLayers();
    else if (list) for (const path of lists?.[list] ?? []) insert(path);
    else if (!includedPaths.has(fullPathOf(file))) insert(fullPathOf(file));
    if (list === "statistics") for (const copy of shader.statisticCopies ?? []) renamed(copy, () => insert(copy.file));
  }

  /** Renames the lines that `add` adds. A file that they are the first to include is a part of the copy. */
  function renamed(renaming: Renaming, add: () => void): void {
    const first = lines.length;
    const shared = includedPaths;
    includedPaths = new Set(shared);
    add();
    includedPaths = shared;
    lines.push(...renamedLines(lines.splice(first), renaming));
  }

  function insertLayers(): void {
    const copies = layers;
    if (!copies) return;
    // A copy has this `#include` too.
    layers = undefined;
    // A copy must not see a switch that only another picture has on.
    const switches = copies.flatMap(({ defines }) => Object.keys(defines));
    for (const [index, copy] of copies.entries()) {
      lists = copy.lists;
      renamed({ copy: index + 1, switches, members: copy.members }, () => {
        lines.push(...defineLines(copy.defines));
        for (const path of LAYER_FILES) insert(path);
      });
    }
    lists = shader.lists;
    include("layers/stack.glsl");
  }

  shader.files.forEach(include);
  return { text: lines.join("\n"), files };
}

/** Rewrites the positions in a compiler's log to name the files. */
export function locateErrors(log: string, { files }: ShaderSource): string {
  return log.replace(/\b(\d+):(\d+):/g, (whole, file: string, line: string) =>
    files[Number(file)] ? `${files[Number(file)]}:${line}:` : whole,
  );
}
