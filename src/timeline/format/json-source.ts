import {
  createScanner,
  findNodeAtLocation,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { splitLines } from "../../base/decode-text.ts";
import { Failure } from "../../base/failure.ts";
import { itemAt } from "../../base/lists.ts";
import { quote } from "../../base/wording.ts";
import { parseExact } from "../../math/exact.ts";
import { MAX_DIGITS } from "../../values/kinds.ts";
import { normaliseText } from "./normalise.ts";

export type JsonPath = readonly (string | number)[];

/** An error in a JSON document, at the value that `path` leads to. */
export interface Problem {
  readonly path: JsonPath;
  readonly message: string;
  /** Whether the error is at the property's name rather than at its value. */
  readonly atName?: boolean;
  /** For an error inside a string, the offset in characters from the string's start. */
  readonly within?: number;
}

const MAX_NESTING = 32;
const MAX_REPORTED = 20;
/** About half a million keys. */
const MAX_VALUES = 2_000_000;
/** The longest number literal, allowing for a sign and an exponent besides the digits. */
const MAX_NUMBER_LENGTH = MAX_DIGITS + 20;

/** Estimates the number of values by counting commas, which is far faster than parsing. */
export function hasTooManyValues(text: string): boolean {
  let count = 0;
  for (let at = text.indexOf(","); at >= 0 && count <= MAX_VALUES; at = text.indexOf(",", at + 1)) count++;
  return count > MAX_VALUES;
}

const SYNTAX_HINTS: Record<string, string> = {
  InvalidSymbol: "this is not valid JSON; names and text go in straight double quotes",
  InvalidNumberFormat: "this is not a valid number",
  PropertyNameExpected: "expected a name in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: 'expected ":"',
  CommaExpected: "expected a comma before this",
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: "expected the end of the file",
  UnexpectedEndOfComment: "this comment is never closed",
  UnexpectedEndOfString: "this text has no closing quote",
  UnexpectedEndOfNumber: "this number is cut short",
  InvalidUnicode: "\\u needs four hexadecimal digits",
  InvalidEscapeCharacter: "a backslash in text must be written twice",
  InvalidCharacter: "text cannot hold a tab or another control character",
};

/** A parsed JSON document with comments, which can report an error at the line and column of any value. */
export class JsonSource {
  /** The parsed value. A number that a double cannot hold is given as a string, so that no digit is lost. */
  readonly value: unknown;
  readonly #name: string;
  /** The text that `root`'s offsets refer to: the file's own, without a byte-order mark. */
  readonly text: string;
  readonly #json: string;
  readonly root: Node;

  constructor(text: string, name: string) {
    this.#name = name;
    if (hasTooManyValues(text))
      throw new Failure(
        `${name}:1:1: This file has more than ${MAX_VALUES} values. Thin its keys, or split it into shots.`,
      );
    this.text = text.replace(/^\uFEFF/, "");
    this.#json = normaliseText(this.text);
    this.#refuseDeepNesting();
    const errors: ParseError[] = [];
    const root = parseTree(this.#json, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [error] = errors;
    if (error) {
      if (printParseErrorCode(error.error) === "EndOfFileExpected" && this.#json[error.offset] === "{")
        throw this.#failureAt(error.offset, "A second timeline or set begins here. Keep one in a file.");
      const isComma = /^\d,\d$/.test(this.text.slice(Math.max(error.offset - 2, 0), error.offset + 1));
      const hint = isComma
        ? "this seems to be a decimal comma; write a point"
        : SYNTAX_HINTS[printParseErrorCode(error.error)];
      throw this.#failureAt(error.offset, `Broken JSON: ${hint}.`);
    }
    if (!root)
      throw this.#failureAt(0, 'The file is empty. The shortest timeline is { "version": 1, "duration": 10 }.');
    this.root = root;
    this.value = this.#valueOf(root);
  }

  /** A Failure with one `name:line:column: cause` line for each problem, in the order of the file. */
  failure(problems: readonly Problem[]): Failure {
    const lines = problems
      .slice(0, MAX_REPORTED)
      .map((problem) => ({ offset: this.#offsetOf(problem), message: problem.message }))
      .sort((a, b) => a.offset - b.offset)
      .map(({ offset, message }) => this.#failureAt(offset, message).message);
    if (problems.length > MAX_REPORTED) lines.push(`${this.#name}: and ${problems.length - MAX_REPORTED} more.`);
    return new Failure(lines.join("\n"));
  }

  #offsetOf({ path, atName, within }: Problem): number {
    const node = findNodeAtLocation(this.root, [...path]);
    if (!node) return this.#offsetOf({ path: path.slice(0, -1), message: "" });
    if (within !== undefined) return node.offset + 1 + within;
    return (atName && node.parent ? node.parent : node).offset;
  }

  #failureAt(offset: number, message: string): Failure {
    const lines = splitLines(this.text.slice(0, offset));
    return new Failure(`${this.#name}:${lines.length}:${itemAt(lines, lines.length - 1).length + 1}: ${message}`);
  }

  /** Checked before parsing, since the parser is recursive and would overflow the stack. */
  #refuseDeepNesting(): void {
    const scanner = createScanner(this.#json, true);
    let depth = 0;
    for (scanner.scan(); scanner.getTokenOffset() < this.#json.length; scanner.scan()) {
      const character = this.#json.charAt(scanner.getTokenOffset());
      if ("]}".includes(character)) depth = Math.max(depth - 1, 0);
      if ("[{".includes(character) && ++depth > MAX_NESTING) {
        throw this.#failureAt(scanner.getTokenOffset(), `This is nested more than ${MAX_NESTING} levels deep.`);
      }
    }
  }

  #valueOf(node: Node): unknown {
    const children = node.children ?? [];
    if (node.type === "number" && node.length > MAX_NUMBER_LENGTH)
      throw this.#failureAt(node.offset, `This number has more than ${MAX_DIGITS} digits.`);
    if (node.type === "number")
      return parseExact(this.#json.slice(node.offset, node.offset + node.length)) ?? node.value;
    if (node.type === "array") return children.map((child) => this.#valueOf(child));
    if (node.type !== "object") return node.value;
    const entries = new Map<string, unknown>();
    for (const property of children) {
      const pair = property.children ?? [];
      const name = String(itemAt(pair, 0).value);
      if (entries.has(name)) throw this.#failureAt(property.offset, `${quote(name)} is given twice. Remove one.`);
      entries.set(name, this.#valueOf(itemAt(pair, 1)));
    }
    return Object.fromEntries(entries);
  }
}
