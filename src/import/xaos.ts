// XaoS's positions (.xpf).
import { quote } from "../base/wording.ts";
import { type Expression, variable } from "../expression/tree.ts";
import { type ExactPoint, log10, timesPowerOfTen } from "../math/exact.ts";
import type { Camera } from "../values/camera.ts";
import { MAX_ITERATIONS } from "../values/kinds.ts";
import {
  type ImportEntry,
  type ImportResult,
  readIterations,
  readNumber,
  readPositive,
  unsupported,
  warnIgnored,
} from "./common.ts";
import { constantOf, type Recurrence, type Translation, translateRecurrence } from "./recurrence.ts";
import { fill, substitute } from "./template.ts";
import type { OrbitValues } from "./xaos-coloring.ts";
import { type Commands, numberOf, parseCommands, pointOf, valuesOf } from "./xaos-commands.ts";
import { parseXaosExpression } from "./xaos-expression.ts";
import { XAOS_FORMULAS, XAOS_PLANES, type XaosFormula } from "./xaos-formulas.ts";
import { readLook } from "./xaos-look.ts";

/** Commands that are imported, or that change nothing in a still picture. */
const KNOWN_COMMANDS = [
  ..."initstate formula usrform usrforminit julia juliaseed perturbation maxiter bailout view angle plane".split(" "),
  ..."defaultpalette palette shiftpalette incoloring outcoloring intcoloring outtcoloring periodicity range".split(" "),
  "filter anti",
  "filter truecolor",
];
/** Commands of later versions of XaoS that change the shape, unless their value is 0 or false. */
const SHAPE_COMMANDS = ["newtonmode", "pndefault", "bailoutmode"];
/** The aspect ratio of the resulting timeline, to which the view is fitted. */
const ASPECT = 16 / 9;
/** The move under which one of XaoS's Newton orbits has converged. */
const TOLERANCE = 0.001;

const isZero = (point: ExactPoint): boolean => point.every((part) => part === 0);
const isOff = (value: string): boolean => /^(#f|0)$/i.test(value);

function readUserExpression(commands: Commands, name: string): Expression | undefined {
  const source = commands.get(name)?.replaceAll('"', "").trim();
  return source ? parseXaosExpression(source) : undefined;
}

/** The first z and c, where an undefined c is the pixel's point. */
function readStart(commands: Commands, formula: XaosFormula): { start: Expression; c: ExactPoint | undefined } {
  const isJulia = commands.has("julia") ? commands.get("julia")?.toLowerCase() === "#t" : formula.isJulia;
  const pixel = variable("pixel");
  if (isJulia) {
    const seed = pointOf(commands, "juliaseed", formula.seed);
    return formula.swapsModes ? { start: constantOf(seed), c: undefined } : { start: pixel, c: seed };
  }
  const perturbation = pointOf(commands, "perturbation");
  const offset = constantOf(perturbation);
  if (formula.startsAtZero)
    return formula.swapsModes ? { start: pixel, c: perturbation } : { start: offset, c: undefined };
  if (formula.swapsModes && !isZero(perturbation)) throw unsupported("It has a perturbation of c");
  return { start: fill("pixel + offset", { offset }), c: undefined };
}

/** `shift` is c, or 0 where c is 0, which lets a formula drop its terms in c. */
function readRecurrence(commands: Commands, name: string, formula: XaosFormula, limit: number) {
  const { start, c } = readStart(commands, formula);
  const shift = c && isZero(c) ? 0 : variable("c");
  const [userStep, userFirst] = ["usrform", "usrforminit"].map((command) =>
    name === "user" ? readUserExpression(commands, command) : undefined,
  );
  const radius = Math.sqrt(limit) * (formula.radius ?? 1);
  const plainEnd = formula.converges ? { tolerance: TOLERANCE } : { bailout: radius };
  const recurrence: Recurrence = {
    step: userStep ?? fill(formula.step, { shift }),
    first: userFirst
      ? substitute(userFirst, { z: start, zprev: 0, n: 0 })
      : fill(formula.first ?? "start", { start, shift }),
    c,
    end: formula.test ? { test: fill(formula.test, { limit }) } : plainEnd,
  };
  return { recurrence, shift };
}

/** What XaoS's colourings see at the end of an orbit, in the variables of Escapement's colouring formulas. */
function orbitValues(
  formula: XaosFormula,
  { last, lead }: Translation,
  constants: { maxiter: number; limit: number; shift: Expression | number },
): OrbitValues {
  const shift = constants.shift === 0 ? 0 : last.c;
  const known = { ...constants, shift, last: last.z, steps: fill(lead < 0 ? "n + 1" : "n - lead", { lead }) };
  return {
    ...known,
    c: last.c,
    z: fill(formula.last ?? "last", known),
    count: fill(formula.count ?? "steps", known),
    before: fill("abs(zprev)^2"),
    after: fill("abs(z)^2"),
  };
}

function readCamera(commands: Commands, defaults = "0 0 2.5 2.5"): Camera {
  const [width = 0, height = 0] = valuesOf(commands, "view", defaults)
    .slice(2)
    .map((side) => log10(readPositive(side, "The size of the view")));
  return {
    center: pointOf(commands, "view", defaults),
    zoom: timesPowerOfTen(4, -Math.max(height, width - Math.log10(ASPECT))),
    rotation: 0 - numberOf(commands, "angle"),
    flip: true,
  };
}

function readPosition(commands: Commands, warn: (message: string) => void): ImportResult {
  const name = commands.get("formula")?.replace("'", "").toLowerCase() ?? "mandel";
  const formula = XAOS_FORMULAS.get(name);
  if (!formula) throw unsupported(`Its formula is ${quote(name)}`);
  const planeNumber = numberOf(commands, "plane");
  const plane = XAOS_PLANES[planeNumber];
  if (!plane) throw unsupported(`It is in another plane, (plane ${planeNumber})`);
  const active = [...commands].filter(([, value]) => !isOff(value)).map(([command]) => command);
  const shapeCommand = active.find((command) => SHAPE_COMMANDS.includes(command));
  if (shapeCommand) throw unsupported(`It has (${shapeCommand} ${commands.get(shapeCommand)})`);

  const limit = readNumber(commands.get("bailout") ?? 4, "bailout", 1.1, Infinity);
  const maxiter = readIterations(commands.get("maxiter") ?? 170, "maxiter", warn);
  const { recurrence, shift } = readRecurrence(commands, name, formula, limit);
  const translated = translateRecurrence(recurrence, maxiter === 1);
  const translation = { ...translated, lead: translated.lead - (formula.extraSteps ?? 0) };
  // XaoS counts a point that escapes at the very last step as inside. That shows where the inside is coloured by its last z.
  const isExact = numberOf(commands, "incoloring") !== 0 || translation.lead > 1;
  const iterations = isExact ? Math.min(Math.max(maxiter - 1 + translation.lead, 1), MAX_ITERATIONS) : maxiter;
  const counting = {
    values: orbitValues(formula, translation, { maxiter, limit, shift }),
    iterations,
    lead: formula.count ? undefined : translation.lead,
    lacksSmoothing: formula.lacksSmoothing === true,
  };
  warnIgnored(
    active.filter((command) => !KNOWN_COMMANDS.includes(command)),
    warn,
  );
  return {
    keepsColoring: true,
    scene: {
      ...translation.scene,
      ...(planeNumber > 0 && { plane }),
      ...readCamera(commands, formula.view),
      iterations,
      ...readLook(commands, counting, warn),
    },
  };
}

export function readXaos(text: string): ImportEntry[] {
  const commands = parseCommands(text);
  return [{ name: "", read: (warn) => readPosition(commands, warn) }];
}
