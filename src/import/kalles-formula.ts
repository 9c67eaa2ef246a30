// Kalles Fraktaler's formulas: its numbered types, and its hybrids.
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import { MAX_TURNS } from "../expression/parse.ts";
import { call, constant, type Expression, variable } from "../expression/tree.ts";
import { readNumber, unsupported } from "./common.ts";
import { type Fold, folded, foldedPower, hybridText } from "./folds.ts";
import { fill, isConstant, textOf } from "./template.ts";

/** A type folds z, raises it to a power, folds the result, and adds c. Some have a power of their own. */
interface FoldedType {
  readonly before?: Fold;
  readonly after?: Fold;
  readonly power?: number;
}

const BOTH = { absX: true, absY: true };
const CELTIC = { absX: true };

/** The values of `FractalType`, from 0. */
const TYPES: readonly ((power: number) => FoldedType)[] = [
  () => ({}),
  // The Burning Ship, the Buffalo, the Celtic and the Mandelbar. Two of them differ in a sign at one power.
  () => ({ before: BOTH }),
  (power) => ({ after: { ...BOTH, negY: power === 2 } }),
  () => ({ after: CELTIC }),
  (power) => ({ before: power === 3 ? { negX: true } : { negY: true } }),
  // The Mandelbar Celtic, and the perpendicular Mandelbrot, Burning Ship, Celtic and Buffalo.
  () => ({ before: { negY: true }, after: CELTIC, power: 2 }),
  () => ({ before: { absX: true, negY: true }, power: 2 }),
  () => ({ before: { absY: true, negY: true }, power: 2 }),
  () => ({ before: { absX: true, negY: true }, after: CELTIC, power: 2 }),
  () => ({ before: { absY: true, negY: true }, after: CELTIC, power: 2 }),
];

const plusC = (tree: Expression): Expression => call("+", tree, variable("c"));

export function formulaOfType(number: number, power: number): string {
  const type = TYPES[number]?.(power);
  if (!type) throw unsupported(`Its formula is FractalType ${number}`);
  const raised = foldedPower(variable("z"), type.before ?? {}, type.power ?? power);
  return textOf(plusC(folded(raised, type.after ?? {})));
}

/** An operator is `absX,absY,negX,negY,power,re,im`, and stands for (re + i·im) · fold(z)^power. */
function readOperator(text: string, z: Expression): Expression {
  const [absX, absY, negX, negY, power = 0, re = 0, im = 0] = text
    .split(",")
    .map((part) => readNumber(part, "Each part of HybridFormula"));
  if (!Number.isInteger(power) || power < 0) throw unsupported(`Its HybridFormula has the power ${power}`);
  if (power === 0) return constant(re, im);
  const fold = { absX: Boolean(absX), absY: Boolean(absY), negX: Boolean(negX), negY: Boolean(negY) };
  return fill("factor*raised", { factor: [re, im], raised: foldedPower(z, fold, power) });
}

/** A line is two operators and the number of the operation that joins them, with semicolons between. */
function readLine(z: Expression, text: string): Expression {
  const [first = "", second = "0", mode = "0"] = text.split(";");
  const operation = ["+", "-", "*", "/"][readNumber(mode, "Each part of HybridFormula")];
  if (!operation) throw unsupported(`Its HybridFormula has the operation ${mode}`);
  const line = fill(`u ${operation} v`, { u: readOperator(first, z), v: readOperator(second, z) });
  if (isConstant(line, 0)) throw new Failure(`HybridFormula has a line that is always 0: ${quote(text)}.`);
  return line;
}

/** A stanza is a count of repeats and its lines, with bars between. Its lines are applied in turn, and then c is added. */
function readStanza(text: string): Expression[] {
  const parts = text.split("|", MAX_TURNS);
  // The first versions wrote no count.
  const repeats = parts[0]?.includes(",") ? 1 : readNumber(parts.shift(), "A count of repeats in HybridFormula", 0);
  if (parts.length === 0) throw new Failure(`HybridFormula has a stanza with no lines: ${quote(text)}.`);
  const step = plusC(parts.reduce(readLine, variable("z")));
  return Array.from({ length: Math.min(repeats, MAX_TURNS + 1) }, () => step);
}

/** `HybridFormula` is the index of the stanza at which the loop starts, and the stanzas, with slashes between. */
export function formulaOfHybrid(text: string): string {
  const parts = text.split("/", MAX_TURNS + 2);
  const loopStart = parts[0]?.includes(",") ? 0 : readNumber(parts.shift(), "The start of HybridFormula's loop", 0);
  const stanzas = parts.map(readStanza);
  const loop = stanzas.slice(loopStart).flat();
  if (loop.length === 0) throw new Failure(`HybridFormula has no steps in its loop: ${quote(text)}.`);
  return hybridText(loop, stanzas.slice(0, loopStart).flat());
}
