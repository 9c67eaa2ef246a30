import { itemAt, keysOf } from "../base/lists.ts";
import { quote, suggestion } from "../base/wording.ts";
import type { Complex } from "../math/complex.ts";
import { FUNCTIONS, type FunctionName } from "./functions.ts";
import { ExpressionError, type Token, tokenize } from "./tokens.ts";
import { call, type Expression, reduceTree } from "./tree.ts";

const MAX_LENGTH = 4096;
const MAX_NESTING = 64;
/** The most operations that a macro may expand to, counting a shared part each time that it is used. */
const MAX_EXPANSION = 20_000;
/** The most formulas that can take turns in a hybrid. */
export const MAX_TURNS = 64;

export const FUNCTION_NAMES = keysOf(FUNCTIONS);
const CONSTANTS = new Map<string, Complex>([
  ["i", [0, 1]],
  ["pi", [Math.PI, 0]],
  ["e", [Math.E, 0]],
]);
const ALIASES = new Map([
  ["ln", "log"],
  ["π", "pi"],
]);

/** A function of one argument that rewrites its argument's tree. It returns a sentence if it cannot. */
type Macro = (operand: Expression) => Expression | string;

/** The names that an expression may use, besides the constants. */
export interface Vocabulary {
  readonly variables: readonly string[];
  readonly functions: readonly FunctionName[];
  readonly macros?: Readonly<Record<string, Macro>>;
}

const sizeOf = (tree: Expression): number => reduceTree<number>(tree, (_, sizes) => sizes.reduce((a, b) => a + b, 1));

function unexpected(token: Token, expected: string): ExpressionError {
  return new ExpressionError(
    `Expected ${expected}, but ${token.type === "end" ? "the expression ends" : `found ${quote(token.text)}`}.`,
    token.offset,
  );
}

/** A recursive-descent parser, with a method for each level of precedence. */
class Parser {
  readonly #tokens: readonly Token[];
  readonly #end: Token;
  readonly #variables: readonly string[];
  readonly #functions: readonly FunctionName[];
  readonly #macros: ReadonlyMap<string, Macro>;
  #position = 0;
  #depth = 0;

  constructor(source: string, { variables, functions, macros = {} }: Vocabulary) {
    if (source.length > MAX_LENGTH)
      throw new ExpressionError(
        `An expression has at most ${MAX_LENGTH} characters, and this has ${source.length}.`,
        0,
      );
    this.#functions = functions;
    this.#macros = new Map(Object.entries(macros));
    this.#tokens = tokenize(source);
    this.#end = { type: "end", text: "", offset: source.length };
    this.#variables = variables;
  }

  parse(): Expression {
    return this.#whole(this.#sum());
  }

  /** Expressions with a semicolon between them. One may follow the last too. */
  parseTurns(): Expression[] {
    const turns = [this.#sum()];
    while (this.#accept(";") && this.#next.type !== "end") {
      if (turns.length === MAX_TURNS)
        throw new ExpressionError(`A hybrid has at most ${MAX_TURNS} formulas.`, this.#next.offset);
      turns.push(this.#sum());
    }
    return this.#whole(turns);
  }

  /** Returns what has been parsed, if that is the whole text. */
  #whole<Parsed>(parsed: Parsed): Parsed {
    if (this.#next.type !== "end") throw unexpected(this.#next, "an operator");
    return parsed;
  }

  get #next(): Token {
    return this.#tokens[this.#position] ?? this.#end;
  }

  /** Consumes the next token if it has one of these types, and returns its type. */
  #accept<Type extends Token["type"]>(...types: Type[]): Type | undefined {
    const type = types.find((each) => each === this.#next.type);
    if (type) this.#position++;
    return type;
  }

  /** Limits the depth of recursion, so that no input can overflow the stack. */
  #nested(parse: () => Expression): Expression {
    if (++this.#depth > MAX_NESTING)
      throw new ExpressionError(`This is nested more than ${MAX_NESTING} levels deep.`, this.#next.offset);
    const tree = parse();
    this.#depth--;
    return tree;
  }

  #sum(): Expression {
    let tree = this.#product();
    for (let sign = this.#accept("+", "-"); sign; sign = this.#accept("+", "-"))
      tree = call(sign, tree, this.#product());
    return tree;
  }

  #product(): Expression {
    let tree = this.#unary();
    for (;;) {
      // Juxtaposition is a product, as in 2t, except before a number, since "t 2" is more likely a typing mistake.
      const operator = this.#next.type === "name" || this.#next.type === "(" ? "*" : this.#accept("*", "/");
      if (!operator) return tree;
      tree = call(operator, tree, this.#unary());
    }
  }

  #unary(): Expression {
    const sign = this.#accept("+", "-");
    if (!sign) return this.#power();
    const operand = this.#nested(() => this.#unary());
    return sign === "-" ? call("negate", operand) : operand;
  }

  #power(): Expression {
    const base = this.#atom();
    const next = this.#next;
    if (next.type === "superscript") {
      this.#position++;
      return call("^", base, { type: "number", value: next.value });
    }
    if (!this.#accept("^")) return base;
    const exponent = this.#nested(() => this.#unary());
    return call("^", base, exponent);
  }

  #atom(): Expression {
    const token = this.#next;
    this.#position++;
    if (token.type === "number") return { type: "number", value: token.value };
    if (token.type === "name") return this.#identifier(token);
    if (token.type !== "(") throw unexpected(token, "a number, a name or a bracket");
    const tree = this.#nested(() => this.#sum());
    if (!this.#accept(")")) throw unexpected(this.#next, '")"');
    return tree;
  }

  #identifier(token: Token): Expression {
    const typed = ALIASES.get(token.text.toLowerCase()) ?? token.text.toLowerCase();
    const variable = this.#variables.find((name) => name.toLowerCase() === typed);
    if (variable) return { type: "variable", name: variable };
    const value = CONSTANTS.get(typed);
    if (value) return { type: "number", value };
    const name = this.#functions.find((each) => each === typed);
    if (name) return call(name, ...this.#operands(name, FUNCTIONS[name].length, token));
    const macro = this.#macros.get(typed);
    if (macro) return this.#expand(macro, typed, token);
    const known = [...this.#variables, ...this.#functions, ...this.#macros.keys(), ...CONSTANTS.keys()];
    const remedy = /^pow(er)?$/.test(typed)
      ? " For a power, write x^y."
      : suggestion(typed, known, ` The variables are: ${this.#variables.join(", ")}.`);
    throw new ExpressionError(`${quote(token.text)} is not a variable or a function.${remedy}`, token.offset);
  }

  #expand(macro: Macro, name: string, token: Token): Expression {
    const expanded = macro(itemAt(this.#operands(name, 1, token), 0));
    if (typeof expanded === "string") throw new ExpressionError(expanded, token.offset);
    if (sizeOf(expanded) > MAX_EXPANSION)
      throw new ExpressionError(`This ${name} would take more than ${MAX_EXPANSION} operations.`, token.offset);
    return expanded;
  }

  #operands(name: string, arity: number, token: Token): Expression[] {
    if (!this.#accept("(")) throw unexpected(this.#next, `"(" after ${name}`);
    const operands: Expression[] = [];
    do operands.push(this.#nested(() => this.#sum()));
    while (this.#accept(","));
    if (!this.#accept(")")) throw unexpected(this.#next, '")"');
    if (operands.length !== arity) {
      throw new ExpressionError(
        `${name} takes ${arity} argument${arity > 1 ? "s" : ""}, not ${operands.length}.`,
        token.offset,
      );
    }
    return operands;
  }
}

/** Parses an expression in the given variables, or throws an ExpressionError. */
export function parseExpression(
  source: string,
  variables: readonly string[],
  functions: readonly FunctionName[] = FUNCTION_NAMES,
): Expression {
  return new Parser(source, { variables, functions }).parse();
}

/** Parses one expression, or the several of a hybrid, or throws an ExpressionError. */
export function parseTurns(source: string, vocabulary: Vocabulary): Expression[] {
  return new Parser(source, vocabulary).parseTurns();
}
