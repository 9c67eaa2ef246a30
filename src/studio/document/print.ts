// Prints a draft over the text that it came from, so that whatever was not edited keeps its exact characters.
import { createScanner, type Node } from "jsonc-parser";
import { type Indentation, isRecord, printJson } from "../../base/print-json.ts";
import { type Draft, ID, idOf } from "./draft.ts";

interface Style extends Indentation {
  /** The original text, which the syntax nodes' offsets refer to. */
  readonly text: string;
}

/** The white space and comments around one member of an object or a list. */
interface Trivia {
  lead: string;
  beforeComma: string;
  /** A comment on the rest of the member's line. */
  trailingComment: string;
}

const COMMENT = String.raw`//[^\r\n]*|/\*[^]*?\*/`;
/** Splits the text after a member into what precedes the comma, a trailing comment, and the next member's lead. */
const GAP = new RegExp(
  String.raw`^(?:((?:\s|(?=(${COMMENT}))\2)*),)?((?:[ \t]*(?:${COMMENT}))+(?=[ \t]*[\r\n]))?([^]*)$`,
);

const endOf = ({ offset, length }: Node): number => offset + length;

function commentsIn(text: string): string[] {
  const scanner = createScanner(text);
  const comments = [] as string[];
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan())
    if (text[scanner.getTokenOffset()] === "/")
      comments.push(text.slice(scanner.getTokenOffset(), scanner.getPosition()));
  return comments;
}

const isSameShape = (value: unknown, { type }: Node): boolean =>
  Array.isArray(value) ? type === "array" : isRecord(value) && type === "object";

function indentAt({ text }: Style, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))?.[0] ?? "";
}

function triviaOf(node: Node, { text }: Style): { members: Trivia[]; tail: string; hasLastComma: boolean } {
  const children = node.children ?? [];
  let lead = text.slice(node.offset + 1, children[0]?.offset ?? endOf(node) - 1);
  let hasLastComma = false;
  const members = children.map((child, index) => {
    const gap = text.slice(endOf(child), children[index + 1]?.offset ?? endOf(node) - 1);
    const [, beforeComma, , trailingComment = "", rest = ""] = GAP.exec(gap) ?? [];
    const trivia = { lead, beforeComma: beforeComma ?? "", trailingComment };
    lead = rest;
    hasLastComma = beforeComma !== undefined;
    return trivia;
  });
  return { members, tail: lead, hasLastComma };
}

/** Each member's name, and its index among the node's children if it was in the original text. */
function membersOf(value: object, before: object, node: Node): { name: string; sourceIndex: number | undefined }[] {
  const isList = Array.isArray(value);
  const identityOf = (member: unknown, name: string): unknown => (isList && idOf(member)) || name;
  const written = Array.isArray(before)
    ? before.map((member, index) => identityOf(member, String(index)))
    : (node.children ?? []).map(({ children }) => children?.[0]?.value);
  const sourceIndices = new Map(written.map((each, sourceIndex) => [each, sourceIndex]));
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]) => ({ name, sourceIndex: sourceIndices.get(identityOf(member, name)) }));
  // A field that was removed and put back returns to its line.
  return isList
    ? members
    : members.sort((a, b) => (a.sourceIndex ?? written.length) - (b.sourceIndex ?? written.length));
}

/** Prints an edited object or list. `before` is the value that `node` was parsed to. */
function printContainer(value: object, before: object, node: Node, style: Style): string {
  const { text, newline } = style;
  const { members: trivia, tail, hasLastComma } = triviaOf(node, style);
  const members = membersOf(value, before, node);
  const ownLine = node.children?.find((_, sourceIndex) => trivia[sourceIndex]?.lead.includes("\n"));
  const indent = indentAt(style, (ownLine ?? node).offset);
  const plainLead = (index: number): string =>
    ownLine ? newline + indent : index === 0 && Array.isArray(value) ? "" : " ";

  let result = text.charAt(node.offset);
  let isInComment = false;
  const add = (piece: string, endsInComment = false): void => {
    if (piece === "") return;
    result += isInComment && !/^[ \t]*[\r\n]/.test(piece) ? newline + indent + piece : piece;
    isInComment = endsInComment;
  };
  const survivors = new Set(members.map(({ sourceIndex }) => sourceIndex));
  let nextUnvisited = 0;
  const keepComments = (removedText: string): void => {
    for (const comment of commentsIn(removedText)) add(plainLead(1) + comment, comment.startsWith("//"));
  };
  /** Prints the comments in and beside the removed members that came before an index. */
  const keepCommentsUpTo = (sourceIndex: number): void => {
    for (; nextUnvisited < sourceIndex; nextUnvisited++) {
      const child = node.children?.[nextUnvisited];
      const beside = trivia[nextUnvisited];
      if (child && beside && !survivors.has(nextUnvisited))
        keepComments(
          [beside.lead, text.slice(child.offset, endOf(child)), beside.beforeComma, beside.trailingComment].join("\n"),
        );
    }
  };
  for (const [index, { name, sourceIndex }] of members.entries()) {
    const member = Reflect.get(value, name);
    const child = node.children?.[sourceIndex ?? -1];
    const memberTrivia = trivia[sourceIndex ?? -1];
    const inner = child?.type === "property" ? child.children?.[1] : child;
    keepCommentsUpTo(sourceIndex ?? 0);
    if (inner?.children && !isSameShape(member, inner)) keepComments(text.slice(inner.offset, endOf(inner)));
    const isPlain = !memberTrivia || (!memberTrivia.lead.includes("/") && (index === 0) !== (sourceIndex === 0));
    add(isPlain ? plainLead(index) : memberTrivia.lead);
    if (child && inner) {
      const old = Reflect.get(before, Array.isArray(before) ? (sourceIndex ?? 0) : name);
      add(text.slice(child.offset, inner.offset) + printValue(member, old, inner, style));
    } else add((Array.isArray(value) ? "" : `${JSON.stringify(name)}: `) + printJson(member, indent, style));
    add((memberTrivia?.beforeComma ?? "") + (index < members.length - 1 || hasLastComma ? "," : ""));
    add(memberTrivia?.trailingComment ?? "", memberTrivia?.trailingComment.includes("//"));
  }
  keepCommentsUpTo(trivia.length);
  add(tail + text.charAt(endOf(node) - 1));
  return result;
}

function printValue(value: unknown, before: unknown, node: Node, style: Style): string {
  const original = style.text.slice(node.offset, endOf(node));
  if (value === before) return original;
  // A list of colours that has become a list of stops has no member to keep, and is printed anew.
  const keepsNothing = Array.isArray(value) && Array.isArray(before) && isRecord(value[0]) !== isRecord(before[0]);
  if (isSameShape(value, node) && (original.includes("/") || (node.children?.length && !keepsNothing)))
    return printContainer(value as object, before as object, node, style);
  return printJson(value, indentAt(style, node.offset), style);
}

const textCache = new WeakMap<Draft, string>();

/** A draft's text, which differs from the original text only where the draft was edited. */
export function textOf(draft: Draft): string {
  const { origin } = draft[ID];
  if (!origin) throw new Error("A draft must come from a text.");
  const { text, node, value } = origin;
  const style = { text, newline: text.includes("\r\n") ? "\r\n" : "\n", step: /^([ \t]+)"/m.exec(text)?.[1] ?? "  " };
  const whole =
    textCache.get(draft) ??
    text.slice(0, node.offset) + printValue(draft, value, node, style) + text.slice(endOf(node));
  textCache.set(draft, whole);
  return whole;
}
