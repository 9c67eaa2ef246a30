import { short } from "../../src/base/wording.ts";
import { type Kind, LOG_ZOOM_RANGE, MAX_ITERATIONS } from "../../src/scene/kinds.ts";
import { NAMED_PALETTES } from "../../src/scene/named-palettes.ts";
import { PARAMETER_NAMES, PARAMETERS } from "../../src/scene/parameters.ts";

const code = (value: unknown): string => `\`${JSON.stringify(value)}\``;

/** What the value may be, and what a track does between two keys. */
function describe(kind: Kind): [string, string] {
  switch (kind.type) {
    case "number":
      return [`${short(kind.min)} to ${short(kind.max)}`, "eases"];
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
      return [`1 to ${short(MAX_ITERATIONS)}, \`"auto"\``, "eases; switches beside auto"];
    case "color":
      return ["a CSS colour", "blends in OKLab"];
    case "formula":
      return ["an [expression](formulas.md)", "switches"];
    case "palette":
      return ["a [palette](timelines.md#palettes)", "blends in OKLab"];
  }
}

/** The text of docs/parameters.md. */
export function parameterReference(): string {
  const lines = [
    "# Parameters",
    "",
    "Generated from `src/scene/parameters.ts` by `npm run docs`. Every parameter can be keyed.",
  ];
  for (const group of new Set(PARAMETER_NAMES.map((name) => PARAMETERS[name].group))) {
    lines.push("", `## ${group}`, "", "| name | value | default | between keys | meaning |", "|---|---|---|---|---|");
    for (const name of PARAMETER_NAMES.filter((each) => PARAMETERS[each].group === group)) {
      const { kind, initial, help } = PARAMETERS[name];
      const [value, motion] = describe(kind);
      lines.push(`| \`${name}\` | ${value} | ${code(initial)} | ${motion} | ${help} |`);
    }
  }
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
