// Finds the palette of a picture's pixels, which takes a tenth of a second or more.
import { serveFunction } from "../base/background-function.ts";
import { paletteOfPixels } from "../import/picture-palette.ts";

serveFunction(paletteOfPixels);
