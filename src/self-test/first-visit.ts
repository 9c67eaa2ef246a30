// A page runs the quick self-test once for each GPU and driver, and keeps the outcome in the browser's storage.
import { driverOf, knownFaults, parseFaults, setKnownFaults } from "../gpu/gl/fast-paths.ts";
import { quickCases } from "./cases.ts";
import QUICK_ANSWERS from "./quick-answers.json";
import { isAllRight, type SelfTestReport, verdictOf } from "./report.ts";
import { runSelfTest } from "./run.ts";

const STORAGE_KEY = "escapement.driverFaults";

/** Makes this page, and later visits, avoid the fast paths that a self-test found wrong. */
export function rememberFaults({ driver, avoided }: SelfTestReport): void {
  setKnownFaults({ ...knownFaults(), [driver]: avoided });
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(knownFaults()));
  } catch {
    // Without storage the test is run at every visit.
  }
}

function recallFaults(): void {
  try {
    setKnownFaults({ ...parseFaults(localStorage.getItem(STORAGE_KEY)), ...knownFaults() });
  } catch {
    // A browser may refuse storage to a file or a frame.
  }
}

/**
 * Call before the first player is made. It runs the quick self-test unless this driver has had it, and resolves to a
 * warning if the test found a fault.
 */
export async function testDriverOnce(): Promise<string | undefined> {
  recallFaults();
  const canvas = document.createElement("canvas");
  const gl = canvas.getContext("webgl2", { powerPreference: "high-performance" });
  if (!gl) return undefined;
  try {
    if (Object.hasOwn(knownFaults(), driverOf(gl))) return undefined;
    const report = await runSelfTest(canvas, quickCases(), QUICK_ANSWERS);
    rememberFaults(report);
    return isAllRight(report) || !report.canRead ? undefined : verdictOf(report);
  } catch {
    // The player meets the same failure, and reports it or falls back on the CPU.
    return undefined;
  } finally {
    if (!gl.isContextLost()) gl.getExtension("WEBGL_lose_context")?.loseContext();
  }
}
