import { itemAt } from "../../base/lists.ts";
import type { Unit } from "./syntax.ts";

export type Scalar = "float" | "int" | "uint" | "bool";

/** A GLSL value as one JavaScript expression for each number in it, so that running a shader allocates nothing. */
export interface GlslValue {
  readonly type: string;
  readonly parts: readonly string[];
}

const PREFIXES: Readonly<Record<Scalar, string>> = { float: "", int: "i", uint: "u", bool: "b" };
/** A sampler's parts, as the fields of a `Texture`. */
export const SAMPLER_FIELDS = ["texels", "width", "height", "firstRow"];

export function typeOf(scalar: Scalar, length: number): string {
  return length === 1 ? scalar : `${PREFIXES[scalar]}vec${length}`;
}

const SHAPES = new Map(
  (Object.keys(PREFIXES) as Scalar[]).flatMap((scalar) =>
    [1, 2, 3, 4].map((length) => [typeOf(scalar, length), { scalar, length }] as const),
  ),
);

/** Of a scalar or a vector. */
export function shapeOf(type: string): { readonly scalar: Scalar; readonly length: number } | undefined {
  return SHAPES.get(type);
}

export function scalarOf({ type }: GlslValue): Scalar {
  const shape = shapeOf(type);
  if (!shape) throw new TypeError(`A shader does arithmetic on a ${type}.`);
  return shape.scalar;
}

export function arrayOf(type: string): { readonly item: string; readonly length: number } | undefined {
  const [, item, length] = /^(\w+)\[(\d+)\]$/.exec(type) ?? [];
  return item ? { item, length: Number(length) } : undefined;
}

/** What each part of a variable holds before it is assigned. */
export function zeroes(type: string, unit: Unit): string[] {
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

/** A struct's field, or a vector's swizzle. */
export function member(owner: GlslValue, name: string, unit: Unit): GlslValue {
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

export function item(owner: GlslValue, index: GlslValue): GlslValue {
  const place = Number(index.parts[0]);
  if (!Number.isInteger(place)) throw new TypeError("The CPU engine takes only constant indices in a shader.");
  const { item: type, length } = arrayOf(owner.type) ?? { item: scalarOf(owner), length: owner.parts.length };
  const size = owner.parts.length / length;
  return { type, parts: owner.parts.slice(place * size, (place + 1) * size) };
}

const UNCHANGING = /^(k\d+|[\d.]+(e[-+]?\d+)?|\(-[\d.]+\)|true|false)$/;

/** JavaScript statements as they are written, and the names in them: k for a constant, v for a variable. */
export class Script {
  readonly lines: string[] = [];
  #names = 0;

  name(prefix: string): string {
    return prefix + this.#names++;
  }

  /** The value as it is now, whatever is assigned later. */
  frozen({ type, parts }: GlslValue): GlslValue {
    return { type, parts: parts.map((part) => (UNCHANGING.test(part) ? part : this.#declare("const", "k", part))) };
  }

  /** The value in a form that costs nothing to mention twice. */
  named({ type, parts }: GlslValue): GlslValue {
    const cheap = (part: string): boolean => UNCHANGING.test(part) || /^v\d+$/.test(part);
    return { type, parts: parts.map((part) => (cheap(part) ? part : this.#declare("const", "k", part))) };
  }

  variable({ type, parts }: GlslValue): GlslValue {
    return { type, parts: parts.map((part) => this.#declare("let", "v", part)) };
  }

  assign(target: GlslValue, value: GlslValue): void {
    const { parts } = value.parts.length > 1 ? this.frozen(value) : value;
    for (const [index, part] of target.parts.entries()) this.lines.push(`${part} = ${itemAt(parts, index)};`);
  }

  /** The statements without those whose results are never used. V8 would work them out, to be able to deoptimise. */
  text(): string {
    const statements = this.lines.map((line) => ({
      line,
      target: /^(?:const |let )?([kv]\d+) = /.exec(line)?.[1],
      names: line.match(/\b[kv]\d+/g) ?? [],
    }));
    const used = new Set<string | undefined>([undefined]);
    for (let known = 0; known < used.size; ) {
      known = used.size;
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
