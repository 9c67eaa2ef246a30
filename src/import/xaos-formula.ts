import { quote } from "../base/wording.ts";
import { formulaOf } from "../expression/formula.ts";
import { ExpressionError } from "../expression/tokens.ts";
import { unsupported } from "./common.ts";

/** Names that mean the same in XaoS's formulas and in ours. */
const SHARED_NAMES = new Set("z c i exp log sqrt sin cos tan sinh cosh tanh re im abs".split(" "));
const MAX_LENGTH = 1000;

/** XaoS's functions that need rewriting, given the text of their arguments. */
const CALLS: Readonly<Record<string, (first: string, second: string) => string>> = {
  pow: (base, power) => `(${base})^(${power})`,
  powi: (base, power) => `(${base})^${power}`,
  powd: (base, power) => `(${base})^(${power})`,
  rabs: (value) => (/^(re|im)\(z\)$/.test(value) ? `abs(${value})` : `abs(re(${value}))`),
};

/** Translates a user formula from XaoS's expression language to ours. */
export function translateFormula(source: string): string {
  const tokens =
    source
      .slice(0, MAX_LENGTH)
      .toLowerCase()
      .match(/[a-z]+|[\d.]+(e-?\d+)?|\S/g) ?? [];
  const unsupportedBecause = (cause: string): Error => unsupported(`Its formula ${quote(source)} has ${cause}`);
  /** Translates tokens up to the next `;` or `)` at this depth, and consumes that token too. */
  const argument = (): { text: string; end: string | undefined } => {
    let text = "";
    for (let token = tokens.shift(); ; token = tokens.shift()) {
      if (token === undefined || ";)".includes(token)) return { text, end: token };
      const call = Object.hasOwn(CALLS, token) ? CALLS[token] : undefined;
      if (call && tokens.shift() === "(") {
        const first = argument();
        text += call(first.text, first.end === ";" ? argument().text : "");
      } else if (token === "(") text += `(${argument().text})`;
      else if (SHARED_NAMES.has(token) || /^[-+*/^\d.]/.test(token))
        text += "+-".includes(token) && text ? ` ${token} ` : token;
      else throw unsupportedBecause(quote(token.toUpperCase()));
    }
  };
  try {
    const { text, end } = argument();
    if (end || source.length > MAX_LENGTH) throw unsupportedBecause("a form that is not understood");
    formulaOf(text);
    return text;
  } catch (error) {
    throw error instanceof ExpressionError ? unsupportedBecause("a form that is not understood") : error;
  }
}
