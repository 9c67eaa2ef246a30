// Parses the expressions of XaoS's user formulas into Escapement's trees.
import { quote } from "../base/wording.ts";
import { call, constant, type Expression, foldConstants } from "../expression/tree.ts";
import { unsupported } from "./common.ts";
import { fill, isConstant } from "./template.ts";

const MAX_LENGTH = 1000;
const MAX_NESTING = 48;

/** XaoS's variables and constants. Its n is 1 at both the first and the second step. */
const NAMES = new Map(
  Object.entries({ z: "z", c: "c", p: "zprev", n: "max(n, 1)", i: "i", e: "e", pi: "pi", pi_2: "pi/2", pi2: "2*pi" }),
);

/** XaoS's functions, in their arguments u, v and w. */
const FUNCTIONS = new Map([
  ..."exp log sqrt sin cos tan sinh cosh tanh re im abs".split(" ").map((name) => [name, `${name}(u)`] as const),
  ...Object.entries({
    cot: "1/tan(u)",
    coth: "1/tanh(u)",
    asin: "-i*log(i*u + sqrt(1 - u^2))",
    acos: "pi/2 + i*log(i*u + sqrt(1 - u^2))",
    atan: "i/2*(log(1 - i*u) - log(1 + i*u))",
    acot: "i/2*(log(1 - i/u) - log(1 + i/u))",
    log2: "log(u)/log(2)",
    log10: "log(u)/log(10)",
    logn: "log(v)/log(u)",
    logcn: "log(v)/log(u)",
    inv: "1/u",
    rabs: "abs(re(u))",
    pow: "u^v",
    powi: "u^v",
    powdc: "u^v",
    powd: "u^re(v)",
    rtni: "exp((log(u) + 2*pi*i*w)/v)",
  }),
]);
const ARGUMENTS = ["u", "v", "w"];

/** The same tree without each re() of a value that is real already. */
function withoutIdleRe(tree: Expression): Expression {
  if (tree.type !== "call") return tree;
  const operands = tree.operands.map((operand) => {
    const [inner] = operand.type === "call" && operand.operation === "re" ? operand.operands : [];
    if (!inner) return operand;
    const folded = foldConstants(inner);
    const isReal =
      folded.type === "number"
        ? isConstant(folded, folded.value[0])
        : inner.type === "call" && ["re", "im", "abs"].includes(inner.operation);
    return isReal ? inner : operand;
  });
  return call(tree.operation, ...operands);
}

class Parser {
  readonly #source: string;
  readonly #tokens: string[];
  #depth = 0;

  constructor(source: string) {
    this.#source = source;
    if (source.length > MAX_LENGTH) throw this.#refusal(`more than ${MAX_LENGTH} characters`);
    this.#tokens = source.toLowerCase().match(/[a-z][a-z\d_]*|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|\S/g) ?? [];
  }

  parse(): Expression {
    const tree = this.#sum();
    if (this.#tokens.length > 0) throw this.#unexpected();
    return tree;
  }

  #refusal(cause: string): Error {
    return unsupported(`Its formula ${quote(this.#source)} has ${cause}`);
  }

  #unexpected(token = this.#tokens[0]): Error {
    return this.#refusal(token === undefined ? "a part missing at its end" : quote(token.toUpperCase()));
  }

  #accept<Token extends string>(...wanted: Token[]): Token | undefined {
    const token = wanted.find((each) => each === this.#tokens[0]);
    if (token) this.#tokens.shift();
    return token;
  }

  #expect(...wanted: string[]): void {
    if (!this.#accept(...wanted)) throw this.#unexpected();
  }

  #sum(): Expression {
    if (++this.#depth > MAX_NESTING) throw this.#refusal(`more than ${MAX_NESTING} levels of brackets`);
    let tree = this.#product();
    for (let sign = this.#accept("+", "-"); sign; sign = this.#accept("+", "-"))
      tree = call(sign, tree, this.#product());
    this.#depth--;
    return tree;
  }

  #product(): Expression {
    let tree = this.#signed(() => this.#power());
    for (;;) {
      const operator = /^[\w.({]/.test(this.#tokens[0] ?? "") ? "*" : this.#accept("*", "/");
      if (!operator) return tree;
      tree = call(
        operator,
        tree,
        this.#signed(() => this.#power()),
      );
    }
  }

  #signed(operand: () => Expression): Expression {
    // A sign belongs to the number after it, so −2^2 is 4.
    if (this.#isAtNumber()) return operand();
    return this.#accept("+", "-") === "-" ? call("negate", operand()) : operand();
  }

  #power(): Expression {
    let tree = this.#atom();
    while (this.#accept("^"))
      tree = call(
        "^",
        tree,
        this.#signed(() => this.#atom()),
      );
    return tree;
  }

  #isAtNumber(): boolean {
    return /^[-+]?[\d.]/.test(this.#tokens.slice(0, 2).join(""));
  }

  #real(): number {
    const sign = this.#accept("+", "-") === "-" ? -1 : 1;
    const token = this.#tokens.shift();
    if (!Number.isFinite(Number(token))) throw this.#unexpected(token);
    return sign * Number(token);
  }

  #atom(): Expression {
    if (this.#isAtNumber()) return constant(this.#real());
    if (this.#accept("{")) {
      const re = this.#real();
      this.#expect(";", ",");
      const value = constant(re, this.#real());
      this.#expect("}");
      return value;
    }
    if (this.#accept("(")) {
      const tree = this.#sum();
      this.#expect(")");
      return tree;
    }
    const name = NAMES.get(this.#tokens[0] ?? "");
    const template = FUNCTIONS.get(this.#tokens[0] ?? "");
    if (!name && !template) throw this.#unexpected();
    this.#tokens.shift();
    return template ? this.#application(template) : fill(name ?? "");
  }

  #application(template: string): Expression {
    const names = ARGUMENTS.filter((name) => new RegExp(`\\b${name}\\b`).test(template));
    const values = names.map((name, index) => {
      this.#expect(...(index === 0 ? ["("] : [";", ","]));
      return [name, this.#sum()];
    });
    this.#expect(")");
    return withoutIdleRe(fill(template, Object.fromEntries(values)));
  }
}

/** Parses the text of a `usrform` or a `usrformInit`. */
export const parseXaosExpression = (source: string): Expression => new Parser(source).parse();
