import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./bundle.js";

const FOLDER = join(ROOT, "test", "reference");

export const REFERENCE_CASES = readdirSync(FOLDER).filter((name) => name.endsWith(".json"));

export const referenceCase = (name) => JSON.parse(readFileSync(join(FOLDER, name), "utf8"));

export function shareRight({ size: [width], samples }, values) {
  const right = samples.filter(([x, y, low, high]) => values[y * width + x] >= low && values[y * width + x] <= high);
  return right.length / samples.length;
}
