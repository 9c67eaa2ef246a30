import { itemAt } from "../../base/lists.ts";
import { binary, builtIn } from "./built-ins.ts";
import type { Declaration, Expr, Routine, Statement, Unit } from "./syntax.ts";
import { arrayOf, type GlslValue, item, member, SAMPLER_FIELDS, Script, shapeOf, zeroes } from "./values.ts";

interface Scope {
  readonly names: Map<string, GlslValue>;
  /** What `return` does here. */
  readonly leave: (value: GlslValue) => void;
}

const NOTHING: GlslValue = { type: "void", parts: [] };

function literal(text: string): GlslValue {
  if (text === "true" || text === "false") return { type: "bool", parts: [text] };
  const type = text.endsWith("u") ? "uint" : /[.e]/.test(text) ? "float" : "int";
  return { type, parts: [String(Number.parseFloat(text))] };
}

function returns(statement: Statement | undefined): boolean {
  if (statement?.kind === "block") return statement.body.some(returns);
  if (statement?.kind === "if") return returns(statement.ifTrue) || returns(statement.ifFalse);
  return statement?.kind === "loop" ? returns(statement.body) : statement?.kind === "return";
}

/**
 * Expressions that read a uniform from the object at `path`. One that is not given is 0, as in WebGL. A number goes
 * through a typed array, or V8 would unbox it at every use.
 */
function uniformParts(type: string, path: string): string[] {
  const array = arrayOf(type);
  const shape = shapeOf(type);
  const indices = Array.from({ length: array?.length ?? shape?.length ?? 0 }, (_, index) => `${path}?.[${index}]`);
  if (array) return indices.flatMap((each) => uniformParts(array.item, each));
  if (!shape) return SAMPLER_FIELDS.map((field) => `${path}?.${field}`);
  return (shape.length > 1 ? indices : [path]).map((each) =>
    shape.scalar === "bool"
      ? `!!${each}`
      : shape.scalar === "int"
        ? `(${each} | 0)`
        : `Float64Array.of(${each} ?? 0)[0]`,
  );
}

/** Writes a shader out as JavaScript, with every call inlined. Both sides of ?:, && and || are worked out. */
class Translator {
  readonly #unit: Unit;
  readonly #script = new Script();
  readonly #globals: Scope = { names: new Map(), leave: () => undefined };

  constructor(unit: Unit) {
    this.#unit = unit;
  }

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

  #declare({ qualifier, type, name, value }: Declaration, scope: Scope): GlslValue {
    const given =
      qualifier === "uniform" ? uniformParts(type, `uniforms.${name}`) : value && this.#value(value, scope).parts;
    const initial = { type, parts: given ?? zeroes(type, this.#unit) };
    const isFixed = qualifier === "uniform" || qualifier === "const";
    const variable = isFixed ? this.#script.frozen(initial) : this.#script.variable(initial);
    scope.names.set(name, variable);
    return variable;
  }

  #braced(head: string, scope: Scope, write: (inner: Scope) => void): void {
    this.#script.lines.push(`${head} {`);
    write({ ...scope, names: new Map(scope.names) });
    this.#script.lines.push("}");
  }

  #run(statement: Statement, scope: Scope): void {
    const { lines } = this.#script;
    switch (statement.kind) {
      case "declare":
        this.#declare(statement, scope);
        break;
      case "do":
        this.#value(statement.value, scope);
        break;
      case "block":
        this.#braced("", scope, (inner) => {
          for (const each of statement.body) this.#run(each, inner);
        });
        break;
      case "if": {
        const { test, ifTrue, ifFalse } = statement;
        this.#braced(`if (${this.#value(test, scope).parts[0]})`, scope, (inner) => this.#run(ifTrue, inner));
        if (ifFalse) this.#braced("else", scope, (inner) => this.#run(ifFalse, inner));
        break;
      }
      case "loop":
        this.#braced("for (;;)", scope, (inner) => {
          if (!statement.testsFirst) this.#run(statement.body, inner);
          lines.push(`if (!${this.#value(statement.test, inner).parts[0]}) break;`);
          if (statement.testsFirst) this.#run(statement.body, inner);
        });
        break;
      case "return":
        scope.leave(statement.value ? this.#value(statement.value, scope) : NOTHING);
        break;
      case "break":
        lines.push("break;");
    }
  }

  #value(expr: Expr, scope: Scope): GlslValue {
    const of = (part: Expr): GlslValue => this.#value(part, scope);
    switch (expr.kind) {
      case "literal":
        return literal(expr.text);
      case "name": {
        const value = scope.names.get(expr.text) ?? this.#globals.names.get(expr.text);
        if (!value) throw new ReferenceError(`A shader uses ${expr.text}, which it does not declare.`);
        return value;
      }
      case "unary": {
        const { type, parts } = of(expr.operand);
        return { type, parts: parts.map((part) => `(${expr.operator}${part})`) };
      }
      case "binary":
        return binary(this.#script, expr.operator, of(expr.left), of(expr.right));
      case "assign": {
        const target = of(expr.left);
        const value = of(expr.right);
        this.#script.assign(target, expr.operator ? binary(this.#script, expr.operator, target, value) : value);
        return target;
      }
      case "choice": {
        const test = this.#script.named(of(expr.test));
        const ifTrue = of(expr.ifTrue);
        const ifFalse = of(expr.ifFalse);
        const parts = ifTrue.parts.map((part, index) => `(${test.parts[0]} ? ${part} : ${ifFalse.parts[index]})`);
        return { type: ifTrue.type, parts };
      }
      case "member":
        return member(of(expr.owner), expr.name, this.#unit);
      case "index":
        return item(of(expr.owner), of(expr.index));
      case "call":
        return this.#call(expr.name, expr.operands.map(of));
    }
  }

  #call(name: string, operands: readonly GlslValue[]): GlslValue {
    if (this.#unit.structs.has(name)) return { type: name, parts: operands.flatMap(({ parts }) => parts) };
    const signature = (list: readonly { readonly type: string }[]): string => list.map(({ type }) => type).join();
    const routine = this.#unit.routines.find(
      (each) => each.name === name && signature(each.parameters) === signature(operands),
    );
    return routine ? this.#inline(routine, operands) : builtIn(this.#script, name, operands);
  }

  /** Parameters are not copied, so one that is not `inout` is read-only. */
  #inline({ type, parameters, body }: Routine, operands: readonly GlslValue[]): GlslValue {
    const script = this.#script;
    const changesOperands = parameters.some(({ qualifier }) => qualifier === "inout");
    const names = new Map(
      parameters.map(({ name, qualifier }, index) => {
        const operand = itemAt(operands, index);
        return [
          name,
          qualifier === "inout" ? operand : changesOperands ? script.frozen(operand) : script.named(operand),
        ];
      }),
    );
    let result = NOTHING;
    if (body.some((statement) => statement.kind !== "return" && returns(statement))) {
      const label = script.name("exit");
      const variable = script.variable({ type, parts: zeroes(type, this.#unit) });
      const leave = (value: GlslValue): void => {
        script.assign(variable, value);
        script.lines.push(`break ${label};`);
      };
      script.lines.push(`${label}:`);
      this.#run({ kind: "block", body }, { names, leave });
      return variable;
    }
    const leave = (value: GlslValue): void => {
      result = value;
    };
    for (const statement of body) this.#run(statement, { names, leave });
    return result;
  }
}

/** The body of a function of (uniforms, attachments, width, y, at), with `powersOfTwo` in scope, which shades row y into the attachments from index `at` on. */
export function translate(unit: Unit): string {
  return new Translator(unit).row();
}
