// Apart from the readers, which a page fetches only when it is given such a file.
import { endingOf } from "../base/file-names.ts";

export const PALETTE_ENDINGS = [".map", ".ggr", ".ugr", ".kfp"];
export const FOREIGN_ENDINGS = [".kfr", ".toml", ".xpf", ".par", ...PALETTE_ENDINGS];

export const isForeign = (name: string): boolean => FOREIGN_ENDINGS.includes(endingOf(name));
export const isOfPalette = (name: string): boolean => PALETTE_ENDINGS.includes(endingOf(name));
