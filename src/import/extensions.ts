// The extensions of importable files. They are kept apart from the readers, which a page loads only when it is given
// such a file.
import { extensionOf } from "../base/file-names.ts";

export const PALETTE_EXTENSIONS = [".map", ".ggr", ".ugr", ".kfp"];
export const IMPORT_EXTENSIONS = [".kfr", ".toml", ".xpf", ".par", ...PALETTE_EXTENSIONS];

export const isImportable = (name: string): boolean => IMPORT_EXTENSIONS.includes(extensionOf(name));
export const isPaletteFile = (name: string): boolean => PALETTE_EXTENSIONS.includes(extensionOf(name));
