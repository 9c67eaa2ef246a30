// Fraktaler 3's opcodes: a formula as a list of operations on z.
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import { call, type Expression, variable } from "../expression/tree.ts";
import { polar } from "../math/complex.ts";
import { readNumber, unsupported } from "./common.ts";
import { type Fold, folded, product } from "./folds.ts";
import { fill } from "./template.ts";

const MAX_OPCODES = 1000;

/** A run of folds is kept as one fold, which is the form in which the Burning Ship is recognised. */
const FOLDS = new Map<string, (fold: Fold) => Fold>([
  ["absx", (fold) => ({ ...fold, absX: true, negX: false })],
  ["absy", (fold) => ({ ...fold, absY: true, negY: false })],
  ["negx", (fold) => ({ ...fold, negX: !fold.negX })],
  ["negy", (fold) => ({ ...fold, negY: !fold.negY })],
]);

/** The steps that a text of opcodes stands for. Each ends with `add`, which adds c. */
export function readOpcodes(text: string): Expression[] {
  const opcodes = text.toLowerCase().match(/\S+/g) ?? [];
  if (opcodes.length > MAX_OPCODES) throw unsupported(`Its formula has more than ${MAX_OPCODES} opcodes`);
  if (opcodes.at(-1) !== "add") throw new Failure(`The opcodes ${quote(text)} must end with "add".`);
  const steps: Expression[] = [];
  let z = variable("z");
  let stored = z;
  let fold: Fold = {};
  for (const opcode of opcodes) {
    const refold = FOLDS.get(opcode);
    if (refold) {
      fold = refold(fold);
      continue;
    }
    // A square hides a sign.
    if (opcode === "sqr" && fold.negX) fold = { ...fold, negX: false, negY: !fold.negY };
    if (Object.values(fold).includes(true)) z = folded(z, fold);
    fold = {};
    const degrees = /^rot\{(.*)\}$/.exec(opcode)?.[1];
    if (opcode === "store") stored = z;
    else if (opcode === "sqr") z = product(z, z);
    else if (opcode === "mul") z = product(z, stored);
    else if (degrees !== undefined)
      z = fill("turn*u", { turn: polar(1, (readNumber(degrees, "rot") * Math.PI) / 180), u: z });
    else if (opcode === "add") {
      steps.push(call("+", z, variable("c")));
      z = variable("z");
      stored = z;
    } else throw unsupported(`Its formula has the opcode ${quote(opcode)}`);
  }
  return steps;
}
