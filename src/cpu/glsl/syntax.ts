// A parser for the subset of GLSL ES that our shaders use, after preprocessing. Of the two parsers on npm, one takes
// half a second for a small shader and the other gives ?: the wrong precedence.

export type Expr =
  | { readonly kind: "literal" | "name"; readonly text: string }
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Expr }
  | { readonly kind: "binary" | "assign"; readonly operator: string; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "choice"; readonly test: Expr; readonly ifTrue: Expr; readonly ifFalse: Expr }
  | { readonly kind: "call"; readonly name: string; readonly operands: readonly Expr[] }
  | { readonly kind: "member"; readonly owner: Expr; readonly name: string }
  | { readonly kind: "index"; readonly owner: Expr; readonly index: Expr };

export interface Declaration {
  readonly kind: "declare";
  readonly qualifier: string | undefined;
  /** An array's type ends in its length: `vec4[2]`. */
  readonly type: string;
  readonly name: string;
  readonly value?: Expr | undefined;
}

export type Statement =
  | Declaration
  | { readonly kind: "block"; readonly body: readonly Statement[] }
  | { readonly kind: "do"; readonly value: Expr }
  | { readonly kind: "if"; readonly test: Expr; readonly ifTrue: Statement; readonly ifFalse: Statement | undefined }
  | { readonly kind: "loop"; readonly test: Expr; readonly body: Statement; readonly testsFirst: boolean }
  | { readonly kind: "return"; readonly value: Expr | undefined }
  | { readonly kind: "break" };

/** A function definition. `type` is the return type. */
export interface FunctionDefinition extends Declaration {
  readonly parameters: readonly Declaration[];
  readonly body: readonly Statement[];
}

/** A parsed shader. */
export interface TranslationUnit {
  readonly structs: Map<string, readonly Declaration[]>;
  readonly globals: Declaration[];
  readonly functions: FunctionDefinition[];
}

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?u?|\w+|<<|>>|&&|\|\||[-+*/<>=!]=|\S/g;
/** The binary operators, from the loosest binding to the tightest. */
const PRECEDENCE = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"].map((row) =>
  row.split(" "),
);
const QUALIFIERS = ["const", "uniform", "inout", "out"];
const isIdentifier = (token: string | undefined): boolean => /^[a-z_]/i.test(token ?? "");

class Parser {
  readonly #tokens: readonly string[];
  #position = 0;

  constructor(source: string) {
    this.#tokens = source.replace(/^\s*(#|precision ).*|layout\(.*?\)/gm, "").match(TOKEN) ?? [];
  }

  unit(): TranslationUnit {
    const unit: TranslationUnit = { structs: new Map(), globals: [], functions: [] };
    while (this.#position < this.#tokens.length) {
      if (this.#accept("struct")) {
        const name = this.#next();
        const fields: Declaration[] = [];
        for (this.#expect("{"); !this.#accept("}"); this.#expect(";")) fields.push(this.#declaration());
        unit.structs.set(name, fields);
        this.#expect(";");
        continue;
      }
      const head = this.#declaration();
      if (this.#accept(";")) unit.globals.push(head);
      else unit.functions.push({ ...head, parameters: this.#list(() => this.#declaration()), body: this.#block() });
    }
    return unit;
  }

  #next(): string {
    const token = this.#tokens[this.#position++];
    if (token === undefined) throw new SyntaxError("The shader ends too soon.");
    return token;
  }

  /** Consumes and returns the next token if it is one of the choices. */
  #accept(...choices: string[]): string | undefined {
    return choices.includes(this.#tokens[this.#position] ?? "") ? this.#next() : undefined;
  }

  #expect(token: string): void {
    if (this.#accept(token)) return;
    const around = this.#tokens.slice(Math.max(this.#position - 8, 0), this.#position + 2).join(" ");
    throw new SyntaxError(`Expected "${token}" in a shader, near "${around}".`);
  }

  /** Consumes the token that must follow something just parsed, and passes the result through. */
  #followedBy<T>(result: T, closer: string): T {
    this.#expect(closer);
    return result;
  }

  /** Parses a comma-separated list in parentheses. */
  #list<T>(item: () => T): T[] {
    const items: T[] = [];
    for (this.#expect("("); !this.#accept(")"); this.#accept(",")) items.push(item());
    return items;
  }

  #declaration(): Declaration {
    const qualifier = this.#accept(...QUALIFIERS);
    const type = this.#next();
    const name = this.#next();
    const length = this.#accept("[") ? `[${this.#followedBy(this.#next(), "]")}]` : "";
    return {
      kind: "declare",
      qualifier,
      type: type + length,
      name,
      value: this.#accept("=") ? this.#expr() : undefined,
    };
  }

  #block(): Statement[] {
    const body: Statement[] = [];
    for (this.#expect("{"); !this.#accept("}"); ) body.push(this.#statement());
    return body;
  }

  #condition(): Expr {
    this.#expect("(");
    return this.#followedBy(this.#expr(), ")");
  }

  #statement(): Statement {
    if (this.#tokens[this.#position] === "{") return { kind: "block", body: this.#block() };
    switch (this.#accept("if", "while", "do", "return", "break")) {
      case "if": {
        const test = this.#condition();
        const ifTrue = this.#statement();
        return { kind: "if", test, ifTrue, ifFalse: this.#accept("else") ? this.#statement() : undefined };
      }
      case "while":
        return { kind: "loop", test: this.#condition(), body: this.#statement(), testsFirst: true };
      case "do": {
        const body = this.#followedBy(this.#statement(), "while");
        return { kind: "loop", body, test: this.#followedBy(this.#condition(), ";"), testsFirst: false };
      }
      case "return":
        return { kind: "return", value: this.#accept(";") ? undefined : this.#followedBy(this.#expr(), ";") };
      case "break":
        return this.#followedBy({ kind: "break" }, ";");
    }
    const declares = isIdentifier(this.#tokens[this.#position]) && isIdentifier(this.#tokens[this.#position + 1]);
    return this.#followedBy(declares ? this.#declaration() : { kind: "do", value: this.#expr() }, ";");
  }

  #expr(): Expr {
    const left = this.#binary(0);
    if (this.#accept("?"))
      return { kind: "choice", test: left, ifTrue: this.#followedBy(this.#expr(), ":"), ifFalse: this.#expr() };
    const assignment = this.#accept("=", "+=", "-=", "*=", "/=");
    return assignment ? { kind: "assign", operator: assignment.slice(0, -1), left, right: this.#expr() } : left;
  }

  #binary(level: number): Expr {
    const operators = PRECEDENCE[level];
    if (!operators) return this.#unary();
    let left = this.#binary(level + 1);
    for (let operator = this.#accept(...operators); operator; operator = this.#accept(...operators))
      left = { kind: "binary", operator, left, right: this.#binary(level + 1) };
    return left;
  }

  #unary(): Expr {
    const operator = this.#accept("-", "!");
    if (operator) return { kind: "unary", operator, operand: this.#unary() };
    let owner = this.#primary();
    for (let access = this.#accept(".", "["); access; access = this.#accept(".", "[")) {
      if (access === ".") owner = { kind: "member", owner, name: this.#next() };
      else owner = { kind: "index", owner, index: this.#followedBy(this.#expr(), "]") };
    }
    return owner;
  }

  #primary(): Expr {
    const text = this.#next();
    if (text === "(") return this.#followedBy(this.#expr(), ")");
    if (!isIdentifier(text) || text === "true" || text === "false") return { kind: "literal", text };
    if (this.#tokens[this.#position] !== "(") return { kind: "name", text };
    return { kind: "call", name: text, operands: this.#list(() => this.#expr()) };
  }
}

export function parseGlsl(source: string): TranslationUnit {
  return new Parser(source).unit();
}
