// Drives WebKitGTK through classic WebDriver (https://www.w3.org/TR/webdriver2/), which Puppeteer does not speak.
import { once } from "node:events";
import { openSync } from "node:fs";
import { createServer } from "node:net";
import { startProgram, stopProgram, waitFor } from "./programs.js";

const KEY_CODES = { Control: "\uE009", Enter: "\uE007", Escape: "\uE00C", End: "\uE010", Home: "\uE011" };

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Opens a window, with the methods that `openWithPuppeteer` documents. The browser's log goes to `logFile`. */
export async function openWebKit(driverPath, env, size, logFile) {
  const port = await freePort();
  const driver = startProgram(driverPath, [`--port=${port}`], {
    env,
    stdio: ["ignore", "ignore", openSync(logFile, "a")],
  });
  const request = async (method, path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await waitFor("WebKit's driver", () => request("GET", "/status").catch(() => undefined), 20);
  const { sessionId, capabilities } = await request("POST", "/session", {
    capabilities: { alwaysMatch: { timeouts: { script: 120_000 }, unhandledPromptBehavior: "accept" } },
  });
  const send = (method, path, body) => request(method, `/session/${sessionId}${path}`, body);
  const act = (type, actions) => send("POST", "/actions", { actions: [{ type, id: type, actions }] });
  await send("POST", "/window/rect", size);
  const mainWindow = await send("GET", "/window");
  const screenshot = async () => Buffer.from(await send("GET", "/screenshot"), "base64");
  return {
    version: `WebKitGTK ${capabilities.browserVersion}`,
    goto: (url) => send("POST", "/url", { url }),
    evaluate: (run, ...args) => send("POST", "/execute/sync", { script: `return (${run})(...arguments)`, args }),
    clickAt: (x, y) =>
      act("pointer", [
        { type: "pointerMove", x: Math.round(x), y: Math.round(y) },
        { type: "pointerDown", button: 0 },
        { type: "pointerUp", button: 0 },
      ]),
    press(...keys) {
      const values = keys.map((key) => KEY_CODES[key] ?? key);
      return act("key", [
        ...values.map((value) => ({ type: "keyDown", value })),
        ...values.toReversed().map((value) => ({ type: "keyUp", value })),
      ]);
    },
    screenshot,
    async screenshotOfPopup() {
      const handle = (await send("GET", "/window/handles")).find((each) => each !== mainWindow);
      if (!handle) return undefined;
      await send("POST", "/window", { handle });
      return screenshot().finally(() => send("POST", "/window", { handle: mainWindow }));
    },
    close: () => send("DELETE", "").finally(() => stopProgram(driver)),
  };
}
