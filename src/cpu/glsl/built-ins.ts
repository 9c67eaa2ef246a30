import { itemAt } from "../../base/lists.ts";
import { type GlslValue, type Scalar, type Script, scalarOf, shapeOf, typeOf } from "./values.ts";

type Spelling = (...parts: string[]) => string;

/** Applies a scalar operation across vectors. A scalar operand goes with every part. */
function across(script: Script, operands: readonly GlslValue[], scalar: Scalar, spell: Spelling): GlslValue {
  const length = Math.max(...operands.map(({ parts }) => parts.length));
  const named = operands.map((operand) => (operand.parts.length < length ? script.named(operand) : operand));
  const parts = Array.from({ length }, (_, index) =>
    spell(...named.map(({ parts }) => parts[index] ?? itemAt(parts, 0))),
  );
  return { type: typeOf(scalar, length), parts };
}

function wholeArithmetic(operator: string, scalar: Scalar, a: string, b: string): string {
  // Macros work array indices out this way, and those must be constants.
  const x = Number(a);
  const y = Number(b);
  const known = { "+": x + y, "/": Math.trunc(x / y), "%": x % y }[operator];
  if (Number.isFinite(known)) return String(known);
  const shift = scalar === "uint" && operator === ">>" ? ">>>" : operator;
  return `(${operator === "*" ? `Math.imul(${a}, ${b})` : `(${a} ${shift} ${b})`} ${scalar === "uint" ? ">>>" : "|"} 0)`;
}

export function binary(script: Script, operator: string, left: GlslValue, right: GlslValue): GlslValue {
  const scalar = scalarOf(left);
  const tests = /^([<>]=?|[=!]=|&&|\|\|)$/.test(operator);
  if (tests && left.parts.length > 1) throw new TypeError(`The CPU engine has no ${operator} for vectors.`);
  return across(script, [left, right], tests ? "bool" : scalar, (a = "", b = "") =>
    tests || scalar === "float" ? `(${a} ${operator} ${b})` : wholeArithmetic(operator, scalar, a, b),
  );
}

function convert(part: string, from: Scalar, to: Scalar): string {
  if (from === to) return part;
  if (from === "bool") return `(${part} ? 1 : 0)`;
  return { float: part, int: `(${part} | 0)`, uint: `(${part} >>> 0)`, bool: `(${part} !== 0)` }[to];
}

const math =
  (name: string): Spelling =>
  (...parts) =>
    `Math.${name}(${parts.join(", ")})`;
const min: Spelling = (a, b) => `(${b} < ${a} ? ${b} : ${a})`;
const max: Spelling = (a, b) => `(${a} < ${b} ? ${b} : ${a})`;

const PARTWISE: Readonly<Record<string, Spelling>> = {
  ...Object.fromEntries(
    "abs floor sqrt exp log log2 sin cos sinh atan pow".split(" ").map((name) => [name, math(name)]),
  ),
  exp2: (x = "") => (/[kv]/.test(x) ? `Math.exp(${x} * Math.LN2)` : String(2 ** Number(x.replace(/[()]/g, "")))),
  ldexp: (x, exponent) => `(${x} * powersOfTwo[${exponent} + 1023])`,
  fract: (x) => `(${x} - Math.floor(${x}))`,
  min,
  max,
  clamp: (x, low, high) => `(${x} < ${low} ? ${low} : ${high} < ${x} ? ${high} : ${x})`,
  mix: (a, b, amount) => `(${a} * (1 - ${amount}) + ${b} * ${amount})`,
};

const float = (part: string): GlslValue => ({ type: "float", parts: [part] });
const dot = (a: GlslValue, b: GlslValue): string =>
  `(${a.parts.map((part, index) => `${part} * ${b.parts[index]}`).join(" + ")})`;

function texelFetch(script: Script, sampler: GlslValue, { parts: [x, y] }: GlslValue): GlslValue {
  const [texels, width, , firstRow] = sampler.parts;
  const [first] = script.named(float(`((${y} - ${firstRow}) * ${width} + ${x}) * 4`)).parts;
  return { type: "vec4", parts: [0, 1, 2, 3].map((channel) => `${texels}[${first} + ${channel}]`) };
}

/** A call of one of GLSL's own functions or vector constructors. */
export function builtIn(script: Script, name: string, given: readonly GlslValue[]): GlslValue {
  const shape = shapeOf(name);
  const operands = given.map((operand) => script.named(operand));
  if (shape) {
    const parts = operands.flatMap((each) => each.parts.map((part) => convert(part, scalarOf(each), shape.scalar)));
    return { type: name, parts: Array.from({ length: shape.length }, (_, index) => parts[index] ?? itemAt(parts, 0)) };
  }
  const [first, second = first, third = first] = [itemAt(operands, 0), operands[1], operands[2]];
  if (name === "mix" && scalarOf(third) === "bool")
    return across(script, operands, scalarOf(first), (a, b, chooses) => `(${chooses} ? ${b} : ${a})`);
  switch (name) {
    case "lessThan":
      return across(script, operands, "bool", (a, b) => `(${a} < ${b})`);
    case "all":
      return { type: "bool", parts: [`(${first.parts.join(" && ")})`] };
    case "any":
      return { type: "bool", parts: [`(${first.parts.join(" || ")})`] };
    case "dot":
      return float(dot(first, second));
    case "normalize":
      return binary(script, "/", first, float(`Math.sqrt${dot(first, first)}`));
    case "smoothstep": {
      const along = binary(script, "/", binary(script, "-", third, first), binary(script, "-", second, first));
      const held = script.named(builtIn(script, "clamp", [along, float("0"), float("1")]));
      return across(script, [held], "float", (u) => `(${u} * ${u} * (3 - 2 * ${u}))`);
    }
    case "texelFetch":
      return texelFetch(script, first, second);
    case "textureSize":
      return { type: "ivec2", parts: first.parts.slice(1, 3) };
  }
  const spell = PARTWISE[name];
  if (!spell) throw new TypeError(`The CPU engine has no ${name}(${given.map(({ type }) => type).join(", ")}).`);
  return across(script, operands, scalarOf(first), spell);
}
