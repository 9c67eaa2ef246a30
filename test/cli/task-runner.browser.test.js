import { expect, test, vi } from "vitest";
import { runTask } from "../../src/cli/browser/task-runner.ts";

const served = vi.hoisted(() => ({ workerScript: undefined }));

// The page is the real one. Each test gives it the script of its Web Worker.
vi.mock("../../src/cli/server/app-files.ts", async (importOriginal) => {
  const { appRoutes } = await importOriginal();
  const worker = (_, response) =>
    response.writeHead(served.workerScript ? 200 : 404, { "content-type": "text/javascript" }).end(served.workerScript);
  return { appRoutes: async () => ({ ...(await appRoutes()), "GET /headless.js": worker }) };
});

function runWith(workerScript) {
  served.workerScript = workerScript;
  return runTask({ type: "capabilities" }, "cpu", {}, AbortSignal.timeout(30_000));
}

test("a Web Worker that cannot be loaded fails the task, without a wait for the timeout", async () => {
  await expect(runWith(undefined)).rejects.toThrow("The browser could not finish: its worker could not be loaded.");
});

test("a failure's code, reason and remedy reach the command from the Web Worker", async () => {
  const failure = { code: "context-lost", reason: "The GPU is gone.", remedy: "Try again." };
  const script = `fetch(self.name + "outcome", { method: "POST", body: '${JSON.stringify({ failure })}' })`;
  await expect(runWith(script)).rejects.toMatchObject({ ...failure, message: "The GPU is gone. Try again." });
});
