import { itemAt } from "../../base/lists.ts";
import { binary, builtIn } from "./built-ins.ts";
import type { Declaration, Expr, FunctionDefinition, Statement, TranslationUnit } from "./syntax.ts";
import { arrayOf, type GlslValue, item, member, SAMPLER_FIELDS, Script, shapeOf, zeroes } from "./values.ts";

/** The variables that are visible at a point in a shader. */
interface Environment {
  readonly names: Map<string, GlslValue>;
  /** Emits a `return` statement of the function that is being inlined. */
  readonly emitReturn: (value: GlslValue) => void;
}

const VOID: GlslValue = { type: "void", parts: [] };

function literal(text: string): GlslValue {
  if (text === "true" || text === "false") return { type: "bool", parts: [text] };
  const type = text.endsWith("u") ? "uint" : /[.e]/.test(text) ? "float" : "int";
  return { type, parts: [String(Number.parseFloat(text))] };
}

function containsReturn(statement: Statement | undefined): boolean {
  if (statement?.kind === "block") return statement.body.some(containsReturn);
  if (statement?.kind === "if") return containsReturn(statement.ifTrue) || containsReturn(statement.ifFalse);
  return statement?.kind === "loop" ? containsReturn(statement.body) : statement?.kind === "return";
}

/**
 * JavaScript expressions that read a uniform's components from the object at `path`. A missing uniform is 0, as in
 * WebGL. A float is copied through a typed array, or V8 would unbox the number at every use.
 */
function uniformParts(type: string, path: string): string[] {
  const array = arrayOf(type);
  const shape = shapeOf(type);
  const indices = Array.from({ length: array?.length ?? shape?.length ?? 0 }, (_, index) => `${path}?.[${index}]`);
  if (array) return indices.flatMap((each) => uniformParts(array.item, each));
  if (!shape) return SAMPLER_FIELDS.map((field) => `${path}?.${field}`);
  return (shape.length > 1 ? indices : [path]).map((each) => {
    if (shape.scalar === "bool") return `!!${each}`;
    return shape.scalar === "int" ? `(${each} | 0)` : `Float64Array.of(${each} ?? 0)[0]`;
  });
}

/** Translates a shader to JavaScript, with every call inlined. Both sides of ?:, && and || are evaluated. */
class Translator {
  readonly #unit: TranslationUnit;
  readonly #script = new Script();
  readonly #globals: Environment = { names: new Map(), emitReturn: () => undefined };

  constructor(unit: TranslationUnit) {
    this.#unit = unit;
  }

  /** The JavaScript that runs the shader for one row of pixels. */
  row(): string {
    const { lines } = this.#script;
    const isOutput = ({ qualifier }: Declaration): boolean => qualifier === "out";
    for (const global of this.#unit.globals) if (!isOutput(global)) this.#declare(global, this.#globals);
    lines.push("for (let x = 0; x < width; x++, at += 4) {");
    this.#globals.names.set("gl_FragCoord", { type: "vec4", parts: ["(x + 0.5)", "(y + 0.5)", "0", "1"] });
    const outputs = this.#unit.globals.filter(isOutput).flatMap((output) => this.#declare(output, this.#globals).parts);
    this.#call("main", []);
    for (const [index, part] of outputs.entries())
      lines.push(`attachments[${index >> 2}][at + ${index & 3}] = ${part};`);
    lines.push("}");
    return this.#script.text();
  }

  #declare({ qualifier, type, name, value }: Declaration, environment: Environment): GlslValue {
    const parts =
      qualifier === "uniform"
        ? uniformParts(type, `uniforms.${name}`)
        : value && this.#expression(value, environment).parts;
    const initial = { type, parts: parts ?? zeroes(type, this.#unit) };
    const isConstant = qualifier === "uniform" || qualifier === "const";
    const variable = isConstant ? this.#script.snapshot(initial) : this.#script.variable(initial);
    environment.names.set(name, variable);
    return variable;
  }

  /** Emits `head { … }`, with a block's own variables. */
  #braced(head: string, environment: Environment, write: (inner: Environment) => void): void {
    this.#script.lines.push(`${head} {`);
    write({ ...environment, names: new Map(environment.names) });
    this.#script.lines.push("}");
  }

  #statement(statement: Statement, environment: Environment): void {
    const { lines } = this.#script;
    switch (statement.kind) {
      case "declare":
        this.#declare(statement, environment);
        break;
      case "do":
        this.#expression(statement.value, environment);
        break;
      case "block":
        this.#braced("", environment, (inner) => {
          for (const each of statement.body) this.#statement(each, inner);
        });
        break;
      case "if": {
        const { test, ifTrue, ifFalse } = statement;
        this.#braced(`if (${this.#expression(test, environment).parts[0]})`, environment, (inner) =>
          this.#statement(ifTrue, inner),
        );
        if (ifFalse) this.#braced("else", environment, (inner) => this.#statement(ifFalse, inner));
        break;
      }
      case "loop":
        this.#braced("for (;;)", environment, (inner) => {
          if (!statement.testsFirst) this.#statement(statement.body, inner);
          lines.push(`if (!${this.#expression(statement.test, inner).parts[0]}) break;`);
          if (statement.testsFirst) this.#statement(statement.body, inner);
        });
        break;
      case "return":
        environment.emitReturn(statement.value ? this.#expression(statement.value, environment) : VOID);
        break;
      case "break":
        lines.push("break;");
    }
  }

  #expression(expr: Expr, environment: Environment): GlslValue {
    const translatePart = (part: Expr): GlslValue => this.#expression(part, environment);
    switch (expr.kind) {
      case "literal":
        return literal(expr.text);
      case "name": {
        const value = environment.names.get(expr.text) ?? this.#globals.names.get(expr.text);
        if (!value) throw new ReferenceError(`A shader uses ${expr.text}, which it does not declare.`);
        return value;
      }
      case "unary": {
        const { type, parts } = translatePart(expr.operand);
        return { type, parts: parts.map((part) => `(${expr.operator}${part})`) };
      }
      case "binary":
        return binary(this.#script, expr.operator, translatePart(expr.left), translatePart(expr.right));
      case "assign": {
        const target = translatePart(expr.left);
        const value = translatePart(expr.right);
        this.#script.assign(target, expr.operator ? binary(this.#script, expr.operator, target, value) : value);
        return target;
      }
      case "choice": {
        const test = this.#script.reusable(translatePart(expr.test));
        const ifTrue = translatePart(expr.ifTrue);
        const ifFalse = translatePart(expr.ifFalse);
        const parts = ifTrue.parts.map((part, index) => `(${test.parts[0]} ? ${part} : ${ifFalse.parts[index]})`);
        return { type: ifTrue.type, parts };
      }
      case "member":
        return member(translatePart(expr.owner), expr.name, this.#unit);
      case "index":
        return item(translatePart(expr.owner), translatePart(expr.index));
      case "call":
        return this.#call(expr.name, expr.operands.map(translatePart));
    }
  }

  #call(name: string, operands: readonly GlslValue[]): GlslValue {
    if (this.#unit.structs.has(name)) return { type: name, parts: operands.flatMap(({ parts }) => parts) };
    const signature = (list: readonly { readonly type: string }[]): string => list.map(({ type }) => type).join();
    const definition = this.#unit.functions.find(
      (each) => each.name === name && signature(each.parameters) === signature(operands),
    );
    return definition ? this.#inline(definition, operands) : builtIn(this.#script, name, operands);
  }

  /** Inlines a call. Arguments are not copied, so a parameter that is not `inout` must be read-only. */
  #inline({ type, parameters, body }: FunctionDefinition, operands: readonly GlslValue[]): GlslValue {
    const script = this.#script;
    const changesOperands = parameters.some(({ qualifier }) => qualifier === "inout");
    const bind = (operand: GlslValue, qualifier: string | undefined): GlslValue => {
      if (qualifier === "inout") return operand;
      // Another argument may be the same variable as an `inout` argument, and must keep its value at the call.
      return changesOperands ? script.snapshot(operand) : script.reusable(operand);
    };
    const names = new Map(
      parameters.map(({ name, qualifier }, index) => [name, bind(itemAt(operands, index), qualifier)]),
    );
    let result = VOID;
    // A `return` inside a branch or a loop becomes a break out of a labelled block.
    if (body.some((statement) => statement.kind !== "return" && containsReturn(statement))) {
      const label = script.name("exit");
      const variable = script.variable({ type, parts: zeroes(type, this.#unit) });
      const emitReturn = (value: GlslValue): void => {
        script.assign(variable, value);
        script.lines.push(`break ${label};`);
      };
      script.lines.push(`${label}:`);
      this.#statement({ kind: "block", body }, { names, emitReturn });
      return variable;
    }
    const emitReturn = (value: GlslValue): void => {
      result = value;
    };
    for (const statement of body) this.#statement(statement, { names, emitReturn });
    return result;
  }
}

/**
 * Translates a fragment shader to the body of a JavaScript function of (uniforms, attachments, width, y, at). The
 * function shades row y into the attachments from index `at` on, and needs `powersOfTwo` to be defined around it.
 */
export function translate(unit: TranslationUnit): string {
  return new Translator(unit).row();
}
