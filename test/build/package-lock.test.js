import { expect, test } from "vitest";
import lock from "../../package-lock.json";

test("the lock file has no download addresses, so it installs from whichever registry npm is set to", () => {
  const downloaded = Object.entries(lock.packages).filter(([path, { link }]) => path.includes("node_modules") && !link);
  expect(downloaded.length).toBeGreaterThan(0);
  expect(downloaded.filter(([, { resolved }]) => resolved).map(([path]) => path)).toEqual([]);
});
