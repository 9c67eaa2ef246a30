/** A real operand: a constant, or the name of a GLSL variable. */
export type Real = number | string;

const MAX_FLOAT = 3.4e38;
const MIN_NORMAL_FLOAT = 1.2e-38;

/** GLSL of type `lanes` for an operand. `notFinite` is a uniform, since GLSL has no literal for infinity. */
export function realToGlsl(real: Real): string {
  if (typeof real === "string") return real;
  if (!(Math.abs(real) <= MAX_FLOAT)) return `lanes(${real < 0 ? "-" : ""}notFinite)`;
  return `lanes(${(Math.abs(real) < MIN_NORMAL_FLOAT ? 0 : real).toExponential()})`;
}

/**
 * Builds straight-line GLSL over real numbers. Constants are folded, sums with 0 and products with 0 or 1 are dropped,
 * and common subexpressions are shared. Commutative operands are sorted, so that a + b and b + a are shared too.
 */
export class RealCode {
  readonly lines: string[] = [];
  readonly #names = new Map<string, string>();

  /** Declares a variable with this value and returns its name. An existing variable with the same value is reused. */
  declare(type: "lanes" | "Complex", value: string): string {
    const known = this.#names.get(value);
    if (known) return known;
    const name = `t${this.lines.length}`;
    this.lines.push(`${type} ${name} = ${value};`);
    this.#names.set(value, name);
    return name;
  }

  apply(builtIn: string, ...operands: Real[]): Real {
    return this.declare("lanes", `${builtIn}(${operands.map(realToGlsl).join(", ")})`);
  }

  add(a: Real, b: Real): Real {
    if (typeof a === "number" && typeof b === "number") return a + b;
    return a === 0 ? b : b === 0 ? a : this.declare("lanes", [realToGlsl(a), realToGlsl(b)].sort().join(" + "));
  }

  negate(a: Real): Real {
    return typeof a === "number" ? 0 - a : this.declare("lanes", `-${a}`);
  }

  subtract(a: Real, b: Real): Real {
    if (a === 0 || typeof b === "number") return this.add(a, this.negate(b));
    return this.declare("lanes", `${realToGlsl(a)} - ${b}`);
  }

  multiply(a: Real, b: Real): Real {
    if (typeof a === "number" && typeof b === "number") return a * b;
    if (typeof b === "number") return this.multiply(b, a);
    if (a === 0) return 0;
    return a === 1 ? b : a === -1 ? this.negate(b) : this.declare("lanes", [realToGlsl(a), b].sort().join(" * "));
  }

  divide(a: Real, b: Real): Real {
    if (typeof b === "number") return this.multiply(a, 1 / b);
    return a === 0 ? 0 : this.declare("lanes", `${realToGlsl(a)} / ${b}`);
  }
}
