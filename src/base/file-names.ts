/** The last part of a path, which may have forward slashes or backslashes. */
export const baseName = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);

/** A file's extension in lower case, with the dot, or "" if there is none. */
export const extensionOf = (name: string): string => /\.\w+$/.exec(name)?.[0].toLowerCase() ?? "";

/** A file's name without its folders and its extension. Fraktaler 3's `.f3.toml` counts as one extension. */
export const stemOf = (path: string): string => baseName(path).replace(/(\.f3)?\.\w+$/i, "");

const folded = (name: string): string => name.normalize().toLowerCase();

/**
 * The file with a name. Failing that, it is one whose name differs only as macOS and Windows allow: in upper and lower
 * case, or in how an accent is encoded.
 */
export function fileNamed<T extends { readonly name: string }>(files: readonly T[], wanted: string): T | undefined {
  return files.find(({ name }) => name === wanted) ?? files.find(({ name }) => folded(name) === folded(wanted));
}
