import { itemAt } from "../../base/lists.ts";
import type { TranslationUnit } from "./syntax.ts";

export type Scalar = "float" | "int" | "uint" | "bool";

/** A GLSL value as one JavaScript expression for each scalar component, so that running a shader allocates nothing. */
export interface GlslValue {
  readonly type: string;
  readonly parts: readonly string[];
}

/** The prefix of each scalar's vector types, as in `ivec2`. */
const PREFIXES: Readonly<Record<Scalar, string>> = { float: "", int: "i", uint: "u", bool: "b" };
/** A sampler's components, named as the fields of a `Texture`. */
export const SAMPLER_FIELDS = ["texels", "width", "height", "firstRow"];

export function typeOf(scalar: Scalar, length: number): string {
  return length === 1 ? scalar : `${PREFIXES[scalar]}vec${length}`;
}

const SHAPES = new Map(
  (Object.keys(PREFIXES) as Scalar[]).flatMap((scalar) =>
    [1, 2, 3, 4].map((length) => [typeOf(scalar, length), { scalar, length }] as const),
  ),
);

/** The scalar type and the length of a scalar or vector type. Undefined for any other type. */
export function shapeOf(type: string): { readonly scalar: Scalar; readonly length: number } | undefined {
  return SHAPES.get(type);
}

export function scalarOf({ type }: GlslValue): Scalar {
  const shape = shapeOf(type);
  if (!shape) throw new TypeError(`A shader does arithmetic on a ${type}.`);
  return shape.scalar;
}

/** The element type and the length of an array type. Undefined for any other type. */
export function arrayOf(type: string): { readonly item: string; readonly length: number } | undefined {
  const [, item, length] = /^(\w+)\[(\d+)\]$/.exec(type) ?? [];
  return item ? { item, length: Number(length) } : undefined;
}

/** The initial value of each component of a variable of this type. */
export function zeroes(type: string, unit: TranslationUnit): string[] {
  const shape = shapeOf(type);
  const array = arrayOf(type);
  if (shape) return Array<string>(shape.length).fill(shape.scalar === "bool" ? "false" : "0");
  if (array) return Array.from({ length: array.length }, () => zeroes(array.item, unit)).flat();
  if (type === "void") return [];
  if (type === "sampler2D") return SAMPLER_FIELDS.map(() => "0");
  const fields = unit.structs.get(type);
  if (!fields) throw new TypeError(`The CPU engine has no GLSL type ${type}.`);
  return fields.flatMap((field) => zeroes(field.type, unit));
}

/** Selects a struct's field, or a vector's swizzle. */
export function member(owner: GlslValue, name: string, unit: TranslationUnit): GlslValue {
  const fields = unit.structs.get(owner.type);
  if (!fields) {
    const parts = [...name].map((letter) => itemAt(owner.parts, "xyzwrgba".indexOf(letter) % 4));
    return { type: typeOf(scalarOf(owner), parts.length), parts };
  }
  let first = 0;
  for (const { type, name: fieldName } of fields) {
    const { length } = zeroes(type, unit);
    if (fieldName === name) return { type, parts: owner.parts.slice(first, first + length) };
    first += length;
  }
  throw new TypeError(`${owner.type} has no field ${name}.`);
}

/** Selects an element of an array or a vector, by a constant index. */
export function item(owner: GlslValue, index: GlslValue): GlslValue {
  const position = Number(index.parts[0]);
  if (!Number.isInteger(position)) throw new TypeError("The CPU engine takes only constant indices in a shader.");
  const { item: type, length } = arrayOf(owner.type) ?? { item: scalarOf(owner), length: owner.parts.length };
  const size = owner.parts.length / length;
  return { type, parts: owner.parts.slice(position * size, (position + 1) * size) };
}

/** Matches JavaScript whose value cannot change: a generated constant or a literal. */
const CONSTANT = /^(k\d+|[\d.]+(e[-+]?\d+)?|\(-[\d.]+\)|true|false)$/;

/**
 * Collects the generated JavaScript statements. Generated names are k0, k1… for constants and v0, v1… for variables.
 */
export class Script {
  readonly lines: string[] = [];
  #nameCount = 0;

  name(prefix: string): string {
    return prefix + this.#nameCount++;
  }

  /** Copies a value into constants, so that later assignments do not affect the copy. */
  snapshot({ type, parts }: GlslValue): GlslValue {
    return { type, parts: parts.map((part) => (CONSTANT.test(part) ? part : this.#declare("const", "k", part))) };
  }

  /**
   * Stores each compound expression in a constant, so that the value can be used twice without being computed twice.
   */
  reusable({ type, parts }: GlslValue): GlslValue {
    const cheap = (part: string): boolean => CONSTANT.test(part) || /^v\d+$/.test(part);
    return { type, parts: parts.map((part) => (cheap(part) ? part : this.#declare("const", "k", part))) };
  }

  variable({ type, parts }: GlslValue): GlslValue {
    return { type, parts: parts.map((part) => this.#declare("let", "v", part)) };
  }

  assign(target: GlslValue, value: GlslValue): void {
    // A vector is copied first, since the target may overlap the source, as in `v = v.yx`.
    const { parts } = value.parts.length > 1 ? this.snapshot(value) : value;
    for (const [index, part] of target.parts.entries()) this.lines.push(`${part} = ${itemAt(parts, index)};`);
  }

  /** The script after dead-code elimination. V8 would compute unused results, in order to be able to deoptimise. */
  text(): string {
    const statements = this.lines.map((line) => ({
      line,
      target: /^(?:const |let )?([kv]\d+) = /.exec(line)?.[1],
      names: line.match(/\b[kv]\d+/g) ?? [],
    }));
    const used = new Set<string | undefined>([undefined]);
    for (let previousSize = 0; previousSize < used.size; ) {
      previousSize = used.size;
      for (const { target, names } of statements.toReversed())
        if (used.has(target)) for (const name of names) used.add(name);
    }
    return statements.flatMap(({ line, target }) => (used.has(target) ? [line] : [])).join("\n");
  }

  #declare(keyword: string, prefix: string, value: string): string {
    const name = this.name(prefix);
    this.lines.push(`${keyword} ${name} = ${value};`);
    return name;
  }
}
