/** A known number, or the name of one in the shader. */
export type Real = number | string;

const LARGEST_FLOAT = 3.4e38;
const SMALLEST_FLOAT = 1.2e-38;

/** As a value of the shader's `lanes` type. `notFinite` is a uniform, since GLSL cannot spell infinity. */
export function realToGlsl(real: Real): string {
  if (typeof real === "string") return real;
  if (!(Math.abs(real) <= LARGEST_FLOAT)) return `lanes(${real < 0 ? "-" : ""}notFinite)`;
  return `lanes(${(Math.abs(real) < SMALLEST_FLOAT ? 0 : real).toExponential()})`;
}

/** Straight-line GLSL over real numbers, with no sum of 0, no product with 0 or 1, and nothing worked out twice. */
export class RealCode {
  readonly lines: string[] = [];
  readonly #names = new Map<string, string>();

  /** The name of a new variable, or of the one that already has this value. */
  name(type: "lanes" | "Complex", value: string): string {
    const known = this.#names.get(value);
    if (known) return known;
    const name = `t${this.lines.length}`;
    this.lines.push(`${type} ${name} = ${value};`);
    this.#names.set(value, name);
    return name;
  }

  apply(builtIn: string, ...operands: Real[]): Real {
    return this.name("lanes", `${builtIn}(${operands.map(realToGlsl).join(", ")})`);
  }

  add(a: Real, b: Real): Real {
    if (typeof a === "number" && typeof b === "number") return a + b;
    return a === 0 ? b : b === 0 ? a : this.name("lanes", [realToGlsl(a), realToGlsl(b)].sort().join(" + "));
  }

  negate(a: Real): Real {
    return typeof a === "number" ? 0 - a : this.name("lanes", `-${a}`);
  }

  subtract(a: Real, b: Real): Real {
    if (a === 0 || typeof b === "number") return this.add(a, this.negate(b));
    return this.name("lanes", `${realToGlsl(a)} - ${b}`);
  }

  multiply(a: Real, b: Real): Real {
    if (typeof a === "number" && typeof b === "number") return a * b;
    if (typeof b === "number") return this.multiply(b, a);
    if (a === 0) return 0;
    return a === 1 ? b : a === -1 ? this.negate(b) : this.name("lanes", [realToGlsl(a), b].sort().join(" * "));
  }

  divide(a: Real, b: Real): Real {
    if (typeof b === "number") return this.multiply(a, 1 / b);
    return a === 0 ? 0 : this.name("lanes", `${realToGlsl(a)} / ${b}`);
  }
}
