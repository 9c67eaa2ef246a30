// `doctor --self-test` stores the fast paths that a driver gets wrong, and every later command avoids them.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type DriverFaults, parseFaults } from "../../gpu/gl/fast-paths.ts";
import type { SelfTestReport } from "../../self-test/report.ts";
import { cacheFolder } from "../paths.ts";

const faultsFile = (): string => join(cacheFolder(), "driver-faults.json");

export async function storedFaults(): Promise<DriverFaults> {
  return parseFaults(await readFile(faultsFile(), "utf8").catch(() => null));
}

export async function storeFaults({ driver, avoided }: SelfTestReport): Promise<void> {
  const faults = await storedFaults();
  if (String(faults[driver] ?? []) === String(avoided)) return;
  await mkdir(cacheFolder(), { recursive: true });
  await writeFile(faultsFile(), JSON.stringify({ ...faults, [driver]: avoided }));
}
