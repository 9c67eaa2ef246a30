export interface Indentation {
  readonly newline: string;
  /** The white space of one level of indentation. */
  readonly step: string;
}

const MAX_LINE_LENGTH = 100;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * Prints JSON as a person would lay it out. A keyframe (an object with a `value`) stays on one line however long, so
 * that moving a keyframe changes one line of the file.
 */
export function printJson(value: unknown, indent = "", style: Indentation = { newline: "\n", step: "  " }): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const inner = indent + style.step;
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]) => (isList ? "" : `${JSON.stringify(name)}: `) + printJson(member, inner, style));
  const line = isList ? `[${members.join(", ")}]` : `{ ${members.join(", ")} }`;
  const isShort = !line.includes("\n") && (line.length < MAX_LINE_LENGTH || "value" in value);
  if ((isList || isShort) && !Object.values(value).some(isRecord)) return line;
  const [open, close] = isList ? "[]" : "{}";
  return open + members.map((member) => style.newline + inner + member).join() + style.newline + indent + close;
}
