import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import type { Complex } from "../math/complex.ts";

/** An error at a position in an expression's text. */
export class ExpressionError extends Failure {
  /** Characters from the start of the text. */
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

export type Token = { readonly text: string; readonly offset: number } & (
  | { readonly type: "number" | "superscript"; readonly value: Complex }
  | { readonly type: "name" | "+" | "-" | "*" | "/" | "^" | "(" | ")" | "," | ";" | "end" }
);

/** Each symbol with the ways in which keyboards, word processors and other languages write it. */
const SPELLINGS = [
  ["^", ["**", "^"]],
  ["*", ["*", "·", "⋅", "∙", "×", "∗"]],
  ["-", ["-", "−", "–"]],
  ["/", ["/", "÷", "∕"]],
  ["+", ["+"]],
  ["(", ["("]],
  [")", [")"]],
  [",", [","]],
  [";", [";"]],
] as const;

const HINTS: Readonly<Record<string, string>> = {
  "|": " For |x|, write abs(x).",
  "=": " Write only what stands on its right.",
};

const SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

function finite(value: number, text: string, offset: number): number {
  if (!Number.isFinite(value)) throw new ExpressionError(`${quote(text)} is too large a number.`, offset);
  return value;
}

function tokenAt(source: string, offset: number): Token {
  const rest = source.slice(offset);
  const number = /^((?:\d+\.?\d*|\.\d+)(?:e[-−+]?\d+)?)(i(?!\w))?/i.exec(rest);
  if (number) {
    const [text, digits = "", imaginary] = number;
    const magnitude = finite(Number(digits.replace("−", "-")), text, offset);
    return { type: "number", text, offset, value: imaginary ? [0, magnitude] : [magnitude, 0] };
  }
  const superscript = /^⁻?[⁰¹²³⁴-⁹]+/.exec(rest)?.[0];
  if (superscript) {
    const digits = superscript.replace(/./g, (digit) =>
      digit === "⁻" ? "-" : String(SUPERSCRIPT_DIGITS.indexOf(digit)),
    );
    return {
      type: "superscript",
      text: superscript,
      offset,
      value: [finite(Number(digits), superscript, offset) + 0, 0],
    };
  }
  const name = /^(?:[a-z_]\w*|π)/i.exec(rest)?.[0];
  if (name) return { type: "name", text: name, offset };
  for (const [type, spellings] of SPELLINGS) {
    const text = spellings.find((spelling) => rest.startsWith(spelling));
    if (text) return { type, text, offset };
  }
  const [character] = rest;
  throw new ExpressionError(`${quote(character)} has no meaning here.${HINTS[character ?? ""] ?? ""}`, offset);
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < source.length; ) {
    const token = /\s/.test(source.charAt(offset)) ? undefined : tokenAt(source, offset);
    if (token) tokens.push(token);
    offset += token?.text.length ?? 1;
  }
  return tokens;
}
