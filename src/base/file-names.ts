/** Without its folders, whichever way their slashes lean. */
export const baseName = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);

/** In lower case, with its dot. */
export const extensionOf = (name: string): string => /\.\w+$/.exec(name)?.[0].toLowerCase() ?? "";

/** Without its folders and its ending, of which Fraktaler 3's has two parts. */
export const stemOf = (path: string): string => baseName(path).replace(/(\.f3)?\.\w+$/i, "");
