// XaoS's positions (.xpf).
import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import { formulaOf } from "../expression/formula.ts";
import { evaluate } from "../expression/tree.ts";
import { type ExactPoint, log10, timesPowerOfTen } from "../math/exact.ts";
import {
  type ImportEntry,
  readCoordinate,
  readIterations,
  readNumber,
  readPositive,
  uniqueFields,
  unsupported,
  warnIgnored,
} from "./common.ts";
import { translateFormula } from "./xaos-formula.ts";

/** The default view of each formula whose view is not centred on 0. */
const DEFAULT_VIEWS: Readonly<Record<string, string>> = { mandel: "-0.75 0 2.5 2.5" };
const FORMULAS = new Map([
  ["mandel", "z^2 + c"],
  ...[3, 4, 5, 6, 9].map((power) => [`mandel${power}`, `z^${power} + c`] as const),
]);
/** Commands that are imported, or that change nothing in a still picture. */
const KNOWN_COMMANDS =
  "initstate defaultpalette formula usrform usrforminit julia juliaseed perturbation maxiter bailout view angle plane periodicity range".split(
    " ",
  );
/** The aspect ratio of the resulting timeline, to which the view is fitted. */
const ASPECT = 16 / 9;

/** Parses the file's `(name value…)` commands into the values' text by name. */
function parseCommands(text: string): Map<string, string> {
  const uncommented = splitLines(text)
    .map((line) => line.replace(/"[^"]*"|;.*/g, (part) => (part.startsWith(";") ? "" : part)))
    .join(" ");
  const commands: [string, string][] = [];
  let open: string[] | undefined;
  for (const [token] of uncommented.matchAll(/"[^"]*"|[()]|[^\s()"]+/g)) {
    if (token === "(" && !open) open = [];
    else if (!open || token === "(")
      throw new Failure(`${quote(token)} is out of place: each command is one (name value…).`);
    else if (token !== ")") open.push(token);
    else {
      const [name = "", ...values] = open;
      // A file has one `filter` command for each filter, so the filter's name is made part of the key.
      commands.push(name === "filter" ? [`filter ${values[0]?.replace("'", "")}`, ""] : [name, values.join(" ")]);
      open = undefined;
    }
  }
  if (open) throw new Failure(`(${open[0] ?? ""} is never closed.`);
  if (commands.length === 0) throw new Failure("It has no commands.");
  return uniqueFields(commands);
}

function readFormula(commands: ReadonlyMap<string, string>, name: string, isJulia: boolean): string {
  const unquoted = (command: string): string => commands.get(command)?.replaceAll('"', "").trim() ?? "";
  const formula = name === "user" ? translateFormula(unquoted("usrform")) : FORMULAS.get(name);
  if (!formula) throw unsupported(`Its formula is ${quote(name)}`);
  if (name === "user" && unquoted("usrforminit"))
    throw unsupported(`Its usrformInit is ${quote(unquoted("usrforminit"))}`);
  // XaoS starts an orbit at c and we start at 0. The two agree only if the formula maps 0 to c.
  const [re, im] = evaluate(formulaOf(formula).tree, { z: [0, 0], c: [0.3, 0.2] });
  if (!isJulia && Math.hypot(re - 0.3, im - 0.2) > 1e-9)
    throw unsupported(`Its formula ${quote(unquoted("usrform"))} begins at c and not at 0`);
  return formula;
}

export function readXaos(text: string): ImportEntry[] {
  const commands = parseCommands(text);
  const valuesOf = (name: string, defaults: string): string[] => {
    const values = (commands.get(name) ?? defaults).split(" ");
    const count = defaults.split(" ").length;
    if (values.length !== count) throw new Failure(`(${name} …) needs ${count} numbers, and has ${values.length}.`);
    return values;
  };
  const pointOf = (name: string, [re, im] = valuesOf(name, "0 0")): ExactPoint => [
    readCoordinate(re, name),
    readCoordinate(im, name),
  ];
  const read: ImportEntry["read"] = (warn) => {
    const name = commands.get("formula")?.replace("'", "").toLowerCase() ?? "mandel";
    const isJulia = commands.get("julia")?.toLowerCase() === "#t";
    const plane = readNumber(commands.get("plane") ?? 0, "plane");
    const formula = readFormula(commands, name, isJulia);
    if (plane !== 0) throw unsupported(`It is in another plane, (plane ${plane})`);
    if (!isJulia && pointOf("perturbation").some((part) => part !== 0)) throw unsupported("It has a perturbation");
    const view = valuesOf("view", DEFAULT_VIEWS[name] ?? "0 0 2.5 2.5");
    const [width = 0, height = 0] = view.slice(2).map((side) => log10(readPositive(side, "The size of the view")));
    warnIgnored(
      [...commands.keys()].filter((command) => !KNOWN_COMMANDS.includes(command)),
      warn,
    );
    return {
      scene: {
        mode: isJulia ? "julia" : "mandelbrot",
        formula,
        ...(isJulia && { c: pointOf("juliaseed") }),
        center: pointOf("view", view),
        zoom: timesPowerOfTen(4, -Math.max(height, width - Math.log10(ASPECT))),
        rotation: 0 - readNumber(commands.get("angle") ?? 0, "angle"),
        flip: true,
        iterations: readIterations(commands.get("maxiter") ?? 170, "maxiter", warn),
        // Outside the power family an orbit may return from beyond the bailout, so the bailout affects the shape.
        ...(!formulaOf(formula).family && {
          bailout: Math.sqrt(readNumber(commands.get("bailout") ?? 4, "bailout", 1.1)),
        }),
      },
    };
  };
  return [{ name: "", read }];
}
