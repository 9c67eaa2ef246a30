import { formatLimit } from "../../src/base/wording.ts";
import type { Feature } from "../../src/features/feature.ts";
import type { SceneEffect } from "../../src/scene/features.ts";
import { COLORINGS, EFFECTS, readsNeighbors } from "../../src/scene/features.ts";
import { PARAMETERS } from "../../src/scene/parameters.ts";
import { TITLE_PARAMETERS } from "../../src/scene/title.ts";
import { type Kind, LOG_ZOOM_RANGE, MAX_ITERATIONS } from "../../src/values/kinds.ts";
import { NAMED_PALETTES } from "../../src/values/named-palettes.ts";
import type { Parameter } from "../../src/values/parameter.ts";

const code = (value: unknown): string => `\`${JSON.stringify(value)}\``;

/** What the value may be, and what a track does between two keys. */
function describe(kind: Kind): [string, string] {
  switch (kind.type) {
    case "number":
      return [`${formatLimit(kind.min)} to ${formatLimit(kind.max)}`, "eases"];
    case "choice":
      return [kind.options.map(code).join(", "), "switches"];
    case "boolean":
      return ["`true`, `false`", "switches"];
    case "point":
      return ["`[re, im]`", "eases"];
    case "center":
      return ["`[re, im]`", "eases on the screen"];
    case "zoom":
      return [`1e${LOG_ZOOM_RANGE[0]} to 1e${LOG_ZOOM_RANGE[1]}`, "eases its logarithm"];
    case "iterations":
      return [`1 to ${formatLimit(MAX_ITERATIONS)}, \`"auto"\``, "eases; switches beside auto"];
    case "color":
      return ["a CSS colour", "blends in OKLab"];
    case "formula":
      return ["an [expression](formulas.md)", "switches"];
    case "plane":
      return ["an [expression in w](planes.md)", "switches"];
    case "image":
      return ["an [image](image-traps.md)", "switches"];
    case "palette":
      return ["a [palette](timelines.md#palettes)", "blends in OKLab"];
  }
}

function table(heading: string, rows: readonly (readonly [string, Parameter])[]): string[] {
  const lines = rows.map(([name, { kind, initial, help }]) => {
    const [value, motion] = describe(kind);
    return `| \`${name}\` | ${value} | ${code(initial)} | ${motion} | ${help} |`;
  });
  return [
    "",
    `## ${heading}`,
    "",
    "| name | value | default | between keys | meaning |",
    "|---|---|---|---|---|",
    ...lines,
  ];
}

const namesOf = (features: readonly Feature[]): string => features.map(({ name }) => `\`${name}\``).join(", ");

/** What the descriptors say about the features as a whole. */
function featureOrder(): string[] {
  const effectsAt = (wanted: SceneEffect["stage"]): string => namesOf(EFFECTS.filter(({ stage }) => stage === wanted));
  return [
    "",
    "## Order",
    "",
    "| applied in turn | |",
    "|---|---|",
    `| [colourings](colouring.md) | ${namesOf(COLORINGS)} |`,
    `| [effects](effects.md) before tone mapping | ${effectsAt("before tone mapping")} |`,
    `| effects after tone mapping | ${effectsAt("after tone mapping")} |`,
    "",
    `These effects read neighbouring pixels, so the CPU engine cannot draw them: ${namesOf(EFFECTS.filter(readsNeighbors))}.`,
  ];
}

/** The text of docs/parameters.md. */
export function parameterReference(): string {
  const rows = Object.entries(PARAMETERS);
  const groups = [...new Set(rows.map(([, { group }]) => group))];
  const lines = [
    "# Parameters",
    "",
    "Generated from the declarations in `src/scene/` and `src/features/` by `npm run docs`. Every parameter can be keyed.",
    ...groups.flatMap((name) =>
      table(
        name,
        rows.filter(([, { group }]) => group === name),
      ),
    ),
    ...featureOrder(),
    ...table("Titles", Object.entries(TITLE_PARAMETERS)),
  ];
  const names = Object.keys(NAMED_PALETTES).map((name) => `\`${name}\``);
  return [
    ...lines,
    "",
    "## Built-in palettes",
    "",
    names.join(", "),
    "",
    "![The built-in palettes, in that order](pictures/palettes.jpg)",
    "",
  ].join("\n");
}
