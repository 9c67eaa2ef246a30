import { win32 } from "node:path";

/** These are devices in every folder, and with any extension. */
const DEVICE = /^(con|prn|aux|nul|com[1-9¹²³]|lpt[1-9¹²³])(?= *(\.|$))/i;
const FORBIDDEN_CHARACTER = /[<>:"|?*]/;

function problemWithName(name: string): string | undefined {
  const character = FORBIDDEN_CHARACTER.exec(name)?.[0];
  if (character) return `Windows allows no ${character} in a name`;
  const device = DEVICE.exec(name)?.[0];
  if (device) return `Windows keeps the name ${device} for a device`;
  return /[. ]$/.test(name) ? "Windows allows no dot or space at the end of a name" : undefined;
}

/**
 * Why Windows cannot have a file at a path, or undefined if it can. Node would write most such files: after a colon as
 * a hidden stream of another file, and otherwise under a name that other programs cannot open or delete.
 */
export function problemOnWindows(path: string): string | undefined {
  const plain = win32.normalize(path.replace(/^\\\\\?\\/, ""));
  return plain
    .slice(win32.parse(plain).root.length)
    .split("\\")
    .filter((name) => name !== "." && name !== "..")
    .map(problemWithName)
    .find(Boolean);
}
