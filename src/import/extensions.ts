// The extensions of importable files. They are kept apart from the readers, which a page loads only when it is given
// such a file.
import { extensionOf } from "../base/file-names.ts";

export const PALETTE_EXTENSIONS = [".map", ".ggr", ".ugr", ".kfp"];
export const IMPORT_EXTENSIONS = [".kfr", ".toml", ".xpf", ".par", ...PALETTE_EXTENSIONS];
/** Pictures that may give a palette. Some browsers decode only the first few kinds, and the error then says so. */
export const PICTURE_EXTENSIONS = ".jpg .jpeg .jfif .png .webp .avif .gif .bmp .heic .heif .tif .tiff".split(" ");

export const isPictureFile = (name: string): boolean => PICTURE_EXTENSIONS.includes(extensionOf(name));
export const isImportable = (name: string): boolean => IMPORT_EXTENSIONS.includes(extensionOf(name));
export const isPaletteFile = (name: string): boolean => PALETTE_EXTENSIONS.includes(extensionOf(name));
