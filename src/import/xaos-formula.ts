import { quote } from "../base/wording.ts";
import { formulaOf } from "../expression/formula.ts";
import { ExpressionError } from "../expression/tokens.ts";
import { refusal } from "./common.ts";

const SAME = new Set("z c i exp log sqrt sin cos tan sinh cosh tanh re im abs".split(" "));
const LONGEST = 1000;

const CALLS: Readonly<Record<string, (first: string, second: string) => string>> = {
  pow: (base, power) => `(${base})^(${power})`,
  powi: (base, power) => `(${base})^${power}`,
  powd: (base, power) => `(${base})^(${power})`,
  rabs: (value) => (/^(re|im)\(z\)$/.test(value) ? `abs(${value})` : `abs(re(${value}))`),
};

/** A user's formula in XaoS's language, in ours. */
export function translateFormula(written: string): string {
  const tokens =
    written
      .slice(0, LONGEST)
      .toLowerCase()
      .match(/[a-z]+|[\d.]+(e-?\d+)?|\S/g) ?? [];
  const refused = (cause: string): Error => refusal(`Its formula ${quote(written)} has ${cause}`);
  /** Up to the next `;` or `)` at this depth, which is taken too. */
  const argument = (): { text: string; end: string | undefined } => {
    let text = "";
    for (let token = tokens.shift(); ; token = tokens.shift()) {
      if (token === undefined || ";)".includes(token)) return { text, end: token };
      const call = Object.hasOwn(CALLS, token) ? CALLS[token] : undefined;
      if (call && tokens.shift() === "(") {
        const first = argument();
        text += call(first.text, first.end === ";" ? argument().text : "");
      } else if (token === "(") text += `(${argument().text})`;
      else if (SAME.has(token) || /^[-+*/^\d.]/.test(token))
        text += "+-".includes(token) && text ? ` ${token} ` : token;
      else throw refused(quote(token.toUpperCase()));
    }
  };
  try {
    const { text, end } = argument();
    if (end || written.length > LONGEST) throw refused("a form that is not understood");
    formulaOf(text);
    return text;
  } catch (error) {
    throw error instanceof ExpressionError ? refused("a form that is not understood") : error;
  }
}
