import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./bundle.js";

const FOLDER = join(ROOT, "test", "reference");

/** The file names of the cases that were computed in arbitrary precision. See test/reference/README.md. */
export const REFERENCE_CASES = readdirSync(FOLDER).filter((name) => name.endsWith(".json"));

export const referenceCase = (name) => JSON.parse(readFileSync(join(FOLDER, name), "utf8"));

/** The fraction of a case's samples at which `values` lies in the expected range. */
export function fractionCorrect({ size: [width], samples }, values) {
  const correct = samples.filter(([x, y, low, high]) => values[y * width + x] >= low && values[y * width + x] <= high);
  return correct.length / samples.length;
}
