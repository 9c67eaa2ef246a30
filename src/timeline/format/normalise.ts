// Turns a file's text, as editors and chat windows leave it, into JSON with comments. Every character keeps its
// offset, so an error points into the user's own text, and an edit can be made to that text.
import { createScanner, parse } from "jsonc-parser";

const blanked = (text: string): string => text.replace(/[^\r\n]/g, " ");

function beginsWithObject(text: string): boolean {
  const scanner = createScanner(text.trimStart(), true);
  scanner.scan();
  return text.trimStart()[scanner.getTokenOffset()] === "{";
}

/** The start and the end of the contents of each fenced code block. As in CommonMark, the last need not be closed. */
function fencedBlocksOf(text: string): [number, number][] {
  const blocks: [number, number][] = [];
  let open: { readonly fence: string; readonly start: number } | undefined;
  for (const { 0: line, 1: fence = "", index } of text.matchAll(/^[ \t]*(`{3,}|~{3,}(?!~))[^`\r\n]*$/gm)) {
    if (!open) open = { fence, start: index + line.length };
    else if (fence.startsWith(open.fence)) {
      blocks.push([open.start, index]);
      open = undefined;
    }
  }
  return open ? [...blocks, [open.start, text.length]] : blocks;
}

/** Blanks out all of a Markdown text but the code blocks that hold a timeline or a set. Other text is not changed. */
function withoutMarkdown(text: string): string {
  if (beginsWithObject(text)) return text;
  const objects = fencedBlocksOf(text).filter((block) => beginsWithObject(text.slice(...block)));
  // The prose may quote parts of the timeline in blocks of their own.
  const whole = objects.filter((block) => text.slice(...block).includes("version"));
  const kept = whole.length > 0 ? whole : objects;
  if (kept.length === 0) return text;
  const pieces = kept.map(
    ([start, end], index) => blanked(text.slice(kept[index - 1]?.[1] ?? 0, start)) + text.slice(start, end),
  );
  return pieces.join("") + blanked(text.slice(kept.at(-1)?.[1]));
}

const DASH = "\u2010-\u2013\u2212";
/** Spaces that JSON does not allow, and the Ctrl+Z with which DOS ends a file. */
const SPACE = "\u001a\u00a0\u2000-\u200b\u2028\u2029\u202f\u2060\u3000\ufeff";
const QUOTE = '"\u201c\u201d\u201e';
const TYPOGRAPHY = new RegExp(`[${DASH}${SPACE}${QUOTE.slice(1)}]`);

/** A quote ends a string only if what follows can follow a string. */
const AFTER_STRING = String.raw`(?=[ \t${SPACE}]*(?:[:,\]}\r\n]|/[/*]|$))`;
const TOKEN = new RegExp(
  [
    String.raw`//[^\r\n]*|/\*[^]*?(?:\*/|$)`,
    // A string that is valid as it stands keeps any curly quotes inside it.
    String.raw`"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"${AFTER_STRING}`,
    String.raw`[${QUOTE}](?<content>(?:[^"\\\r\n]|\\.)*?)[${QUOTE}]${AFTER_STRING}`,
    // The rest of a line with a broken string is left for the parser to report.
    String.raw`[${QUOTE}][^\r\n]*`,
    `(?<dash>[${DASH}])`,
    `(?<space>[${SPACE}])`,
  ].join("|"),
  "g",
);

/** Replaces curly quotes round strings, and dashes and odd spaces outside strings and comments. */
function withoutTypography(text: string): string {
  if (!TYPOGRAPHY.test(text)) return text;
  return text.replace(TOKEN, (token, content?: string, dash?: string, space?: string) => {
    if (content !== undefined) return `"${content}"`;
    if (dash) return "-";
    return space ? " " : token;
  });
}

/** The JSON in a file's text. The result is as long as the text. */
export function normaliseText(text: string): string {
  return withoutTypography(withoutMarkdown(text.replace(/^\uFEFF/, " ")));
}

/** As much of a file's value as can be parsed. Nothing is validated, and errors are ignored. */
export function peekJson(text: string): Readonly<Record<string, unknown>> {
  try {
    return Object(parse(normaliseText(text)));
  } catch {
    // The parser is recursive, so deep nesting overflows the stack.
    return {};
  }
}
