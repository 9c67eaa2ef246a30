import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { problemOnWindows } from "../../src/cli/output/windows-names.ts";
import { ROOT } from "../support/bundle.js";

test("every file can be checked out on Windows, and on a disk that ignores case", () => {
  const paths = ["src", "glsl", "timelines", "docs", "test"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  const folded = paths.map((path) => path.normalize().toLowerCase());
  expect(paths.filter((path, index) => problemOnWindows(path) || folded.indexOf(folded[index]) < index)).toEqual([]);
});

test("the lock file has the native parts of each package for Windows and macOS too", () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  const wanted = Object.values(packages)
    .flatMap(({ optionalDependencies = {} }) => Object.keys(optionalDependencies))
    .filter((name) => /win32|darwin/.test(name));
  expect(wanted).toContain("@rolldown/binding-darwin-arm64");
  expect(wanted.filter((name) => !Object.keys(packages).some((path) => path.endsWith(`/${name}`)))).toEqual([]);
});
