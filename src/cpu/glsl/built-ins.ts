// GLSL's operators and built-in functions, translated to JavaScript expressions.
import { itemAt } from "../../base/lists.ts";
import { type GlslValue, type Scalar, type Script, scalarOf, shapeOf, typeOf } from "./values.ts";

/** Builds the JavaScript of a scalar operation from the JavaScript of its operands. */
type Emitter = (...parts: string[]) => string;

/** Applies a scalar operation to each component of the operands. A scalar operand is broadcast. */
function componentwise(script: Script, operands: readonly GlslValue[], scalar: Scalar, emit: Emitter): GlslValue {
  const length = Math.max(...operands.map(({ parts }) => parts.length));
  const named = operands.map((operand) => (operand.parts.length < length ? script.reusable(operand) : operand));
  const parts = Array.from({ length }, (_, index) =>
    emit(...named.map(({ parts }) => parts[index] ?? itemAt(parts, 0))),
  );
  return { type: typeOf(scalar, length), parts };
}

/** An operator on int or uint, with 32-bit wrap-around. */
function integerArithmetic(operator: string, scalar: Scalar, a: string, b: string): string {
  // Constants are folded, because macros compute array indices with these operators, and an index must be a constant.
  const x = Number(a);
  const y = Number(b);
  const folded = { "+": x + y, "/": Math.trunc(x / y), "%": x % y }[operator];
  if (Number.isFinite(folded)) return String(folded);
  const jsOperator = scalar === "uint" && operator === ">>" ? ">>>" : operator;
  const result = operator === "*" ? `Math.imul(${a}, ${b})` : `(${a} ${jsOperator} ${b})`;
  return `(${result} ${scalar === "uint" ? ">>>" : "|"} 0)`;
}

export function binary(script: Script, operator: string, left: GlslValue, right: GlslValue): GlslValue {
  const scalar = scalarOf(left);
  const isBoolean = /^([<>]=?|[=!]=|&&|\|\|)$/.test(operator);
  if (isBoolean && left.parts.length > 1) throw new TypeError(`The CPU engine has no ${operator} for vectors.`);
  return componentwise(script, [left, right], isBoolean ? "bool" : scalar, (a = "", b = "") =>
    isBoolean || scalar === "float" ? `(${a} ${operator} ${b})` : integerArithmetic(operator, scalar, a, b),
  );
}

function convert(part: string, from: Scalar, to: Scalar): string {
  if (from === to) return part;
  if (from === "bool") return `(${part} ? 1 : 0)`;
  return { float: part, int: `(${part} | 0)`, uint: `(${part} >>> 0)`, bool: `(${part} !== 0)` }[to];
}

const math =
  (name: string): Emitter =>
  (...parts) =>
    `Math.${name}(${parts.join(", ")})`;
const min: Emitter = (a, b) => `(${b} < ${a} ? ${b} : ${a})`;
const max: Emitter = (a, b) => `(${a} < ${b} ? ${b} : ${a})`;

const COMPONENTWISE_FUNCTIONS: Readonly<Record<string, Emitter>> = {
  ...Object.fromEntries(
    "abs sign floor ceil round trunc sqrt exp log log2 sin cos tan asin acos sinh cosh tanh pow"
      .split(" ")
      .map((name) => [name, math(name)]),
  ),
  atan: (y, x) => (x === undefined ? `Math.atan(${y})` : `Math.atan2(${y}, ${x})`),
  inversesqrt: (x) => `(1 / Math.sqrt(${x}))`,
  mod: (x, y) => `(${x} - ${y} * Math.floor(${x} / ${y}))`,
  step: (edge, x) => `(${x} < ${edge} ? 0 : 1)`,
  // An operand that names no generated constant (k) or variable (v) is a literal, and is folded.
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
  const [first] = script.reusable(float(`((${y} - ${firstRow}) * ${width} + ${x}) * 4`)).parts;
  return { type: "vec4", parts: [0, 1, 2, 3].map((channel) => `${texels}[${first} + ${channel}]`) };
}

/** Translates a call of a built-in function or a vector constructor. */
export function builtIn(script: Script, name: string, args: readonly GlslValue[]): GlslValue {
  const shape = shapeOf(name);
  const operands = args.map((operand) => script.reusable(operand));
  if (shape) {
    const parts = operands.flatMap((each) => each.parts.map((part) => convert(part, scalarOf(each), shape.scalar)));
    return { type: name, parts: Array.from({ length: shape.length }, (_, index) => parts[index] ?? itemAt(parts, 0)) };
  }
  const first = itemAt(operands, 0);
  const second = operands[1] ?? first;
  const third = operands[2] ?? first;
  if (name === "mix" && scalarOf(third) === "bool")
    return componentwise(script, operands, scalarOf(first), (a, b, selector) => `(${selector} ? ${b} : ${a})`);
  switch (name) {
    case "lessThan":
      return componentwise(script, operands, "bool", (a, b) => `(${a} < ${b})`);
    case "all":
      return { type: "bool", parts: [`(${first.parts.join(" && ")})`] };
    case "any":
      return { type: "bool", parts: [`(${first.parts.join(" || ")})`] };
    case "dot":
      return float(dot(first, second));
    case "length":
      return float(`Math.sqrt${dot(first, first)}`);
    case "distance":
      return builtIn(script, "length", [binary(script, "-", first, second)]);
    case "normalize":
      return binary(script, "/", first, float(`Math.sqrt${dot(first, first)}`));
    case "smoothstep": {
      const ratio = binary(script, "/", binary(script, "-", third, first), binary(script, "-", second, first));
      const clamped = script.reusable(builtIn(script, "clamp", [ratio, float("0"), float("1")]));
      return componentwise(script, [clamped], "float", (u) => `(${u} * ${u} * (3 - 2 * ${u}))`);
    }
    case "texelFetch":
      return texelFetch(script, first, second);
    case "textureSize":
      return { type: "ivec2", parts: first.parts.slice(1, 3) };
  }
  const emit = COMPONENTWISE_FUNCTIONS[name];
  if (!emit) throw new TypeError(`The CPU engine has no ${name}(${args.map(({ type }) => type).join(", ")}).`);
  return componentwise(script, operands, scalarOf(first), emit);
}
