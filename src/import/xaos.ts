// XaoS's positions (.xpf).
import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import { formulaOf } from "../expression/formula.ts";
import { evaluate } from "../expression/tree.ts";
import { type ExactPoint, log10, timesPowerOfTen } from "../math/exact.ts";
import {
  coordinateIn,
  type ImportEntry,
  iterationsIn,
  numberIn,
  positiveIn,
  refusal,
  uniquely,
  warnOfUnused,
} from "./common.ts";
import { translateFormula } from "./xaos-formula.ts";

const VIEWS: Readonly<Record<string, string>> = { mandel: "-0.75 0 2.5 2.5" };
const FORMULAS = new Map([
  ["mandel", "z^2 + c"],
  ...[3, 4, 5, 6, 9].map((power) => [`mandel${power}`, `z^${power} + c`] as const),
]);
/** Those that are carried over, or that change nothing in a still. */
const KNOWN =
  "initstate defaultpalette formula usrform usrforminit julia juliaseed perturbation maxiter bailout view angle plane periodicity range".split(
    " ",
  );
/** Of the timeline that it becomes. */
const ASPECT = 16 / 9;

function commandsOf(text: string): Map<string, string> {
  const bare = splitLines(text)
    .map((line) => line.replace(/"[^"]*"|;.*/g, (part) => (part.startsWith(";") ? "" : part)))
    .join(" ");
  const commands: [string, string][] = [];
  let open: string[] | undefined;
  for (const [token] of bare.matchAll(/"[^"]*"|[()]|[^\s()"]+/g)) {
    if (token === "(" && !open) open = [];
    else if (!open || token === "(")
      throw new Failure(`${quote(token)} is out of place: each command is one (name value…).`);
    else if (token !== ")") open.push(token);
    else {
      const [name = "", ...values] = open;
      // There may be one for each filter.
      commands.push(name === "filter" ? [`filter ${values[0]?.replace("'", "")}`, ""] : [name, values.join(" ")]);
      open = undefined;
    }
  }
  if (open) throw new Failure(`(${open[0] ?? ""} is never closed.`);
  if (commands.length === 0) throw new Failure("It has no commands.");
  return uniquely(commands);
}

function formulaIn(commands: ReadonlyMap<string, string>, name: string, isJulia: boolean): string {
  const unquoted = (command: string): string => commands.get(command)?.replaceAll('"', "").trim() ?? "";
  const formula = name === "user" ? translateFormula(unquoted("usrform")) : FORMULAS.get(name);
  if (!formula) throw refusal(`Its formula is ${quote(name)}`);
  if (name === "user" && unquoted("usrforminit")) throw refusal(`Its usrformInit is ${quote(unquoted("usrforminit"))}`);
  // XaoS begins at c, which is the same as our 0 only if 0 leads there.
  const [re, im] = evaluate(formulaOf(formula).tree, { z: [0, 0], c: [0.3, 0.2] });
  if (!isJulia && Math.hypot(re - 0.3, im - 0.2) > 1e-9)
    throw refusal(`Its formula ${quote(unquoted("usrform"))} begins at c and not at 0`);
  return formula;
}

export function readXaos(text: string): ImportEntry[] {
  const commands = commandsOf(text);
  const valuesOf = (name: string, otherwise: string): string[] => {
    const values = (commands.get(name) ?? otherwise).split(" ");
    const count = otherwise.split(" ").length;
    if (values.length !== count) throw new Failure(`(${name} …) needs ${count} numbers, and has ${values.length}.`);
    return values;
  };
  const pointOf = (name: string, [re, im] = valuesOf(name, "0 0")): ExactPoint => [
    coordinateIn(re, name),
    coordinateIn(im, name),
  ];
  const read: ImportEntry["read"] = (warn) => {
    const name = commands.get("formula")?.replace("'", "").toLowerCase() ?? "mandel";
    const isJulia = commands.get("julia")?.toLowerCase() === "#t";
    const plane = numberIn(commands.get("plane") ?? 0, "plane");
    const formula = formulaIn(commands, name, isJulia);
    if (plane !== 0) throw refusal(`It is in another plane, (plane ${plane})`);
    if (!isJulia && pointOf("perturbation").some((part) => part !== 0)) throw refusal("It has a perturbation");
    const view = valuesOf("view", VIEWS[name] ?? "0 0 2.5 2.5");
    const [width = 0, height = 0] = view.slice(2).map((side) => log10(positiveIn(side, "The size of the view")));
    warnOfUnused(
      [...commands.keys()].filter((command) => !KNOWN.includes(command)),
      warn,
    );
    return {
      scene: {
        mode: isJulia ? "julia" : "mandelbrot",
        formula,
        ...(isJulia && { c: pointOf("juliaseed") }),
        center: pointOf("view", view),
        zoom: timesPowerOfTen(4, -Math.max(height, width - Math.log10(ASPECT))),
        rotation: 0 - numberIn(commands.get("angle") ?? 0, "angle"),
        flip: true,
        iterations: iterationsIn(commands.get("maxiter") ?? 170, "maxiter", warn),
        // Where an orbit may come back, the bailout is part of the shape.
        ...(!formulaOf(formula).family && {
          bailout: Math.sqrt(numberIn(commands.get("bailout") ?? 4, "bailout", 1.1)),
        }),
      },
    };
  };
  return [{ name: "", read }];
}
